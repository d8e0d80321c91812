const say = (text) => fetch("/say", { method: "POST", body: text });

const errors = [];
addEventListener("error", (event) => errors.push(event.message));
addEventListener("securitypolicyviolation", (event) => errors.push(`blocked by ${event.violatedDirective}`));

// Runs `body` once the page has loaded, and says what it returns or throws.
const test = (body) => addEventListener("load", async () => {
  try {
    const result = await body();
    await say(errors.length ? errors.join("\n") : result);
  } catch (error) {
    await say(`${error.stack}\n${errors.join("\n")}`);
  }
});

const same = (actual, expected, what) => {
  const [a, b] = [actual, expected].map((value) => JSON.stringify(value));
  if (a !== b) throw new Error(`${what}:\n  is ${a}\n  not ${b}`);
};

const until = async (what, holds) => {
  for (let tries = 0; !holds(); tries++) {
    if (tries > 3000) throw new Error(`never: ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
};

// What a user or a script can tell of a node's content, apart from comments and how text is split.
const outline = (node) => {
  let out = "";
  for (const child of (node.content instanceof DocumentFragment ? node.content : node).childNodes) {
    if (child instanceof Text) out += child.data;
    if (!(child instanceof Element)) continue;
    // A live page and a plain one spell these in different ways, and `state` has their effect.
    const spelling = child.matches("select[value] option") ? "selected" : child.matches("textarea") && "value";
    const attributes = [...child.attributes].filter((a) => a.name !== spelling).map((a) => `${a.namespaceURI} ${a.name}=${a.value}`).sort();
    const state = child.matches("input,textarea,select") ? [child.value, child.checked, [...(child.options ?? [])].map((option) => option.selected)] : [];
    out += `<${child.namespaceURI.slice(-3)}:${child.localName} ${JSON.stringify([attributes, state])}>${outline(child)}</>`;
  }
  return out;
};
