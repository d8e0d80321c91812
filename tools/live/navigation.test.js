// Which pages are swapped in, and that they then act as loaded ones. It needs tests/site built.

import { deepEqual as same, ok } from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as rest } from "node:timers/promises";
import { isFirefox, until } from "./rig.js";
import { begin, browser, click, focused, go, isAt, isSameDocument, onlyChromium, rule, rung, scroll, shows, travel, where } from "./ship.js";
import { differenceFromLoad } from "./trips.js";

rule("a page that is swapped in equals a load of it", "/ship/plain/2", async (ann) => {
  for (const path of ["cabin/1", "cabin/4", "plain/3", "cabin/5", "cabin/7", "plain/404", "cabin/10", "cabin/2"]) {
    await go(ann, `/ship/${path}`);
    same([await where(ann), await differenceFromLoad(ann)], [`/ship/${path}`, undefined]);
    same(await ann.has("[data-sb-connection]"), path.startsWith("cabin"));
    ok(await ann.run(() => document.querySelector("meta[name=nonce]").content === document.querySelector("script").nonce));
  }
  ok(await isSameDocument(ann));
});

rule("no frame shows a page without its style sheets, or with the next page's", "/ship/cabin/2", async (ann) => {
  await ann.run(() => {
    window.frames_ = new Set();
    const note = () => window.frames_.add(`${document.title} ${getComputedStyle(document.querySelector("h1")).color}`);
    const look = () => (note(), requestAnimationFrame(look));
    look();
    addEventListener("spacebars:navigated", note);
  });
  for (const number of [1, 3, 10, 2]) await go(ann, `/ship/cabin/${number}`).then(() => rest(300));
  same(await ann.run(() => [...window.frames_]), ["Cabin 2 rgb(0, 0, 0)", "Cabin 1 rgb(1, 0, 0)", "Cabin 3 rgb(3, 0, 0)", "Cabin 10 rgb(10, 0, 0)"]);
  same(await ann.page.$$eval("[rel=stylesheet]", (all) => all.length), 1);
});

rule("scripts run once, and what they have added to the head stays", "/ship/cabin/20", async (ann) => {
  await go(ann, "/ship/plain/22");
  const look = () => [window.runs, !!window.isFirst, document.documentElement.className, getComputedStyle(document.querySelector("h1")).fontStyle];
  same(await ann.run(look), [1, true, "dark deck-22", "italic"]);
  // One has other scripts, and one has a script in its body.
  for (const [number, runs] of [[24, null], [2, null], [8, 1], [2, null]]) {
    await ann.run(() => (window.isFirst = true));
    await go(ann, `/ship/cabin/${number}`);
    same(await ann.run(() => [window.runs ?? null, !!window.isFirst]), [runs, false]);
  }
});

rule("raw HTML never gets the document's nonce", "/ship/cabin/2", async (ann) => {
  const style = "#who { color: rgb(9, 9, 9) }";
  const attempts = [
    (nonce) => `<style nonce="${nonce}">${style}</style>`,
    () => `<style>${style}</style><script>window.runs = 1</script>`,
    () => "<link rel=stylesheet href=/ship/sheet/9 ",
    () => "<i title='",
    () => "<textarea>",
  ];
  for (const attempt of attempts) {
    await begin(ann, "/ship/plain/2?raw=");
    const nonce = await ann.run(() => document.querySelector("script").nonce);
    await go(ann, `/ship/plain/4?raw=${encodeURIComponent(attempt(nonce))}`);
    const found = await ann.run((nonce) => {
      const holders = [...document.querySelectorAll("main link,main style")].filter((element) => element.nonce === nonce && !element.textContent.startsWith("#end"));
      return [getComputedStyle(document.querySelector("#who")).color, window.runs ?? 0, !!window.isFirst && (holders.length > 0 || document.body.innerHTML.includes(nonce))];
    }, nonce);
    same(found, ["rgb(0, 0, 0)", 0, false], attempt(""));
  }
  ann.errors = ann.errors.filter((error) => !/blocked by|Content-Security-Policy/.test(error));
});

rule("other security headers make a load, whose handler runs once and which shows the flash", "/ship/cabin/2", async (ann, site) => {
  const headers = ["content-security-policy:img-src 'self' data:", "referrer-policy:no-referrer", "permissions-policy:camera=()"];
  for (const header of headers) {
    await begin(ann, "/ship/cabin/2");
    await click(ann, `/ship/go?flash=Hello&to=${encodeURIComponent(`/ship/plain/4?header=${encodeURIComponent(header)}`)}`);
    await shows(ann, "Cabin 4");
    same([await isSameDocument(ann), await ann.value("#flash")], [false, "Hello"]);
    await ann.run(() => (window.isFirst = true));
    await go(ann, "/ship/cabin/2");
    same([await isSameDocument(ann), await ann.value("#flash")], [false, ""]);
  }
  same([site.given("plain").length, site.given("go").length], [3, 3]);
});

rule("another release is loaded, by a link and by Back", "/ship/cabin/1", async (ann, site) => {
  await go(ann, "/ship/plain/2");
  await go(ann, "/ship/plain/3");
  await site.kill();
  await site.start({ RELEASE: "2" });
  await travel(ann, -1, "Cabin 2");
  ok(!(await isSameDocument(ann)));
  await travel(ann, -1, "Cabin 1");
  await travel(ann, 2, "Cabin 3");
  await ann.run(() => (window.isFirst = true));
  await site.kill();
  await site.start({ RELEASE: "3" });
  await go(ann, "/ship/cabin/4");
  ok(!(await isSameDocument(ann)));
});

rule("a download and an empty answer leave the page alive, and their handlers run once", "/ship/cabin/1", async (ann, site) => {
  const session = await browser.target().createCDPSession();
  await session.send("Browser.setDownloadBehavior", { behavior: "allow", downloadPath: site.folder, browserContextId: ann.page.browserContext().id });
  await click(ann, "/ship/other/download");
  await until(() => existsSync(join(site.folder, "log.txt")) && readFileSync(join(site.folder, "log.txt"), "utf8") === "Log");
  await click(ann, "/ship/other/nothing");
  await rest(300);
  await ann.page.click("#ring");
  await ann.settle();
  same([await where(ann), await rung(ann), await ann.has("[data-sb-loading]")], ["/ship/cabin/1", "Rung 1", false]);
  await click(ann, "/ship/other/text");
  await until(async () => (await ann.value("body")) === "Text");
  same(site.given("other"), ["download", "nothing", "text"]);
}, onlyChromium);

rule("a redirect keeps or gives a fragment, runs once, and may leave the site", "/ship/cabin/1", async (ann, site) => {
  for (const href of ["/ship/go?to=/ship/cabin/2%23end", "/ship/go?to=/ship/cabin/2#end"]) {
    await go(ann, "/ship/cabin/3");
    await click(ann, href);
    await shows(ann, "Cabin 2");
    same([await where(ann), await focused(ann), await ann.has("#end:target")], ["/ship/cabin/2#end", "end", true]);
    ok(await ann.run(() => scrollY > 1000));
  }
  await travel(ann, -1, "Cabin 3");
  await click(ann, "/ship/go?to=javascript:window.runs=1");
  await until(async () => (await ann.notices()).includes("failed"));
  same(await ann.run(() => [window.runs ?? 0, window.isFirst]), [0, true]);
  const elsewhere = (await site.person("bob")).origin;
  await click(ann, `/ship/go?to=${elsewhere}/away`);
  await shows(ann, "Away");
  same([ann.page.url(), site.given("go").length], [`${elsewhere}/away`, 4]);
});

rule("some links are left to the browser, and a binding takes its link's click", "/ship/cabin/1", async (ann, site) => {
  await ann.run(() => {
    window.trips = 0;
    addEventListener("spacebars:navigate", () => window.trips++);
  });
  await click(ann, "#end");
  same([await where(ann), await ann.has("#end:target")], ["/ship/cabin/1#end", true]);
  for (const selector of ["#bound", "#bound-here"]) await ann.page.click(selector).then(() => ann.settle());
  same([await where(ann), site.given("ring")], ["/ship/cabin/1#end", ["1", "1"]]);
  await click(ann, "/ship/plain/2", { target: "_blank" });
  await until(() => site.given("plain").length === 1);
  await ann.page.bringToFront();
  await ann.page.keyboard.down("Control");
  await click(ann, "/ship/plain/2");
  await ann.page.keyboard.up("Control");
  await until(() => site.given("plain").length === 2);
  await ann.page.bringToFront();
  same(await ann.run(() => window.trips), 0);
  await click(ann, "/ship/cabin/2", { "data-sb-load": "" });
  await shows(ann, "Cabin 2");
  ok(!(await isSameDocument(ann)));
  await ann.run(() => ((window.isFirst = true), addEventListener("spacebars:navigate", (event) => event.preventDefault())));
  await go(ann, "/ship/cabin/3");
  ok(!(await isSameDocument(ann)));
});

rule("an action's redirect is a swap, and shows its flash once", "/ship/cabin/1", async (ann) => {
  for (const [path, heading] of [["cabin/2", "Cabin 2"], ["cabin/2", "Cabin 2"], ["plain/3", "Cabin 3"]]) {
    await ann.fill("#target", `/ship/${path}\n`);
    await until(async () => !(await ann.value("#target")));
    await shows(ann, heading);
    same(await ann.value("#flash"), "Moved");
  }
  await travel(ann, -1, "Cabin 2");
  same([await ann.value("#flash"), await ann.value("#target"), await isSameDocument(ann)], ["", "", true]);
  await travel(ann, -1, "Cabin 1");
});

rule("nothing of one visitor is kept for the next", "/ship/cabin/1", async (ann) => {
  const changes = [
    () => ann.page.click("#become"),
    () => click(ann, "/ship/go?who=bob&to=/ship/cabin/2"),
    // As another tab would.
    () => ann.page.browserContext().setCookie({ name: "who", value: "bob", domain: "127.0.0.1" }).then(() => click(ann, "/ship/cabin/2")),
  ];
  for (const change of changes) {
    await ann.page.browserContext().setCookie({ name: "who", value: "ann", domain: "127.0.0.1" });
    await begin(ann, "/ship/cabin/1");
    await ann.fill("#memo", "secret");
    await ann.fill("#draft", "secret");
    await change();
    await shows(ann, "Cabin 2");
    same([await ann.value("#who"), await ann.value("#memo")], ["bob", ""]);
  }
  await travel(ann, -1, "Cabin 1");
  same(await ann.value("#draft"), "");
});

rule("pages that are not live keep nothing for the next visitor either", "/ship/cabin/1", async (ann) => {
  const become = (value) => ann.page.browserContext().setCookie({ name: "who", value, domain: "127.0.0.1" });
  const link = (who) => `plain/2?header=${encodeURIComponent(`set-cookie:who=${who}; Path=/`)}`;
  for (const [first, next, who] of [["plain", "plain/2", "bob"], ["plain", "cabin/2", "bob"], ["cabin", "plain/2", "bob"], ["cabin", link("bob"), "ann"]]) {
    await become("ann");
    await begin(ann, `/ship/${first}/1`);
    await ann.fill("#memo", "secret");
    await ann.fill("#draft", "secret");
    await become(who);
    await go(ann, `/ship/${next}`);
    same([first, next, await ann.value("#memo")], [first, next, ""]);
    await travel(ann, -1, "Cabin 1");
    same([await ann.value("#who"), await ann.value("#draft")], ["bob", ""]);
  }
});

rule("Back revives nothing of a visitor who has signed out", "/ship/plain/1", async (ann) => {
  await ann.fill("#memo", "secret");
  await ann.fill("#draft", "secret");
  await go(ann, "/ship/cabin/3");
  await ann.page.click("#become");
  await shows(ann, "Cabin 2");
  for (const heading of ["Cabin 3", "Cabin 1"]) {
    await travel(ann, -1, heading);
    await until(async () => (await ann.value("#who")) === "bob");
    await shows(ann, heading);
    same([await ann.value("#memo"), await ann.value("#draft"), await ann.notices()], ["", "", []]);
  }
});

rule("Back and Forward restore the scroll, also across queries, reloads and other documents", "/ship/cabin/4", async (ann) => {
  await scroll(ann, 2500);
  await go(ann, "/ship/plain/1");
  await isAt(ann, 0);
  await scroll(ann, 300);
  await go(ann, "/ship/cabin/3");
  await scroll(ann, 1900);
  await click(ann, "?page=1");
  await shows(ann, "Cabin 3, page 1");
  await scroll(ann, 700);
  await go(ann, "/ship/cabin/2");
  const entries = [["Cabin 4", 2500], ["Cabin 1", 300], ["Cabin 3, page 0", 1900], ["Cabin 3, page 1", 700], ["Cabin 2", 0]];
  let at = 4;
  const visit = async (...places) => {
    for (const place of places) {
      await travel(ann, place - at, entries[place][0]);
      await isAt(ann, entries[(at = place)][1]);
    }
  };
  await visit(3, 2, 1, 0, 3, 4, 2);
  ok(await isSameDocument(ann));
  await ann.page.reload();
  await shows(ann, "Cabin 3");
  await isAt(ann, 1900);
  await visit(0, 3, 4);
  await click(ann, "/away");
  await shows(ann, "Away");
  entries[(at = 5)] = ["Away", 0];
  await visit(4, 5, 1, 0);
  await ann.page.click("#ring");
  await until(async () => (await rung(ann)) === "Rung 1");
});

rule("the focus moves as on a load, and the title is announced", "/ship/cabin/1", async (ann) => {
  await ann.page.focus("#to-2");
  await ann.press("Enter");
  await shows(ann, "Cabin 2");
  same([await focused(ann), await ann.value("[aria-live]")], ["h1", "Cabin 2"]);
  if (!isFirefox) {
    const { nodes } = await (await ann.page.createCDPSession()).send("Accessibility.getFullAXTree");
    const region = nodes.find(({ properties }) => properties?.some(({ name, value }) => name === "live" && value.value === "assertive"));
    same(nodes.find(({ nodeId }) => nodeId === region.childIds[0]).name.value, "Cabin 2");
  }
  for (const kind of ["cabin", "plain"]) {
    await go(ann, "/ship/cabin/1");
    await go(ann, `/ship/${kind}/6`);
    same([kind, await focused(ann), await isSameDocument(ann)], [kind, "first", true]);
  }
});
