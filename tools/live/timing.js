// Times a link of the help desk as a swap and as a load, in Chromium. It needs the help desk built.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as rest } from "node:timers/promises";
import { Relay } from "./relay.js";
import { built, launch } from "./rig.js";

const ROUNDS = 21;

const folder = mkdtempSync(join(tmpdir(), "helpdesk-"));
const server = spawn(built("helpdesk"), { env: { ...process.env, HELPDESK_DATA: folder, PORT: 0 }, stdio: ["ignore", "pipe", "inherit"] });
const line = new Relay(Number(/:(\d+)/.exec(await once(server.stdout, "data"))[1]));
const origin = await line.listen();
const browser = await launch();

/** Follows the link to the other of two pages, and gives the milliseconds until that is there and until it is connected. */
const time = async (page, isLoad) => {
  await page.evaluate((isLoad) => {
    const link = document.querySelector(location.pathname === "/tickets" ? "[href='/tickets/new']" : "[href='/tickets']");
    link.toggleAttribute("data-sb-load", isLoad);
    sessionStorage.clear();
    sessionStorage.clicked = Date.now();
    link.click();
  }, isLoad);
  // Asking sooner would take the time that is being measured.
  await rest(500);
  await page.waitForFunction(() => sessionStorage.connected);
  return page.evaluate(() => ["shown", "connected"].map((name) => sessionStorage[name] - sessionStorage.clicked));
};

const median = (all) => all.sort((one, other) => one - other)[all.length >> 1];

try {
  const page = await browser.newPage();
  await browser.setCookie({ name: "user", value: "Ines", domain: "127.0.0.1" });
  await page.evaluateOnNewDocument(() => {
    for (const type of ["DOMContentLoaded", "spacebars:navigated"]) addEventListener(type, () => (sessionStorage.shown = Date.now()));
    addEventListener("spacebars:connection", ({ detail }) => detail === "connected" && (sessionStorage.connected = Date.now()));
  });
  await page.goto(`${origin}/tickets`);
  console.log("| Round trip, ms | Shown, swap | Shown, load | Connected, swap | Connected, load |");
  for (const roundTrip of [0, 50]) {
    line.delay = () => roundTrip / 2;
    const swaps = [];
    const loads = [];
    // The order alternates, so that each kind goes to both pages.
    for (let round = 0; round < ROUNDS; round++) {
      for (const isLoad of round % 2 ? [true, false] : [false, true]) (isLoad ? loads : swaps).push(await time(page, isLoad));
    }
    const cells = [0, 1].flatMap((at) => [swaps, loads].map((all) => median(all.map((times) => times[at]))));
    console.log(`| ${[roundTrip, ...cells].join(" | ")} |`);
  }
} finally {
  await browser.close();
  line.close();
  server.kill("SIGKILL");
  rmSync(folder, { recursive: true });
}
