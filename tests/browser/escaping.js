let ran = 0;
const pwned = () => ran++;
const seen = [];
const see = (...values) => seen.push(values);

test(async () => {
  const { rows } = await (await fetch("/data")).json();
  same(seen, rows.map(({ v, object }) => [v, v, v, object]), "values in scripts");
  const sections = [...document.querySelectorAll("body > section")];
  same(sections.length, rows.length, "sections");
  for (const [at, section] of sections.entries()) {
    const { v, object } = rows[at];
    same([...section.querySelectorAll("*")].map((e) => e.localName).join(), "script,script,style,button,a,a,p,textarea", v);
    same(JSON.parse(section.children[1].text), object, "JSON");
    seen.length = 0;
    section.querySelector("button").click();
    same(seen, [[v, v]], "values in a handler");
    const { cssRules } = section.querySelector("style").sheet;
    same([cssRules.length, cssRules[0].style.top, cssRules[0].style.left, cssRules[0].style.color], [2, "1px", "2px", ""], `CSS around ${v}`);
    const { style } = section.querySelector("p");
    same([style.top, style.color], ["1px", ""], `a style around ${v}`);
    for (const link of section.querySelectorAll("a")) {
      same(/^(javascript|vbscript|data):$/.test(link.protocol), false, `the scheme of ${v}`);
    }
  }
  same(document.querySelector("#control").protocol, "javascript:", "the scheme that the author wrote");
  same(ran, 0, "values that ran");
  return `${rows.length} values`;
});
