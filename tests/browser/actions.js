const $ = (id) => document.getElementById(id);
const type = (id, text) => {
  $(id).focus();
  for (const letter of text) document.execCommand("insertText", false, letter);
};
const press = (id, options) => $(id).dispatchEvent(new KeyboardEvent("keydown", options));
const logs = (text) => until(`the log is "${text}"`, () => $("log").textContent === text);
const is = (state) => until(state, () => document.documentElement.dataset.sbConnection === state);
const settled = () => until("nothing is pending", () => !document.querySelector("[data-sb-pending]"));
const failures = [];
addEventListener("spacebars:failed", ({ detail }) => failures.push(detail));

let wasEarly;
addEventListener("DOMContentLoaded", () => {
  if (document.body.dataset.case !== "a_click_before_the_connection_counts") return;
  wasEarly = document.documentElement.dataset.sbConnection === "connecting";
  $("link").click();
});

const cases = {
  async a_click_before_the_connection_counts() {
    $("plain").click();
    await logs("link plain");
    same([wasEarly, location.pathname, $("form").hasAttribute("data-sb-pending")], [true, "/", false], "no link was followed, and no form sent");
  },

  async a_form_is_sent_once_and_cleared_on_success() {
    type("age", "41");
    $("box").click();
    $("form").requestSubmit();
    $("form").requestSubmit();
    same($("form").hasAttribute("data-sb-pending"), true, "pending");
    type("remark", "next");
    await fetch("/finish");
    await settled();
    $("link").click();
    await logs("41,true,[1, 2] link");
    same([$("age").value, $("box").checked, $("remark").value], ["", false, "next"], "the fields");
  },

  async a_wrong_form_stays_as_typed() {
    type("age", "old");
    $("form").requestSubmit();
    await fetch("/finish");
    await settled();
    same([$("age").value, $("message").textContent, failures], ["old", "must be a whole number", []], "the form");
  },

  async debouncing_and_keys_keep_the_order() {
    type("quick", "ab");
    await logs("ab");
    $("search").select();
    type("search", "tea");
    for (const options of [{ key: "Enter" }, { key: "a", ctrlKey: true }, { key: "Enter", ctrlKey: true }]) press("search", options);
    await logs("ab tea entered");
  },

  async a_flood_of_clicks_stays_within_the_limits() {
    for (let count = 0; count < 300; count++) $("count").click();
    await settled();
    same([$("count").textContent, failures], ["300", []], "all arrived");
  },

  async a_failure_is_told() {
    $("refused").click();
    await settled();
    same([$("refused").checked, failures], [false, ["failed"]], "the box");
  },

  async a_reconnection_keeps_the_session() {
    type("age", "7");
    $("form").requestSubmit();
    addEventListener("spacebars:connection", () => $("link").click(), { once: true });
    dispatchEvent(new Event("offline"));
    await fetch("/finish");
    await settled();
    await is("connected");
    $("plain").click();
    await logs("7,false,[1, 2] plain");
    same([$("age").value, failures], ["", ["offline"]], "the lost answer came, and the click was dropped");
  },

  async a_new_session_keeps_what_was_typed() {
    type("age", "7");
    type("search", "tea");
    $("link").click();
    await logs("tea link");
    $("search").blur();
    $("panic").click();
    await logs("");
    same([$("age").value, $("search").value, failures], ["7", "tea", ["lost"]], "the page");
    same($("search").hasAttribute("data-sb-unsent"), true, "the new view does not have it");
    $("link").click();
    await logs("link");
  },

  async hooks_hear_of_their_elements() {
    const heard = [];
    const hear = (what) => (element) => heard.push(`${what} ${element.dataset.n} ${element.textContent}`);
    const added = (element) => {
      hear("added")(element);
      element.textContent = "drawn";
    };
    console.warn = (text) => heard.push(text);
    spacebars.hook("chart", { added, updated: hear("updated"), removed: hear("removed") });
    for (const id of ["count", "link", "count", "count"]) $(id).click();
    await settled();
    same(heard, ["added 1 1", "updated 2 drawn", "removed 2 drawn"], "the calls");
  },
};

test(async () => {
  await is("connected");
  await cases[document.body.dataset.case]();
  return "done";
});
