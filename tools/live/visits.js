// Seeded visits by two people, on lines that delay and cut, to a server that restarts. It needs
// tests/site built. `SEED` and `ROUNDS` choose the visits, and `BROWSER=firefox` the browser.
//
// With an even seed the pages are swapped in, and whoever leaves the desk walks among others before coming back.
//
// The judge knows only what the people did, what the server's actions wrote down, and a fresh load.

import { setTimeout as rest } from "node:timers/promises";
import { Site, playSeeds, randomOf, until } from "./rig.js";
import { walk } from "./trips.js";

const STEPS = 36;
const TEXTS = ["title", "fore", "mid", "aft", "motto"];
const MARKED = "[data-sb-unsent],[aria-invalid]";

/** One person's visit, with what they have done. */
class Visit {
  /** By field, each value that they have handed over. */
  edits = {};
  /** The fields whose last edit must have arrived, or be marked. */
  owed = new Set();
  choices = new Set();
  drafts = {};
  turns = 0;
  walkFaults = [];
  constructor(person, site, random) {
    Object.assign(this, { person, site, random });
  }

  /** Text that nobody types twice. */
  word = () => `${this.person.name[0]}${++Visit.words}x`;
  static words = 0;

  note(key, value) {
    (this.edits[key] ??= []).push(value);
    this.owed.add(key);
  }

  /** Types once a link has loaded, since that moves the focus. `remark` is the edit that races with a link. */
  async fill(selector, text) {
    const isLeaving = () => this.person.has("#next[data-sb-pending]");
    if (await isLeaving()) {
      await this.mend();
      await until(async () => !(await isLeaving()));
    }
    await this.person.fill(selector, text);
  }

  async change(key = this.random.pick(TEXTS)) {
    const text = this.random.pick(["", "", "", " ", "bad", "boom", "skip"]) + this.word();
    await this.fill(`#${key}`, text);
    await rest(this.random.pick([0, 0, 150]));
    this.note(key, text);
    // Enter would submit the motto's form as well.
    await (key !== "motto" && this.random.below(2) ? this.person.press("Enter") : this.person.leaveField());
  }

  /** Edits the field that is another on each page. */
  async remark() {
    const text = this.word();
    const key = await this.person.page.$eval("#remark", (field, text) => {
      // All at once, so that it is sure which page was showing.
      field.value = text;
      for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
      return field.dataset.key;
    }, text);
    (this.edits[key] ??= []).push(text);
  }

  async count() {
    const text = `${this.random.pick([0, 1000]) + ++Visit.words}`;
    await this.fill("#count", text);
    this.note("count", text);
    await this.person.leaveField();
  }

  async write() {
    const text = this.word();
    await this.fill("#note", text);
    this.note("note", text);
  }

  /** Uses a box, and notes what that has come to, since the other person may have been quicker. */
  async choose(key, use) {
    await this.person.run((key) => {
      const hear = ({ target }) => target.id.startsWith(key) && (window.chosen = `${target.type === "checkbox" ? target.checked : target.value}`);
      window.chosen = undefined;
      removeEventListener("input", window.hear, true);
      addEventListener("input", (window.hear = hear), true);
    }, key);
    await use();
    const chosen = await this.person.run(() => window.chosen);
    if (chosen === undefined) return;
    this.note(key, chosen);
    this.choices.add(key);
  }

  tick = () => this.choose("done", () => this.person.page.click("#done"));
  size = () => this.choose("size", () => this.person.page.click(`#size-${this.random.pick(["small", "large", "boom", "skip"])}`));
  colour = () => this.choose("colour", () => this.person.page.select("#colour", this.random.pick(["red", "green", "bad", "boom", "skip"])));

  async turn() {
    this.turns++;
    await this.person.page.click("#turn");
  }

  async comment() {
    const text = this.word();
    await this.fill("#comment", `${text}\n`);
    this.note("comment", text);
  }

  async draft() {
    if (this.random.below(3) === 0) return this.person.page.click("#add");
    // A row that the server is about to give back is not there to be typed in.
    if (!this.person.line.isCut) await this.mend();
    const id = this.random.pick(await this.person.page.$$eval("#order input", (all) => all.map(({ id }) => id)));
    await this.fill(`#${id}`, (this.drafts[id] = this.word()));
  }

  search = () => this.fill("#search", this.word());

  async next() {
    await this.mend();
    await this.person.page.click("#next");
  }

  async back() {
    if (!(await this.person.run(() => /page=[1-9]/.test(location.search) && location.search !== sessionStorage.loadedAt))) return;
    await this.person.run(() => new Promise((resolve) => (addEventListener("popstate", () => resolve(), { once: true }), history.back())));
  }

  /** Leaves in the middle of a note, and comes Back. What was visibly unsent, or a draft, may go with the page. */
  async leave() {
    await this.mend();
    for (const key of await this.person.page.$$eval(`${MARKED},#comment`, (all) => all.map(({ id }) => id))) this.owed.delete(key);
    this.drafts = {};
    // A browser may load the page again, and the entries before it with that.
    await this.person.run(() => (sessionStorage.loadedAt = location.search));
    await this.write();
    await this.person.page.click("#away");
    await until(() => this.person.has("h1"));
    await until(() => !this.person.line.busy);
    if (await this.person.has("#memo")) this.walkFaults.push(...(await walk(this.person, this.site, this.random, this.word)));
    await this.person.run(() => history.back());
    await until(() => this.person.has("#away"));
    await rest(250);
    await this.mend();
  }

  async readNotices() {
    this.wasTold ||= await this.person.has("[data-sb-notice=lost]").catch(() => false);
  }

  cut() {
    this.person.line.cut();
  }

  mend = () => this.person.goOnline();

  async restart() {
    // A link that finds its session gone is an ordinary load, and drafts go with their page.
    for (const { line } of this.site.people) if (!line.isCut) await until(() => !line.busy);
    await this.site.kill();
    await this.site.start();
  }

  /** What a page shows, apart from drafts and what is marked. */
  static look = (page) =>
    page.evaluate((marked) => {
      const shown = (field) => (field.matches(marked) ? null : /checkbox|radio/.test(field.type) ? field.checked : field.value);
      const fields = [...document.querySelectorAll("input,textarea,select,output")].filter((field) => !field.matches("#order *,#comment"));
      return fields.map((field) => [field.id || "output", shown(field)]);
    }, MARKED);

  async *faults() {
    const { person, site } = this;
    const fresh = await person.page.browserContext().newPage();
    await fresh.goto(await person.run(() => location.href));
    const expected = await Visit.look(fresh);
    await fresh.close();
    for (const [at, [id, value]] of (await Visit.look(person.page)).entries()) {
      if (value !== null && `${[id, value]}` !== `${expected[at]}`) yield `shows ${[id, value]}, and a fresh load ${expected[at]}`;
    }

    const entries = site.journal().filter(({ who, key }) => who === person.name && !/^(plain|go|note\d+)$/.test(key));
    const left = structuredClone(this.edits);
    for (const { key, given } of entries.filter(({ key }) => key !== "turn")) {
      // Events keep their order, and a note is sent while it grows.
      const at = (left[key] ?? []).findIndex((typed) => typed === given || (key === "note" && typed.startsWith(given)));
      if (at < 0) yield `${key} got "${given}", which was not typed, or not again; typed: ${this.edits[key]}`;
      else left[key].splice(0, at + Number(left[key][at] === given));
    }
    if (entries.filter(({ key }) => key === "turn").length > this.turns) yield "a click ran twice";

    for (const key of this.owed) {
      const text = this.edits[key].at(-1);
      // A choice that the server already has needs no sending. One that may be lost goes back, with a notice.
      const isShown = this.choices.has(key)
        ? ["false", "red", ...site.given(key)].includes(text) || this.wasTold || (await person.has(`[id^=${key}][data-sb-unsent]`))
        : (await person.value(`#${key}`)) === text && (key === "comment" || (await person.has(`#${key}:is(${MARKED})`)));
      if (!isShown && !entries.some((entry) => entry.key === key && entry.given === text)) yield `${key} has lost "${text}", and shows "${await person.value(`[id^=${key}]`)}"`;
    }
    for (const [id, text] of Object.entries(this.drafts)) {
      if (!(await person.has(`#${id}[value="${text}"]`)) || (await person.value(`#${id}`)) !== text) yield `the draft "${text}" in ${id} is lost`;
    }
    yield* this.walkFaults;
    yield* person.errors;
  }
}

const DOINGS = Object.entries({
  change: 8, remark: 4, count: 2, write: 2, tick: 2, size: 2, colour: 2, turn: 2, comment: 2, draft: 4, search: 2,
  next: 2, back: 2, leave: 1, cut: 3, mend: 3, restart: 2,
}).flatMap(([name, weight]) => Array(weight).fill(name));

const play = async (browser, seed) => {
  const random = randomOf(seed);
  const site = await new Site(browser).start();
  const story = [];
  const faults = [];
  try {
    const visits = [];
    for (const name of ["ann", "bob"]) {
      const person = await site.person(name, seed % 2 ? "/desk" : "/ship/desk");
      const delays = randomOf(seed + visits.length);
      const longest = random.pick([5, 60, 200]);
      person.line.delay = () => delays.below(longest);
      visits.push(new Visit(person, site, random));
    }
    for (let step = 0; step < STEPS; step++) {
      const visit = random.pick(visits);
      const doing = seed % 2 || step % 18 !== 9 ? random.pick(DOINGS) : "leave";
      story.push(`${visit.person.name} ${doing}`);
      await visit[doing]();
      for (const one of visits) await one.readNotices();
    }
    for (const { person } of visits) await person.leaveField();
    for (const visit of [...visits, ...visits]) await rest(150).then(visit.mend);
    for (const visit of visits) await visit.readNotices();
    for (const visit of visits) for await (const fault of visit.faults()) faults.push(`${visit.person.name}: ${fault}`);
  } catch (error) {
    faults.push(error.message);
  } finally {
    await site.close();
  }
  console.log(`seed ${seed}: ${faults.length ? [...faults, `after ${story.join(", ")}`].join("\n  ") : "clean"}`);
  return faults.length;
};

await playSeeds(play);
