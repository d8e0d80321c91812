// Streamed pages in a real browser and through a real nginx, and the examples of parts. It needs tests/site and those examples built.

import { deepEqual as same, match, ok, rejects } from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { text as textOf } from "node:stream/consumers";
import { after, test } from "node:test";
import { Site, built, launch, until } from "./rig.js";

const browser = await launch();
after(() => browser.close());

/** Runs `body` with one person, and with what gives the last page its values. */
const rule = (name, body) =>
  test(name, { timeout: 90_000 }, async () => {
    const site = await new Site(browser).start();
    try {
      const give = async (words) => Number(await (await site.post("/late", words)).text());
      await body(await site.person("Ines"), give, site);
      same(site.people.flatMap(({ errors }) => errors), []);
    } finally {
      await site.close();
    }
  });

/** Starts to load `path`, and waits until the page shows. */
const begin = async (person, path) => {
  await person.run((path) => void location.assign(path), path);
  await until(() => person.has("#parts p"));
};

const texts = (person, selector) => person.page.$$eval(selector, (all) => all.map((element) => element.textContent));
const shows = (person, selector, wanted) => until(async () => (await texts(person, selector)).join() === wanted);

for (const [policy, path] of [["a nonce", "/late"], ["default-src 'self'", "/late/self"]]) {
  rule(`under ${policy}, parts fill in as they come, and the page ends as one that came in order`, async (ines, give) => {
    const words = { quick: "<quick>", slow: "slow", last: "last", inner: "inner" };
    await begin(ines, path);
    await ines.page.type("#typed", "kept");
    same(await texts(ines, "td"), ["first", "wait", "wait"]);
    await give({ quick: words.quick });
    await shows(ines, "li, option:not([label]), p", "first,<quick>,last,first,<quick>,last,<quick>,a <quick> wait z");
    same(await texts(ines, "td"), ["first", "wait", "wait"]);
    await give({ slow: words.slow });
    await shows(ines, "td", "first,slow,2,slow,slow");
    await give({ last: words.last });
    await shows(ines, "svg", "last");
    await give({ inner: words.inner });
    await until(() => ines.run(() => document.readyState === "complete"));
    same(await ines.value("#typed"), "kept");
    same(await ines.run(() => [...new FormData(document.forms[0]).values()]), ["a", "later"]);
    await until(() => ines.run(() => `${window.ran}` === "first,second"));
    // Each request has its own nonce.
    const markup = () => document.body.innerHTML.trim().replaceAll(/nonce="[^"]*"/g, "");
    const streamed = await ines.run(markup);

    const inOrder = ines.run(async (path) => (await fetch(path)).text(), path);
    await until(async () => (await give({})) === 4);
    await give(words);
    const other = await browser.newPage();
    await other.setContent(await inOrder);
    same(streamed, await other.evaluate(markup));
    await other.close();
  });
}

rule("a visitor who leaves cancels the futures", async (ines, give) => {
  await begin(ines, "/late");
  same(await give({}), 4);
  await ines.page.goto("about:blank");
  await until(async () => (await give({})) === 0);
});

rule("nginx passes the first bytes on before a value has come, and passes a failure on", async (_, give, site) => {
  const socketPath = join(site.folder, "nginx.sock");
  const { origin } = new URL((await site.post("/late", {})).url);
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${site.folder};`);
  const server = `server { listen unix:${socketPath}; location / { proxy_pass ${origin}; proxy_http_version 1.1; } }`;
  const settings = join(site.folder, "nginx.conf");
  writeFileSync(settings, `daemon off; master_process off; pid nginx.pid; events {} http { access_log off; ${folders.join(" ")} ${server} }`);
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const nginx = spawn("nginx", ["-p", site.folder, "-c", settings, "-e", "error.log"], { env, stdio: "inherit" });
  try {
    const ask = async () => {
      const [response] = await until(() => once(get({ socketPath, path: "/late", headers: { "sec-fetch-dest": "document" } }), "response"));
      await once(response, "readable");
      match(String(response.read()), /^<!DOCTYPE html>/);
      same(await give({}), 4);
      return response;
    };
    const whole = await ask();
    await give({ slow: "slow", quick: "quick", inner: "inner", last: "last" });
    match(await textOf(whole), /<b>inner<\/b>.*<\/html>/s);
    const failed = await ask();
    await give({ last: "" });
    await rejects(textOf(failed), /aborted/);
  } finally {
    nginx.kill();
    await once(nginx, "exit");
  }
});

/** Runs `body` with a new page, and the address of an example. */
const example = (name, body) =>
  test(`the example ${name}`, { timeout: 90_000 }, async () => {
    const server = spawn(built(`examples/${name}`), { env: { ...process.env, PORT: 0 }, stdio: ["ignore", "pipe", "inherit"] });
    try {
      await body(await browser.newPage(), /http\S+/.exec(await once(server.stdout, "data"))[0]);
    } finally {
      server.kill();
    }
  });

example("streaming", async (page, origin) => {
  await page.evaluateOnNewDocument(() => {
    window.removed = [];
    const note = (changes) => changes.forEach(({ removedNodes }) => removedNodes.forEach((node) => window.removed.push(node.textContent)));
    new MutationObserver(note).observe(document, { childList: true, subtree: true });
  });
  await page.goto(origin);
  same(await page.evaluate(() => window.removed.filter((text) => text.endsWith("…"))), ["measuring…", "Looking for arrivals…"]);
  match(await page.evaluate(() => document.body.innerText), /Tern\s3\s+Skua\s7\s+Wind: 11 m\/s/);
});

example("htmx", async (page, origin) => {
  await page.goto(origin);
  await page.type("input", "ø");
  await shows({ page }, "#count, li", "2 found,Bodø,Tromsø");
  ok(await page.$("form"));
});
