const $ = (id) => document.getElementById(id);
const is = (state) => until(state, () => document.documentElement.dataset.sbConnection === state);
const shows = (step) => until(`step ${step}`, () => $("step").textContent === `${step}`);
const styleOf = (id, name) => getComputedStyle($(id))[name];
const advance = (step) => ($("step").click(), shows(step));
const pause = () => new Promise((resolve) => setTimeout(resolve, 300));
const { nonce } = document.currentScript;
window.ran = [];

// What the first step adds. `inline` names the scripts that should have run from values.
const checkAdded = async (inline) => {
  await until("the script has loaded", () => ran.includes("added"));
  await until("the sheet has loaded", () => styleOf("fixed", "right") === "1px");
  same(ran, ["first", "own", '<i style="top: 0">', ...inline, "added"], "the scripts that ran");
  same([styleOf("step", "top"), styleOf("bar", "width"), styleOf("fixed", "left"), styleOf("fixed", "top")], ["1px", "1px", "2px", "3px"], "the styles");
  same([styleOf("shape", "opacity"), $("later").content.firstChild.style.top, styleOf("text", "top")], ["0.1", "4px", "5px"], "more styles");
  same([$("fixed").title, $("text").value], ['a style="b"', '<i style="top: 0">'], "what only looks like a style");
  same([$("data").text, $("frame").srcdoc], ["1", "1"], "what needs a Trusted Type");
  same([$("meta").content, JSON.parse($("config").text).nonce], [nonce, nonce], "the nonce outside its attribute");
  same(document.documentElement.outerHTML.split(nonce).length - 1, 2, "how often the nonce shows");
};

const checkOpenTags = async () => {
  for (let step = 1; step <= 12; step++) {
    await advance(step);
    await pause();
    same(ran.includes("raw"), false, `a raw script has run at step ${step}`);
    const takers = [...document.querySelectorAll("#raw *")].filter((element) => element.nonce === nonce || element.outerHTML.includes(nonce));
    // A value's open tag is dropped, so the template's own script after it is whole.
    const isOwn = (html) => document.body.dataset.case === "an_open_tag_takes_no_nonce" && html === '<script src="/added.js" nonce=""></script>';
    same(takers.map((element) => element.outerHTML).filter((html) => !isOwn(html)), [], `what has the nonce at step ${step}`);
  }
  same(errors.splice(0).filter((error) => !/rearranged/.test(error)), [], "other errors");
};

const cases = {
  async a_patch_adds_scripts_and_styles() {
    await advance(1);
    await checkAdded(["inline"]);
    await advance(2);
    same([styleOf("step", "top"), styleOf("bar", "width"), styleOf("shape", "opacity")], ["2px", "2px", "0.2"], "the changed styles");
    dispatchEvent(new Event("offline"));
    await is("disconnected");
    await is("connected");
    await advance(3);
    same(ran.length, 5, "no script has run again");
  },

  async a_new_session_keeps_the_nonce_of_the_document() {
    $("panic").click();
    await until("the notice is styled", () => document.querySelector("sb-notices")?.computedStyleMap().get("position") == "fixed");
    await is("connected");
    await advance(1);
    await checkAdded(["inline"]);
  },

  async a_shared_render_gets_the_nonce_of_each_document() {
    same($("meta").content, nonce, "the nonce after the first sync");
    await fetch("/advance");
    await shows(1);
    await checkAdded(["inline"]);
  },

  async raw_html_cannot_spell_the_nonce_of_a_shared_render() {
    await fetch("/advance");
    await shows(1);
    await pause();
    same([ran.includes("raw"), $("raw").innerText], [false, "\\uFDD0 \uFDD0"], "the raw HTML");
  },

  an_open_tag_takes_no_nonce: checkOpenTags,
  an_open_tag_takes_no_nonce_within_a_value: checkOpenTags,

  async raw_html_gets_no_nonce() {
    for (let step = 1; step <= 12; step++) {
      await advance(step);
      await pause();
      if ($("raw")) same(styleOf("raw", "top"), "auto", "the raw style");
    }
    same([ran.includes("raw"), ran.filter((name) => name === "added").length], [false, 7], "the scripts that ran");
    // The browser has refused the raw style, and a text may break the markup around it.
    const others = errors.splice(0).filter((error) => !/style-src|rearranged/.test(error));
    same(others, [], "other errors");
  },
};

test(async () => {
  await is("connected");
  await cases[document.body.dataset.case]();
  await pause();
  return "done";
});
