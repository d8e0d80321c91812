// The rules of raw HTML that grows, in a real browser. It needs tests/site built.

import { deepEqual as same } from "node:assert/strict";
import { after, test } from "node:test";
import { Site, launch, until } from "./rig.js";

const browser = await launch();
after(() => browser.close());

/** Runs `body` with one person on a new server. */
const rule = (name, body) =>
  test(name, { timeout: 120_000 }, async () => {
    const site = await new Site(browser).start();
    try {
      const ann = await site.person("ann");
      await body(ann, site);
      same(ann.errors, []);
    } finally {
      await site.close();
    }
  });

const open = (person, answer) => person.open(`/feed?${new URLSearchParams({ answer })}`);

const write = async (person, html) => {
  await person.page.$eval("#answer", (field, html) => Object.assign(field, { value: html }).dispatchEvent(new Event("input", { bubbles: true })), html);
  await person.settle();
};

const htmlIn = (person, selector) => person.page.$eval(selector, ({ innerHTML }) => innerHTML.replace(/<!--sb.*?-->/g, ""));

rule("raw HTML that is left open ends with its value, in a page and in a new branch", async (ann) => {
  for (const [html, shown] of [
    ["<p>a<p><b>b", "<p>a</p><p><b>b</b></p>"],
    ["<p>a<div>b<br>", "<p>a</p><div>b<br></div>"],
    ["<ul><li>a<li><pre><code>b", "<ul><li>a</li><li><pre><code>b</code></pre></li></ul>"],
    ["<table><tr><td>a", "<table><tbody><tr><td>a</td></tr></tbody></table>"],
    ['a <a href="x>', "a "],
    ["<b>a</", "<b>a</b>"],
    ["a<!-- b", "a"],
    ["a<script>b", "a"],
    ["<textarea><b>", "<textarea>&lt;b&gt;</textarea>"],
    ["<svg><path/><g>", "<svg><path></path><g></g></svg>"],
  ]) {
    await open(ann, html);
    same(await htmlIn(ann, "section"), shown);
    await ann.page.$eval("#toggle", (button) => button.click());
    await until(() => ann.has("article"));
    same(await htmlIn(ann, "article"), `${shown}<u>0</u>`);
    await write(ann, "<p>done</p>");
    same([await htmlIn(ann, "section"), await htmlIn(ann, "article")], ["<p>done</p>", "<p>done</p><u>0</u>"]);
  }
});

rule("an open `details` and a script's class stay, until the server changes those elements", async (ann) => {
  const first = "<details><summary>s</summary>x</details><p>one</p>";
  await open(ann, first);
  await write(ann, `${first}<p>two</p>`);
  await ann.run(() => {
    document.querySelector("details").open = true;
    for (const paragraph of document.querySelectorAll("section p")) paragraph.className = "lit";
  });
  await write(ann, `${first}<p>two more</p>`);
  same(await htmlIn(ann, "section"), '<details open=""><summary>s</summary>x</details><p class="lit">one</p><p class="lit">two more</p>');
  await write(ann, '<details id="d"><summary>s</summary>x</details>');
  same(await htmlIn(ann, "section"), '<details id="d"><summary>s</summary>x</details>');
});

rule("selected words stay selected while the markup around them changes", async (ann) => {
  await open(ann, "1 **a PICK");
  await ann.page.$eval("section", ({ childNodes: [, text] }) => getSelection().setBaseAndExtent(text, 6, text, 10));
  for (const html of ["2 **a PICK b", "2 <b>a PICK b</b>", "<ul><li>a PICK</ul>", "<ul><li><p>a PICK</ul>", "<h1>c</h1><ul><li><p>a PICK</ul>"]) {
    await write(ann, html);
    same(await ann.run(() => `${getSelection().getRangeAt(0)}`), "PICK", html);
  }
});

rule("a NUL in a `textarea` shows as after a load", async (ann) => {
  await open(ann, "");
  await write(ann, "d\0");
  same(await ann.value("aside > textarea"), "d\uFFFD");
});

for (const isLeft of [false, true]) {
  rule(`Enter sends a search that a restart has lost, ${isLeft ? "after the field was left" : "with the focus in it"}`, async (ann, site) => {
    await open(ann, "");
    await ann.page.type("#answer", "7");
    if (isLeft) await ann.leaveField();
    await ann.settle();
    await site.kill();
    await site.start();
    await until(() => ann.has("#answer[data-sb-unsent]"));
    await ann.page.focus("#answer");
    await ann.press("Enter");
    await until(async () => (await htmlIn(ann, "section")) === "7");
    same(await ann.notices(), []);
  });
}
