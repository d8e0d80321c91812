// The rules of long lists and of `throttle`, in a real browser. It needs tests/site built.

import { deepEqual as same, ok } from "node:assert/strict";
import { after, test } from "node:test";
import { setTimeout as rest } from "node:timers/promises";
import { calm, openFeed, scroll } from "./feed.js";
import { Site, launch, until } from "./rig.js";

const browser = await launch();
after(() => browser.close());

/** Runs `body` with one person on a feed of so many lines, of a new server. */
const rule = (name, { lines = 0, ...layout }, body) =>
  test(name, { timeout: 90_000 }, async () => {
    const site = await new Site(browser).start();
    try {
      await site.post("/feed", { id: lines });
      await body(await openFeed(site, layout), site);
      same(site.people.flatMap(({ errors }) => errors), []);
    } finally {
      await site.close();
    }
  });

const click = (person, selector) => person.page.$eval(selector, (button) => button.click());

const staysPut = (before, after) => {
  const row = after.rows.find(({ id }) => id === before.anchor.id);
  ok(Math.abs(row.top - before.anchor.top) < 1.5, `line ${row.id} has moved from ${before.anchor.top} to ${row.top}`);
};

rule("a throttle sends the first value at once, few in between, and the last", {}, async (ann, site) => {
  const text = "abcdefghijklmnopqrst";
  const began = Date.now();
  await ann.page.type("#paced", text, { delay: 50 });
  await until(() => site.given("paced").at(-1) === text);
  const most = (Date.now() - began) / 400 + 1;
  same(site.given("paced")[0], "a");
  // The field has two throttled bindings, and the first event of the second takes one of the other along.
  for (const key of ["paced", "key"]) ok(site.given(key).length > 2 && site.given(key).length <= 2 * most, `${site.given(key)}`);
  same(await ann.value("#paced"), text);
});

rule("a throttled value arrives before a later event, and when the page is left", {}, async (ann, site) => {
  await ann.page.type("#rare", "abc");
  await ann.page.$eval("form", (form) => form.requestSubmit());
  await ann.page.type("#rare", "de");
  await ann.page.goto(`${ann.origin}/away`);
  await until(() => site.given("rare").length === 3);
  same(site.journal().slice(1).map(({ key, given }) => `${key} ${given}`), ["rare a", "rare abc", "submit ", "rare abcde"]);
});

rule("a throttled value that a cut has met is sent later", {}, async (ann, site) => {
  await ann.page.type("#rare", "abc");
  await ann.settle();
  await ann.goOffline();
  await ann.goOnline();
  await until(() => site.given("rare").at(-1) === "abc");
});

for (const slow of [false, true]) {
  rule(`a short page fills, with rows from ${slow ? "a job" : "the answer"}`, { lines: 100, batch: 2, slow, reversed: true }, async (ann) => {
    const { rows, older } = await calm(ann);
    same(older, "out of view");
    ok(rows.length < 20);
  });
}

rule("an end that has nothing more is asked once", { lines: 5 }, async (ann) => {
  await rest(300);
  const { asked, older } = await calm(ann);
  same([asked, older], [1, "in view"]);
});

rule("a limit that is too low for the screen does not load the whole list", { lines: 5000, limit: 4, batch: 2 }, async (ann) => {
  ok((await calm(ann)).asked < 10);
});

rule("an end that came into view while offline loads after that", { lines: 100, inner: true }, async (ann) => {
  await ann.goOffline();
  const before = await scroll(ann, -1e5);
  await rest(100);
  await ann.goOnline();
  const after = await calm(ann);
  same([after.rows.length, await ann.notices()], [30, []]);
  staysPut(before, after);
});

for (const unaided of [false, true]) {
  rule(`the place holds both ways past the limit, ${unaided ? "without" : "with"} the browser's anchoring`, { lines: 200, limit: 45, unaided }, async (ann) => {
    for (const way of [-1, -1, -1, -1, 1, 1]) {
      const before = await scroll(ann, way * 1e5);
      const after = await calm(ann);
      staysPut(before, after);
      ok(after.rows[0].id !== before.rows[0].id);
    }
  });
}

rule("a feed starts at its end, and stays there until the reader leaves it", { lines: 30, inner: true, unaided: true }, async (ann, site) => {
  await site.post("/feed", { id: 33 });
  const { rows, wayDown } = await calm(ann);
  ok(rows.at(-1).id === 33 && wayDown < 2);
  // As an image that loads would.
  await ann.page.$eval("#line33", (row) => (row.style.height = "300px"));
  ok((await calm(ann)).wayDown < 2);
  const before = await scroll(ann, -100);
  await site.post("/feed", { id: 36 });
  staysPut(before, await calm(ann));
});

rule("a row that fills the view stays put while it grows", { lines: 30, unaided: true }, async (ann, site) => {
  await site.post("/feed", { id: 24, note: "word ".repeat(3000) });
  await calm(ann);
  const topOfRow = () => ann.page.$eval("#line24", (row) => row.getBoundingClientRect().top);
  await ann.page.$eval("#line24", (row) => scrollBy({ top: row.getBoundingClientRect().bottom - 600, behavior: "instant" }));
  const before = await topOfRow();
  await site.post("/feed", { id: 24, note: "word ".repeat(3500) });
  await calm(ann);
  ok(before < 0 && Math.abs((await topOfRow()) - before) < 1.5);
});

rule("text that was typed in a row comes back with that row", { lines: 200, limit: 45 }, async (ann) => {
  await ann.page.type("#line200 input", "mine");
  while (await ann.has("#line200")) await scroll(ann, -1e5).then(() => calm(ann));
  while (!(await ann.has("#line200"))) await scroll(ann, 1e5).then(() => calm(ann));
  same((await calm(ann)).rows.flatMap(({ id, typed }) => (typed ? [id, typed] : [])), [200, "mine"]);
});

rule("a feed that starts empty follows its end", { inner: true }, async (ann, site) => {
  for (const id of [1, 8, 14, 20]) await site.post("/feed", { id });
  const { rows, wayDown } = await calm(ann);
  ok(rows.length === 20 && wayDown < 2);
});

rule("rows that the server has forgotten can be hidden, shown and clicked, also after a cut", { lines: 20 }, async (ann, site) => {
  const { rows } = await calm(ann);
  await until(() => click(ann, "#report").then(() => site.given("forgotten").at(-1) === `${rows.length}`));
  await click(ann, "#toggle");
  await until(async () => !(await ann.has("li")));
  await ann.goOffline();
  await ann.goOnline();
  await click(ann, "#toggle");
  await until(() => ann.has("#line20"));
  await click(ann, "#line20 button");
  const shown = (await calm(ann)).rows;
  same(shown.map(({ text }) => text), rows.map(({ id }) => `Line ${id} `));
  ok(shown.at(-1).isPicked);
});

rule("a row keeps its focus and its text while rows come and go", { lines: 100, limit: 20, reversed: true }, async (ann, site) => {
  await ann.page.type("#line99 input", "mi");
  await site.post("/feed", { id: 108 });
  await site.post("/feed", { id: 99, note: "changed" });
  await calm(ann);
  await ann.page.keyboard.type("ne");
  same([await ann.value("#line99 input"), await ann.value("#line99 span")], ["mine", "Line 99 changed"]);
});

rule("a page that uses neither loads no second script", {}, async (ann) => {
  await ann.open("/fields");
  await ann.settle();
  same(await ann.run(() => performance.getEntriesByType("resource").filter(({ name }) => name.includes("scrolling"))), []);
});

const move = (person, selector) => person.page.$eval(selector, (element) => element.dispatchEvent(new PointerEvent("pointermove", { bubbles: true })));

rule("a quick throttle does not hurry a slow one", {}, async (ann, site) => {
  for (let count = 1; count <= 4; count++) {
    await move(ann, "#pad");
    await until(() => site.given("often").length === count);
  }
  await ann.settle();
  same(site.given("seldom").length, 1);
});

rule("a throttled event gives way to a newer one with other arguments", {}, async (ann, site) => {
  await move(ann, "#ring");
  await click(ann, "#toggle");
  await move(ann, "#ring");
  await until(() => ann.has("article"));
  await ann.run(() => addEventListener("spacebars:failed", () => reportError(new Error("an event has failed"))));
  await move(ann, "#ring");
  await click(ann, "#report");
  await ann.settle();
  same([site.given("shown").length, site.given("hidden").length], [1, 1]);
});

rule("a click that moves no row measures only a few", { lines: 600, limit: 600, batch: 600 }, async (ann) => {
  await scroll(ann, -9000);
  // The first patch away from the bottom measures them all.
  await click(ann, "#line4 button");
  const before = await calm(ann);
  await ann.run(() => {
    const { getBoundingClientRect } = Element.prototype;
    window.measured = 0;
    Element.prototype.getBoundingClientRect = function () {
      window.measured++;
      return getBoundingClientRect.call(this);
    };
  });
  await click(ann, "#line5 button");
  await until(() => ann.has("#line5[aria-current]"));
  const measured = await ann.run(() => window.measured);
  ok(measured > 0 && measured < 250, `${measured}`);
  staysPut(before, await calm(ann));
});

rule("text that is typed in a row while a search hides it comes back", { lines: 3 }, async (ann) => {
  await ann.run(() => {
    for (const selector of ["#filter", "#line2 input"]) {
      document.querySelector(selector).focus();
      document.execCommand("insertText", false, "55");
    }
  });
  await until(async () => !(await ann.has("#line2")));
  await ann.page.type("#filter", "5");
  await until(() => ann.has("#line2"));
  same(await ann.value("#line2 input"), "55");
});

rule("a reader inside a tall row stays at their line when the row grows above that", { lines: 5 }, async (ann, site) => {
  await ann.run(() => {
    const lines = Array.from({ length: 90 }, (_, at) => Object.assign(document.createElement("p"), { id: `part${at}`, textContent: at }));
    document.querySelector("#line3").append(...lines);
  });
  await calm(ann);
  await ann.page.$eval("#part30", (line) => line.scrollIntoView({ behavior: "instant" }));
  await calm(ann);
  await site.post("/feed", { id: 3, note: "word ".repeat(400) });
  await until(() => ann.run(() => document.querySelector("#line3").textContent.includes("word word")));
  const top = await ann.page.$eval("#part30", (line) => line.getBoundingClientRect().top);
  ok(Math.abs(top) < 1.5, `${top}`);
});
