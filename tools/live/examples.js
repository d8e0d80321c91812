// Uses the help desk in Chromium as two people would, and kills its server in the middle. Then uses the board.
//
// It needs both built. With a folder as its argument, it saves screenshots there.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { built, launch } from "./rig.js";

const folder = mkdtempSync(join(tmpdir(), "helpdesk-"));
let server;
let origin = "http://127.0.0.1:0";

const start = async (program = "helpdesk") => {
  const env = { ...process.env, HELPDESK_DATA: folder, PORT: new URL(origin).port };
  server = spawn(built(program), { env, stdio: ["ignore", "pipe", "inherit"] });
  [origin] = /http\S+/.exec(await once(server.stdout, "data"));
};

const temporaryFiles = () => {
  const open = readdirSync(`/proc/${server.pid}/fd`).flatMap((number) => {
    try {
      return readlinkSync(`/proc/${server.pid}/fd/${number}`);
    } catch {
      return [];
    }
  });
  return open.filter((path) => path.endsWith("(deleted)"));
};

const browser = await launch();
const errors = [];

const find = (page, name, role) => page.locator(`::-p-aria([name="${name}"][role="${role}"])`);
const click = (page, name, role = "button") => find(page, name, role).click();
const text = (page) => page.evaluate(() => document.body.innerText);
const shows = (page, words, wanted = true) =>
  page.waitForFunction((words, wanted) => document.body?.innerText.includes(words) === wanted, { polling: 20 }, words, wanted);
const is = (page, state) => page.waitForSelector(`[data-sb-connection=${state}]`);
const focused = (page) =>
  page.evaluate((element = document.activeElement) => element.getAttribute("aria-label") ?? (element.labels[0] ?? element).innerText.trim());
const picture = (page, name) => process.argv[2] && page.screenshot({ path: join(process.argv[2], `${name}.png`) });
const go = async (page, path) => {
  await page.goto(origin + path);
  await is(page, "connected");
};

const signIn = async (name, path = "/tickets") => {
  const page = await (await browser.createBrowserContext()).newPage();
  page.on("pageerror", (error) => errors.push(error));
  await page.evaluateOnNewDocument(() =>
    addEventListener("securitypolicyviolation", ({ violatedDirective }) => reportError(new Error(`blocked by ${violatedDirective}`))),
  );
  await page.setViewport({ width: 900, height: 680 });
  await page.goto(origin + path);
  await page.evaluate(() => (document.cookie = "by=Bodø"));
  await find(page, "Name", "textbox").fill("n".repeat(61));
  await click(page, "Sign in");
  await shows(page, "The name has more than 60 characters");
  assert.equal(await page.$eval("[name=name][aria-invalid]", (field) => field.value.length), 61);
  await find(page, "Name", "textbox").fill(name);
  await click(page, "Sign in");
  await is(page, "connected");
  return page;
};

const create = async (page, title) => {
  await find(page, "Title", "textbox").fill(title);
  await click(page, "Create ticket");
  await shows(page, "Ticket created");
  await is(page, "connected");
};

const comment = async (page, words) => {
  await find(page, "Comment", "textbox").fill(words);
  await click(page, "Add comment");
  await page.waitForFunction(() => !document.querySelector("main > form textarea").value);
};

const formAndUploads = async (page) => {
  await click(page, "New ticket", "link");
  await page.waitForSelector("[data-sb-connection=connected] [name=title]");
  await find(page, "Description", "textbox").fill("The bilge pump hums, but no water moves.\n".repeat(3));
  const [large, log, huge] = ["pump.bin", "empty <b>.log", "huge.bin"].map((name) => join(folder, name));
  const content = randomBytes(7_000_001);
  [[large, content], [log, ""], [huge, Buffer.alloc(26 << 20)]].forEach((file) => writeFileSync(...file));
  await (await page.$("[type=file]")).uploadFile(huge);
  await click(page, "Create ticket");
  await shows(page, "is larger than 25 MB");
  await shows(page, "The title is required");
  const invalid = () => page.$$eval("[aria-invalid]", (all) => all.map((field) => field.name));
  assert.deepEqual(await invalid(), ["title", "attachments"]);
  await picture(page, "form");
  await find(page, "Title", "textbox").fill("B");
  await shows(page, "The title is required", false);
  assert.deepEqual(await invalid(), ["attachments"]);

  await (await page.$("[type=file]")).uploadFile(large, log);
  await page.evaluate(() => addEventListener("spacebars:progress", () => (sessionStorage.bars = `${sessionStorage.bars ?? ""} ${document.querySelector("progress").value}`)));
  await create(page, "Bilge pump is dry");
  assert.match(await page.evaluate(() => sessionStorage.bars), /^ 0 0\.\d+ .* 1$/);
  assert.match(await text(page), /no water moves[^]*pump\.bin[^]*empty <b>\.log/);
  const stored = await fetch(`${origin}/attachments/1`, { headers: { cookie: "user=x" } });
  assert.ok(content.equals(Buffer.from(await stored.arrayBuffer())));
  assert.deepEqual(temporaryFiles(), []);
  await go(page, "/tickets/1");
  assert.doesNotMatch(await text(page), /Ticket created/);
};

const together = async (ines, omar) => {
  await click(omar, "Bilge pump is dry", "link");
  await shows(ines, "Also viewing: Omar");
  await go(omar, "/tickets/1");
  await comment(omar, "Is the strainer <clear>?");
  await shows(ines, "Is the strainer <clear>?");
  assert.match(await text(ines), /Also viewing: Omar\n/);

  await click(ines, "Edit the title");
  await shows(ines, "Save");
  assert.equal(await focused(ines), "New title");
  await find(ines, "New title", "textbox").fill("Bilge pump runs dry");
  await ines.keyboard.press("Enter");
  await shows(omar, "Bilge pump runs dry");
  await ines.waitForSelector("[aria-label='Edit the title']:focus");
  await click(ines, "Edit the description");
  await shows(ines, "Save");
  await picture(ines, "ticket");
  await ines.keyboard.press("Escape");

  for (const dismiss of [() => ines.keyboard.press("Escape"), () => ines.mouse.click(5, 600)]) {
    await click(ines, "Close ticket");
    await shows(ines, "Close this ticket?");
    assert.equal(await focused(ines), "Close it");
    await ines.keyboard.press("Tab");
    assert.ok(await ines.$("dialog:modal :focus"));
    await ines.click("dialog h2");
    await picture(ines, "modal");
    await dismiss();
    await shows(ines, "Close this ticket?", false);
    assert.equal(await focused(ines), "Close ticket");
  }
  await click(ines, "Close ticket");
  await click(ines, "Close it");
  await shows(ines, "Ticket closed");
  assert.equal(await focused(ines), "Reopen");
  await click(ines, "Reopen");
  await shows(ines, "Ticket reopened");
};

const crash = async (ines, omar) => {
  await find(omar, "Comment", "textbox").fill("Not sent yet");
  await comment(ines, "Acknowledged");
  server.kill("SIGKILL");
  await Promise.all([is(ines, "disconnected"), is(omar, "disconnected")]);
  await start();
  await Promise.all([is(ines, "connected"), is(omar, "connected")]);
  await shows(omar, "Acknowledged");
  await click(omar, "Add comment");
  await shows(ines, "Not sent yet");
  await shows(ines, "Also viewing: Omar");
  await omar.close();
  await shows(ines, "Also viewing", false);
};

const stateInTheUrl = async (page) => {
  for (let number = 2; number <= 12; number++) {
    await go(page, "/tickets/new");
    await create(page, `Leak number ${number}`);
  }
  await go(page, "/tickets");
  await picture(page, "list");
  await page.evaluate(() => (window.isSamePage = true));
  await click(page, "Older", "link");
  await shows(page, "Bilge pump");
  await find(page, "Search", "searchbox").fill("number 7");
  await shows(page, "Leak number 7");
  assert.equal(page.url(), `${origin}/tickets?q=number+7`);
  await page.goBack();
  await shows(page, "Page 2");
  assert.deepEqual(await page.evaluate(() => [document.querySelector("[name=q]").value, window.isSamePage]), ["", true]);
  await page.goForward();
  await shows(page, "Leak number 7");
  const before = await text(page);
  await page.reload();
  assert.equal(await text(page), before);

  await go(page, "/report");
  assert.match(await text(page), /Counting/);
  await click(page, "30 days", "link");
  await shows(page, "Ines\t12\t0");
  await picture(page, "report");
};

/** Scrolls by `way`, and gives the ids of the page's events with the first that starts in view. */
const scrollEvents = (page, way) =>
  page.evaluate((way) => {
    // At the very bottom, a new event that pushes the last row out would have to move the reader.
    scrollBy(0, Math.min(way, Math.max(0, document.documentElement.scrollHeight - innerHeight - scrollY - 200)));
    const rows = [...document.querySelectorAll(".events > li")];
    const anchor = rows.find((row) => row.getBoundingClientRect().top >= 0);
    return { ids: rows.map(({ id }) => Number(id.slice("event-".length))), anchor: anchor.id, top: anchor.getBoundingClientRect().top };
  }, way);

/** Does `work`, after which the reader must be where they were, in an unbroken run of events. */
const keepsPlace = async (page, way, work) => {
  const before = await scrollEvents(page, way);
  await work(before.ids);
  const { ids } = await scrollEvents(page, 0);
  assert.deepEqual(ids, Array.from({ length: 200 }, (_, at) => ids[0] - at));
  const top = await page.$eval(`#${before.anchor}`, (row) => row.getBoundingClientRect().top);
  assert.ok(Math.abs(top - before.top) < 1.5, `${before.anchor} has moved from ${before.top} to ${top}`);
};

const activity = async (ines) => {
  const omar = await signIn("Omar", "/tickets/1");
  await ines.bringToFront();
  await click(ines, "Activity", "link");
  await ines.waitForSelector("[data-sb-connection=connected] #event-100000");
  await comment(omar, "At the top");
  await shows(ines, "At the top");
  assert.equal(await ines.evaluate(() => scrollY), 0);
  await picture(ines, "activity");
  await keepsPlace(ines, 2000, () => comment(omar, "Above the reader").then(() => shows(ines, "Above the reader")));

  const comes = (id) => ines.waitForSelector(`#event-${id}`);
  for (let turn = 0; turn < 6; turn++) await keepsPlace(ines, 1e6, (ids) => comes(ids.at(-1) - 1));
  await comment(omar, "While far away");
  await keepsPlace(ines, 0, async () => {
    server.kill("SIGKILL");
    await is(ines, "disconnected");
    await start();
    await is(ines, "connected");
  });
  while (await ines.$(".newer")) await keepsPlace(ines, -1e6, (ids) => comes(ids[0] + 1));
  await shows(ines, "While far away");

  await go(ines, "/activity?from=260");
  // The top edge is in view, and its answer would push out the rows that are scrolled to.
  await comes(261);
  while (await ines.$(".older")) {
    const { ids } = await scrollEvents(ines, 1e6);
    await ines.waitForFunction((id) => document.getElementById(id) || !document.querySelector(".older"), {}, `event-${ids.at(-1) - 1}`);
  }
  assert.equal((await scrollEvents(ines, 0)).ids.at(-1), 1);
  await click(ines, "Go to the newest", "link");
  await shows(ines, "While far away");
  await ines.waitForFunction(() => !scrollY && !location.search);
  await omar.close();
};

/** Every page follows the one before in the same document, and the notes in the header stay as they are. */
const oneDocument = async (page) => {
  await go(page, "/tickets");
  await page.evaluate(() => (window.notes = document.querySelector(".notes textarea")));
  await page.click(".notes summary");
  await page.type(".notes textarea", "Call the yard");
  const arrives = async (title, words) => {
    await page.waitForFunction((title) => document.title === `${title} · Help desk`, {}, title);
    await shows(page, words);
    assert.ok(await page.evaluate(() => window.notes?.matches("[open] *") && window.notes.isConnected && window.notes.value === "Call the yard"), title);
  };
  await click(page, "Report", "link");
  await arrives("Report", "Ines\t12\t0");
  await picture(page, "notes");
  await click(page, "Activity", "link");
  await arrives("Activity", "While far away");
  await keepsPlace(page, 1e6, (ids) => page.waitForSelector(`#event-${ids.at(-1) - 1}`));
  // Scrolling up to the link would load newer events, and move it again.
  await page.$eval("header a", (link) => link.click());
  await arrives("Tickets", "Leak number 12");
  await find(page, "New ticket", "link").map((link) => link.focus()).wait();
  await page.keyboard.press("Enter");
  await arrives("New ticket", "Description");
  assert.equal(await focused(page), "Title");
  await page.keyboard.type("Rudder creaks\n");
  await arrives("Rudder creaks", "Ticket created");
  await page.type("main > form textarea", "Half a thought");
  await page.evaluate(() => (document.querySelector("header a").href = "/tickets/99"));
  await click(page, "Tickets", "link");
  await arrives("There is no such page", "The link may be wrong");
  await page.goBack();
  await arrives("Rudder creaks", "Comments");
  assert.doesNotMatch(await text(page), /Ticket created/);
  assert.equal(await page.$eval("main > form textarea", (field) => field.value), "Half a thought");
  await click(page, "Add comment");
  await shows(page, "Half a thought");
};

const onATelephone = async () => {
  const page = await signIn("W".repeat(60), "/tickets/new");
  await create(page, "M".repeat(200));
  await comment(page, "x".repeat(200));
  await page.setViewport({ width: 390, height: 680 });
  for (const path of ["/tickets/14", "/tickets", "/report", "/activity"]) {
    await go(page, path);
    await shows(page, "Counting", false);
    await picture(page, `narrow${path.replaceAll("/", "-")}`);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390, path);
  }
  const other = await page.browserContext().newPage();
  for (const path of ["/tickets/99", "/tickets/x", "/nowhere"]) {
    assert.equal((await other.goto(origin + path)).status(), 404);
    assert.match(await text(other), /Tickets[^]*There is no such page/);
  }
  await go(other, "/tickets");
  await click(other, "Sign out");
  await page.bringToFront();
  await shows(page, "Welcome");
  const headers = { "content-type": "application/x-www-form-urlencoded", cookie: "csrf=7" };
  const post = (body) => fetch(`${origin}/?next=//elsewhere.test`, { method: "POST", headers, body, redirect: "manual" });
  const [entered, forged] = [await post("name=x&csrf=7"), await post("name=x&csrf=8")];
  assert.deepEqual([entered.headers.get("location"), forged.status], ["/tickets", 403]);
  assert.match(forged.headers.get("content-security-policy"), /'nonce-[^']+' 'strict-dynamic'.*require-trusted-types-for/);
};

const theBoard = async () => {
  server.kill("SIGKILL");
  await once(server, "exit");
  await start("examples/board");
  const page = await browser.newPage();
  await go(page, "/");
  const count = () => page.$$eval("[aria-label=Task]", (all) => all.length);
  const answered = () => page.waitForSelector("body:not(:has([data-sb-pending]))");
  for (const title of ["Rope\n", "Tar\n"]) {
    await page.type("[name=title]", title);
    await answered();
  }
  const before = await count();
  await page.hover("[aria-label=Remove]");
  for (const clickCount of [1, 2]) {
    await page.mouse.down({ clickCount });
    await page.mouse.up({ clickCount });
    await answered();
  }
  assert.equal(await count(), before - 1);
};

try {
  await start();
  const ines = await signIn("Ines");
  await formAndUploads(ines);
  const omar = await signIn("Omar");
  await together(ines, omar);
  await crash(ines, omar);
  await stateInTheUrl(ines);
  await activity(ines);
  await oneDocument(ines);
  await onATelephone();
  await theBoard();
  assert.deepEqual(errors, []);
  console.log("the examples work");
} finally {
  await browser.close();
  server.kill("SIGKILL");
  rmSync(folder, { recursive: true });
}
