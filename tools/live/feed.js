// What the checks of long lists do with the page /feed of tests/site.

import { until } from "./rig.js";

/** Runs in the page. Scrolls by `way`, and at once gives what the reader sees. */
const scrollAndRead = (way) => {
  const inner = document.querySelector(".inner");
  const scroller = inner ?? document.scrollingElement;
  if (way) scroller.scrollBy({ top: way, behavior: "instant" });
  const origin = inner?.getBoundingClientRect().top ?? 0;
  const height = scroller.clientHeight;
  const boxOf = (element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return { top: top - origin, bottom: bottom - origin };
  };
  const rows = [...document.querySelectorAll("li[id]")].map((row) => ({
    id: Number(row.id.slice("line".length)),
    text: row.querySelector("span").textContent,
    index: Number(row.querySelector("i").textContent),
    isPicked: row.hasAttribute("aria-current"),
    typed: row.querySelector("input").value,
    ...boxOf(row),
  }));
  const edge = (element) => element && (boxOf(element).bottom > 1 && boxOf(element).top < height - 1 ? "in view" : "out of view");
  return {
    rows,
    height,
    // Firefox does not hand one object over twice.
    anchor: { ...rows.find(({ top }) => top >= 0) },
    older: edge(document.querySelector("#older")),
    newer: edge(document.querySelector("#newer")),
    asked: Number(document.querySelector("#asked").textContent),
    wayUp: scroller.scrollTop,
    wayDown: scroller.scrollHeight - height - scroller.scrollTop,
  };
};

export const scroll = (person, way) => person.run(scrollAndRead, way);

export const read = (person) => scroll(person, 0);

const frames = (person) => person.run(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done)))));

/** Waits until the page has stopped changing, and gives what it shows. */
export const calm = async (person) => {
  await until(() => person.run(() => performance.getEntriesByType("resource").some(({ name }) => name.includes("scrolling"))));
  let last;
  return until(async () => {
    await frames(person);
    await person.settle();
    const before = last;
    last = await read(person);
    return JSON.stringify(before) === JSON.stringify(last) && last;
  });
};

/** Opens the feed with these options of its layout. */
export const openFeed = async (site, layout) => {
  const person = await site.person("ann", `/feed?${new URLSearchParams(layout)}`);
  await person.page.bringToFront();
  await calm(person);
  return person;
};
