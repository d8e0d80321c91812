// Seeded visits to a long list that others change, on a line that delays and cuts, to a server that restarts. It needs
// tests/site built. `SEED` and `ROUNDS` choose the visits, and `BROWSER=firefox` the browser.
//
// The judge has its own copy of the whole list, and knows nothing of which part the server has chosen for the page.

import { calm, openFeed, read, scroll } from "./feed.js";
import { Site, playSeeds, randomOf } from "./rig.js";

const STEPS = 24;
const LIMIT = 70;
/** Browsers round a scroll position to whole pixels. */
const SLACK = 1.5;
/** How many pixels one change can take out of the list: four of the highest rows. */
const MOST_TAKEN = 4 * 81;

class Visit {
  /** By id, the note of each line that has not been removed. */
  lines = new Map();
  count = 0;
  picked = 0;
  /** The row that has been typed in, for as long as it is in the page. */
  typed;

  constructor(site, random, layout) {
    Object.assign(this, { site, random, layout });
  }

  async grow(more) {
    while (more--) this.lines.set(++this.count, "");
    await this.site.post("/feed", { id: this.count });
  }

  /** Mostly a line of the page, and else any. */
  someLine({ rows }) {
    return this.random.below(4) && rows.length ? this.random.pick(rows).id : 1 + this.random.below(this.count);
  }

  add = () => this.grow(1 + this.random.below(4));

  async edit(seen) {
    const id = this.someLine(seen);
    const note = this.random.pick(["<b>&amp;", "short", "long ".repeat(120)]);
    if (!this.lines.has(id)) return;
    this.lines.set(id, note);
    await this.site.post("/feed", { id, note });
  }

  async remove(seen) {
    const id = this.someLine(seen);
    this.lines.delete(id);
    await this.site.post("/feed", { id, note: "removed" });
  }

  /** Does something in a row that is in view. */
  async useRow(person, { anchor }) {
    if (this.random.below(2)) {
      await person.page.$eval(`#line${anchor.id} button`, (button) => button.click());
      this.picked = anchor.id;
    } else {
      await person.page.$eval(`#line${anchor.id} input`, (field) => (field.focus({ preventScroll: true }), field.select()));
      await person.page.keyboard.type("mine");
      this.typed = anchor.id;
    }
  }

  /** What is wrong with the rows of a page that is calm. */
  *faultsOfRows({ rows, older, newer }) {
    const all = [...this.lines.keys()];
    const ids = rows.map(({ id }) => id);
    if (this.layout.reversed) ids.reverse();
    const first = all.indexOf(ids[0]);
    if (!ids.length || ids.length > LIMIT) yield `it shows ${ids.length} rows`;
    if (`${ids}` !== `${all.slice(first, first + ids.length)}`) yield `these are no run of the list: ${ids}`;
    if (!newer && ids.at(-1) !== all.at(-1)) yield `it ends at ${ids.at(-1)}, and not at ${all.at(-1)}`;
    if (newer === "in view" || (older === "in view" && first > 0)) yield "an end is in view, and loads nothing";
    for (const [at, { id, text, index, isPicked, typed }] of rows.entries()) {
      if (text !== `Line ${id} ${this.lines.get(id)}`) yield `line ${id} reads ${text}`;
      if (index !== at || isPicked !== (id === this.picked)) yield `line ${id} is stale`;
      if (id === this.typed && typed !== "mine") yield `line ${id} has lost what was typed`;
    }
    if (!ids.includes(this.typed)) this.typed = undefined;
  }

  /** How far the newest row of the page is out of view. */
  hiddenPart({ rows, height }) {
    return this.layout.reversed ? -rows[0].top : rows.at(-1).bottom - height;
  }

  /** What is wrong with where the reader is, who has not scrolled since `before`. */
  *faultsOfPlace(before, after, changes) {
    if (!before.newer && this.hiddenPart(before) < 3) {
      if (this.hiddenPart(before) < 1 && (after.newer || this.hiddenPart(after) > 3)) yield "the feed has left its end";
      return;
    }
    const { id, top } = before.anchor;
    if (!id) yield "no row was in view";
    const row = after.rows.find((row) => row.id === id);
    // So many lines have come that the limit has pushed it out.
    const isOverrun = [...this.lines.keys()].filter((other) => other > id).length >= LIMIT && !before.newer;
    // Near an end, a list that becomes shorter for a moment cannot scroll far enough.
    const isClamped = row && (row.top < top ? before.wayUp : before.wayDown) < changes * MOST_TAKEN;
    if (!this.lines.has(id) || isOverrun || isClamped) return;
    if (!(Math.abs(row?.top - top) < SLACK)) yield `line ${id} has moved from ${top} to ${row?.top}`;
  }

  /** Takes one step, and gives its story and its faults. */
  async step(person) {
    const { random, site } = this;
    const trouble = random.pick(["", "", "", "", "", "", "hold", "hold", "cut", "cut", "restart", "hide"]);
    const isStill = random.below(3) === 0;
    if (isStill && !trouble) await this.useRow(person, await read(person));
    if (trouble === "cut" || trouble === "restart") await person.goOffline();
    // What the server then sends is lost with the line.
    if (trouble === "hold") person.line.isHolding = true;
    const toggle = () => person.page.$eval("#toggle", (button) => button.click());
    if (trouble === "hide") await toggle();
    const way = isStill || trouble === "hide" ? 0 : random.pick([90, 400, 1500, 1e5, 1e5]) * random.pick([-1, 1]);
    const before = await scroll(person, way);
    const changes = Array.from({ length: random.below(4) }, () => random.pick(["add", "add", "edit", "remove"]));
    for (const change of changes) await this[change](before);
    if (trouble === "hold") await person.goOffline();
    if (trouble === "restart") await site.kill().then(() => site.start());
    if (trouble === "hide") await toggle();
    else if (trouble) await person.goOnline();
    if (trouble === "restart") this.picked = 0;
    const isAnew = trouble === "restart" || trouble === "hide";
    if (isAnew) this.typed = undefined;
    const after = await calm(person);
    const faults = [...this.faultsOfRows(after), ...(isAnew ? [] : this.faultsOfPlace(before, after, changes.length))];
    return { story: [trouble, way, ...changes].filter(Boolean).join(" "), faults };
  }
}

const play = async (browser, seed) => {
  const random = randomOf(seed);
  // Eight seeds in a row have every layout.
  const layout = { reversed: !!(seed & 1), inner: !!(seed & 2), unaided: !!(seed & 4) };
  const site = await new Site(browser).start();
  const stories = [];
  const faults = [];
  try {
    const visit = new Visit(site, random, layout);
    await visit.grow(random.pick([20, 150, 400]));
    const person = await openFeed(site, layout);
    const delays = randomOf(seed + 1);
    const longest = random.pick([5, 40, 100]);
    person.line.delay = () => delays.below(longest);
    for (let step = 0; step < STEPS && !faults.length; step++) {
      const result = await visit.step(person);
      stories.push(result.story);
      faults.push(...result.faults, ...person.errors);
    }
  } catch (error) {
    faults.push(error.message);
  } finally {
    await site.close();
  }
  console.log(`seed ${seed}: ${faults.length ? [...faults, `in ${JSON.stringify(layout)}, after ${stories.join(", ")}`].join("\n  ") : "clean"}`);
  return faults.length;
};

await playSeeds(play);
