// The server of tests/site, a browser, and people who each have a line of their own to that server.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as rest } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { Relay } from "./relay.js";

export const built = (name) => join(process.env.CARGO_TARGET_DIR ?? join(import.meta.dirname, "../../target"), "debug", name);

const onPath = (name) => execFileSync("which", [name], { encoding: "utf8" }).trim();

export const isFirefox = process.env.BROWSER === "firefox";

export const launch = () =>
  isFirefox
    ? puppeteer.launch({ browser: "firefox", executablePath: onPath(process.env.FIREFOX ?? "firefox-esr") })
    : puppeteer.launch({
        executablePath: onPath(process.env.CHROMIUM ?? "chromium"),
        args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", ...(process.getuid() ? [] : ["--no-sandbox"])],
      });

/** Choices that are the same for one seed. */
export const randomOf = (seed) => {
  let state = seed * 7919 + 1;
  const below = (limit) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
  return { below, pick: (list) => list[below(list.length)] };
};

/** Runs `play` for each seed that `SEED` and `ROUNDS` choose, and ends the process. It gives the number of faults. */
export const playSeeds = async (play) => {
  const browser = await launch();
  const first = Number(process.env.SEED ?? 1);
  let faults = 0;
  for (let seed = first; seed < first + Number(process.env.ROUNDS ?? 1); seed++) faults += await play(browser, seed);
  await browser.close();
  process.exit(faults ? 1 : 0);
};

/** Waits until `holds` gives something true, and gives that. A page that is loading may throw. */
export const until = async (holds, patience = 20_000) => {
  for (const end = Date.now() + patience; ; await rest(15)) {
    const result = await (async () => holds())().catch((error) => {
      if (Date.now() > end) throw error;
    });
    if (result) return result;
    if (Date.now() > end) throw new Error(`never: ${holds}`);
  }
};

class Person {
  errors = [];

  constructor(name, page, line, origin) {
    Object.assign(this, { name, page, line, origin });
    // Firefox counts a socket that fails among them.
    page.on("pageerror", ({ message }) => message.includes("ws://") || this.errors.push(message));
  }

  run = (work, ...values) => this.page.evaluate(work, ...values);
  value = (selector) => this.page.$eval(selector, (field) => (/checkbox|radio/.test(field.type) ? field.checked : (field.value ?? field.textContent)));
  has = (selector) => this.run((selector) => !!document.querySelector(selector), selector);
  is = (state) => until(() => this.has(`[data-sb-connection=${state}]`));
  notices = () => this.page.$$eval("sb-notice", (all) => all.map((notice) => notice.dataset.sbNotice));
  press = (key) => this.page.keyboard.press(key);
  leaveField = () => this.run(() => document.activeElement.blur());

  async open(path) {
    await this.page.goto(this.origin + path);
    await this.is("connected");
  }

  /** Types `text` in place of what the field holds. */
  async fill(selector, text) {
    // In a window behind another, Firefox tells of no change when a field is left.
    if (isFirefox) await this.page.bringToFront();
    await this.page.$eval(selector, (field) => (field.focus(), field.select()));
    await this.page.keyboard.type(text);
  }

  /** Waits until every event has its answer. */
  async settle() {
    let calm = 0;
    await until(async () => {
      const isDone = await this.has("[data-sb-connection=connected]:not(:has([data-sb-pending]))");
      calm = isDone && !this.line.busy ? calm + 1 : 0;
      return calm > 3;
    });
  }

  async goOffline() {
    this.line.cut();
    await this.is("disconnected");
  }

  async goOnline() {
    this.line.mend();
    await until(() => this.run(() => (dispatchEvent(new Event("online")), document.documentElement.dataset.sbConnection === "connected")));
    await this.settle();
  }
}

export class Site {
  folder = mkdtempSync(join(tmpdir(), "spacebars-site-"));
  people = [];
  #port = 0;
  #server;

  constructor(browser) {
    this.browser = browser;
  }

  async start(more = {}) {
    const env = { ...process.env, JOURNAL: join(this.folder, "journal"), PORT: this.#port, ...more };
    this.#server = spawn(process.env.SITE ?? built("spacebars-test-site"), { env, stdio: ["ignore", "pipe", "inherit"] });
    this.#port = Number(await once(this.#server.stdout, "data"));
    return this;
  }

  async kill() {
    if (this.#server.kill("SIGKILL")) await once(this.#server, "exit");
  }

  post = (path, fields) => fetch(`http://127.0.0.1:${this.#port}${path}`, { method: "POST", body: new URLSearchParams(fields) });

  /** What the actions have been given, oldest first. */
  journal = () => readFileSync(join(this.folder, "journal"), "utf8").split("\n").slice(0, -1).map((line) => JSON.parse(line));
  given = (wanted) => this.journal().filter(({ key }) => key === wanted).map(({ given }) => given);

  async person(name, path) {
    const line = new Relay(this.#port);
    const page = await (await this.browser.createBrowserContext()).newPage();
    const person = new Person(name, page, line, await line.listen());
    this.people.push(person);
    await page.evaluateOnNewDocument(() =>
      addEventListener("securitypolicyviolation", ({ violatedDirective }) => reportError(new Error(`blocked by ${violatedDirective}`))),
    );
    await page.setViewport({ width: 1000, height: 700 });
    await page.goto(`${person.origin}/away`);
    await person.run((name) => (document.cookie = `who=${name}`), name);
    if (path) await person.open(path);
    return person;
  }

  async close() {
    for (const { page, line } of this.people) {
      await page.browserContext().close();
      line.close();
    }
    await this.kill();
    rmSync(this.folder, { recursive: true });
  }
}
