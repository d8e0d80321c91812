// Seeded walks among pages that are swapped in. A fresh load of the same URL judges each stop.

import { setTimeout as rest } from "node:timers/promises";
import { until } from "./rig.js";

/** The document, one line for each node, without what differs between any two loads or belongs to the visitor. */
const outline = () => {
  const passing = /^(nonce|tabindex|open|data-sb-on-.*|data-terms|data-html|data-body|data-styles)$/;
  const lines = (node) => {
    if (node instanceof Text) return node.data.trim() || [];
    if (!(node instanceof Element) || node.matches("sb-announcer,#made,#aboard,#flash,#widget,meta[name=nonce]")) return [];
    const attributes = [...node.attributes].filter(({ name }) => !passing.test(name));
    const spelled = attributes.map(({ name, value }) => `${name}=${name === "href" ? node.href : name === "class" ? [...node.classList].sort() : value}`);
    const { color, height } = getComputedStyle(node);
    const style = node.matches("h1,#gap,#end") ? [color, height] : [];
    const value = node.matches("input:not([autocomplete=off]),select,textarea") ? [node.value, node.checked] : [];
    const bindings = node.getAttributeNames().filter((name) => name.startsWith("data-sb-on-")).length;
    return [[node.localName, ...spelled.sort(), ...style, ...value, bindings].join(" "), ...[...node.childNodes].flatMap(lines)];
  };
  return [document.title, document.baseURI, ...lines(document.documentElement)];
};

/** The first way in which what `person` sees differs from a load of the same URL. */
export const differenceFromLoad = async (person) => {
  const fresh = await person.page.browserContext().newPage();
  await fresh.goto(await person.run(() => location.href));
  await until(() => fresh.evaluate(() => (document.documentElement.dataset.sbConnection ?? "connected") === "connected"));
  const expected = await fresh.evaluate(outline);
  await fresh.close();
  await person.page.bringToFront();
  const shown = await person.run(outline);
  const at = [...expected, undefined].findIndex((line, at) => line !== shown[at]);
  return at < 0 ? undefined : `shows "${shown[at]}", and a fresh load "${expected[at]}"`;
};

const LINKS = ["to-1", "to-2", "to-3", "to-4", "to-5", "plain-1", "plain-2", "plain-3", "next", "deep", "missing"];

/** Waits until the page that was asked for is there, and has its answers. */
const arrived = async (person) => {
  let calm = 0;
  const busy = "[data-sb-loading],[data-sb-pending],[data-sb-connection]:not([data-sb-connection=connected])";
  await until(async () => (calm = !person.line.busy && !(await person.has(busy)) ? calm + 1 : 0) > 4);
};

/**
 * Walks on from one of the ship's pages, and ends on the entry of the history that it began on.
 * @returns The faults that it has found.
 */
export const walk = async (person, site, random, word) => {
  const faults = [];
  const story = [];
  const check = (what, shown, expected) => `${shown}` === `${expected}` || faults.push(`${what} is "${shown}" and not "${expected}", after ${story}`);
  const here = () => person.run(() => location.href);
  await arrived(person);
  /** The browser's history from here on, as it should be. */
  const entries = [await here()];
  let at = 0;
  const memo = word();
  await person.fill("#memo", memo);
  const notes = [];

  const follow = async (id) => {
    const href = await person.page.$eval(`#${id}`, (link) => (link.click(), link.href));
    return id === "deep" ? `${person.origin}/ship/cabin/2#end` : href;
  };
  const note = (url) => {
    if (url !== entries[at]) entries.splice(++at, Infinity, url);
  };
  const steps = {
    link: async () => note(await follow(random.pick(LINKS))),
    // Both clicks come before any answer.
    async twoLinks() {
      const ids = [random.pick(LINKS.slice(0, 8)), random.pick(LINKS.slice(0, 8))];
      note(await person.run((ids) => ids.map((id) => document.getElementById(id)).map((link) => (link.click(), link.href))[1], ids));
    },
    async travel() {
      const to = random.below(entries.length);
      if (to !== at) await person.run((steps) => new Promise((resolve) => (addEventListener("popstate", () => resolve(), { once: true }), history.go(steps))), to - at);
      at = to;
    },
    async noteAndLink() {
      const [, number] = /cabin\/(\d+)/.exec(entries[at]) ?? [];
      if (number) notes.push([`note${number}`, word()]);
      if (number) await person.fill("#note", notes.at(-1)[1]);
      await steps.link();
    },
    async cut() {
      person.line.cut();
      await rest(50);
      person.line.mend();
    },
  };
  for (let count = 0; count < 6; count++) {
    story.push(random.pick(["link", "link", "twoLinks", "travel", "travel", "noteAndLink", "cut"]));
    await steps[story.at(-1)]();
    await arrived(person);
    check("the URL", await here(), entries[at]);
    check("the kept field", await person.value("#memo"), memo);
    if (count % 2) check("the difference", await differenceFromLoad(person), undefined);
  }
  for (const [key, text] of notes) check(`whether ${key} got ${text}`, site.given(key).includes(text), true);
  if (at) await person.run((steps) => history.go(steps), -at);
  await until(async () => (await here()) === entries[0]);
  await arrived(person);
  return faults;
};
