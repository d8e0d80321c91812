// What the rules of navigation have in common: a browser, and ways through the pages of tests/site's ship.

import { deepEqual as same } from "node:assert/strict";
import { after, test } from "node:test";
import { setTimeout as rest } from "node:timers/promises";
import { Site, isFirefox, launch, until } from "./rig.js";

export const browser = await launch();
after(() => browser.close());

/** Runs `body` with one person on the page at `path`, of a new server. */
export const rule = (name, path, body, options = {}) =>
  test(name, { timeout: 120_000, ...options }, async () => {
    const site = await new Site(browser).start();
    try {
      const ann = await site.person("ann");
      ann.page.on("console", (message) => message.text().startsWith("spacebars") && ann.errors.push(message.text()));
      await begin(ann, path);
      await body(ann, site);
      same(site.people.flatMap(({ errors }) => errors), []);
    } finally {
      await site.close();
    }
  });

export const onlyChromium = { skip: isFirefox };

/** Loads `path`, and marks its document. */
export const begin = async (person, path) => {
  await person.page.goto(person.origin + path);
  if (!path.includes("plain")) await person.is("connected");
  await person.run(() => (window.isFirst = true));
};

export const isSameDocument = (person) => person.run(() => !!window.isFirst);
export const where = (person) => person.run(() => location.pathname + location.search + location.hash);
export const rung = (person) => person.page.$eval("#ring", (ring) => ring.textContent);
export const focused = (person) => person.run(() => document.activeElement.id || document.activeElement.localName);

/** Waits until the page with this heading is there, and connected if it is live. */
export const shows = (person, heading) =>
  until(() => person.run((heading) => {
    const { sbConnection = "connected", sbLoading } = document.documentElement.dataset;
    return document.readyState === "complete" && document.querySelector("h1").textContent.startsWith(heading) && sbConnection === "connected" && sbLoading === undefined;
  }, heading));

/** Clicks a new link to `href`. */
export const click = async (person, href, attributes = {}, options = {}) => {
  await person.run((attributes) => {
    document.querySelector("#made")?.remove();
    const link = Object.assign(document.createElement("a"), { id: "made", textContent: "Made" });
    Object.assign(link.style, { position: "fixed", top: 0, right: 0 });
    for (const [name, value] of Object.entries(attributes)) link.setAttribute(name, value);
    document.body.append(link);
  }, { href, ...attributes });
  await person.page.click("#made", options);
};

export const go = async (person, href) => {
  await click(person, href);
  await shows(person, `Cabin ${/\d+/.exec(href)}`);
};

export const travel = async (person, steps, heading) => {
  await person.run((steps) => history.go(steps), steps);
  await shows(person, heading);
};

export const scroll = async (person, top) => {
  await person.run((top) => scrollTo(0, top), top);
  await rest(100);
};

export const isAt = (person, top) =>
  until(async () => (same([await where(person), await person.run(() => Math.round(scrollY))], [await where(person), top]), true), 3000);
