let ran = 0;
let seen = [];
window.pwned = () => ran++;
window.see = (...values) => seen.push(...values);
// A question that htmx would run gets a space before it.
window.confirm = (question) => see(question.trimStart());

const requests = async () => (await fetch("/requests")).json();

// What a click on `button` lets the page see, and what the server then gets.
const click = async (button) => {
  const before = (await requests()).length;
  seen = [];
  button.click();
  for (let tries = 0; tries < 500; tries++) {
    const request = (await requests())[before];
    if (request) return [seen, ...request.map((text) => [...new URLSearchParams(text)])];
  }
  throw new Error(`no request from ${button.outerHTML}`);
};

const htmxGets = async (section, v) => {
  const request = [[["q", v]], [["a", v], ["b", v]]];
  const [fixed, scripted, whole] = section.children;
  same(await click(fixed), [[v, v, v], ...request], fixed.outerHTML);
  // In an attribute of plain text, HTML itself changes these.
  const question = v.replace(/\r\n?/g, "\n").replaceAll("\0", "\ufffd").trimStart();
  same(await click(scripted), [[question], ...request], scripted.outerHTML);
  same(await click(whole), [[], ...request], whole.outerHTML);
};

const shows = async (section, v) => {
  const paragraph = section.firstElementChild;
  await until(`${paragraph.outerHTML} is hidden`, () => paragraph.style.display === "none");
  seen = [];
  paragraph.click();
  same([paragraph.textContent, paragraph.title, ...seen], [v, v, v, v], paragraph.outerHTML);
};

test(async () => {
  const { library, rows } = await (await fetch("/data")).json();
  if (library === "vue") Vue.createApp({ methods: { see, pwned } }).mount("main");
  const sections = document.querySelectorAll("main > section");
  for (const [at, { v }] of rows.entries()) {
    await (library === "htmx" ? htmxGets : shows)(sections[at], v);
  }
  same(ran, 0, "values that ran");
  return `${sections.length} values`;
});
