// Each rule of navigation without a load, with real keys and clicks. It needs tests/site built.

import { deepEqual as same, match, ok } from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as rest } from "node:timers/promises";
import { Site, isFirefox, launch, until } from "./rig.js";
import { differenceFromLoad } from "./trips.js";

const browser = await launch();
after(() => browser.close());

/** Runs `body` with one person on the page at `path`, of a new server. */
const rule = (name, path, body, options = {}) =>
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

const onlyChromium = { skip: isFirefox };

/** Loads `path`, and marks its document. */
const begin = async (person, path) => {
  await person.page.goto(person.origin + path);
  if (!path.includes("plain")) await person.is("connected");
  await person.run(() => (window.isFirst = true));
};

const isSameDocument = (person) => person.run(() => !!window.isFirst);
const where = (person) => person.run(() => location.pathname + location.search + location.hash);
const rung = (person) => person.page.$eval("#ring", (ring) => ring.textContent);
const focused = (person) => person.run(() => document.activeElement.id || document.activeElement.localName);

/** Waits until the page with this heading is there, and connected if it is live. */
const shows = (person, heading) =>
  until(() => person.run((heading) => {
    const { sbConnection = "connected", sbLoading } = document.documentElement.dataset;
    return document.readyState === "complete" && document.querySelector("h1").textContent.startsWith(heading) && sbConnection === "connected" && sbLoading === undefined;
  }, heading));

/** Clicks a new link to `href`. */
const click = async (person, href, attributes = {}, options = {}) => {
  await person.run((attributes) => {
    document.querySelector("#made")?.remove();
    const link = Object.assign(document.createElement("a"), { id: "made", textContent: "Made" });
    Object.assign(link.style, { position: "fixed", top: 0, right: 0 });
    for (const [name, value] of Object.entries(attributes)) link.setAttribute(name, value);
    document.body.append(link);
  }, { href, ...attributes });
  await person.page.click("#made", options);
};

const go = async (person, href) => {
  await click(person, href);
  await shows(person, `Cabin ${/\d+/.exec(href)}`);
};

const travel = async (person, steps, heading) => {
  await person.run((steps) => history.go(steps), steps);
  await shows(person, heading);
};

const scroll = async (person, top) => {
  await person.run((top) => scrollTo(0, top), top);
  await rest(100);
};

const isAt = (person, top) =>
  until(async () => (same([await where(person), await person.run(() => Math.round(scrollY))], [await where(person), top]), true), 3000);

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
  const headers = ["content-security-policy:img-src data:", "referrer-policy:no-referrer", "permissions-policy:camera=()"];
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
  if (!isFirefox) match(JSON.stringify(await ann.page.accessibility.snapshot({ interestingOnly: false })), /"live":"assertive"|"name":"Cabin 2","children":\[\{"role":"InlineTextBox"/);
  for (const kind of ["cabin", "plain"]) {
    await go(ann, "/ship/cabin/1");
    await go(ann, `/ship/${kind}/6`);
    same([kind, await focused(ann), await isSameDocument(ann)], [kind, "first", true]);
  }
});

rule("a kept part keeps its state, shows the new page's values, and is bound to its view", "/ship/cabin/2", async (ann, site) => {
  await ann.fill("#memo", "milk");
  await ann.fill("[aria-label=mid]", "in mid");
  await ann.page.click(".menu summary");
  await ann.page.click("#ring");
  await ann.settle();
  await ann.run(async () => {
    const $ = (selector) => document.querySelector(selector);
    $("#list").scrollTop = 33;
    $("header").classList.add("mine");
    $("#widget").append("drawn");
    $("iframe").contentWindow.isFirst = true;
    $("audio").onpause = $("audio").onemptied = () => reportError(new Error("the sound has stopped"));
    await $("audio").play();
  });
  for (const [kind, number] of [["cabin", 1], ["cabin", 4], ["plain", 4], ["plain", 3], ["cabin", 3], ["cabin", 5]]) {
    await ann.page.click(`#${kind === "cabin" ? "to" : kind}-${number}`);
    await until(async () => (await where(ann)) === `/ship/${kind}/${number}`);
    await shows(ann, `Cabin ${number}`);
    const state = await ann.run(() => {
      const $ = (selector) => document.querySelector(selector);
      const open = [...document.querySelectorAll("details[open]")].map(({ textContent }) => textContent);
      const hasFrame = $("iframe").contentWindow.isFirst || !("moveBefore" in document.body);
      return [$("#memo").value, $("[aria-label=mid]").value, open, $("#list").scrollTop, $("header").className, $("#widget").textContent, hasFrame, $("audio").paused];
    });
    same(state, ["milk", "in mid", [`MenuOf cabin ${number}`], 33, `mine of-${number}`, "0drawn", true, false]);
    same([await ann.value("#where"), await rung(ann), await ann.value("#label")], [`${number}`, "Rung 0", site.given(`label${number}`).join()]);
    if (kind === "plain") continue;
    await ann.fill("#label", `for ${number}`);
    await ann.page.click("#ring");
    await ann.settle();
    same([site.given("ring").at(-1), site.given(`label${number}`), await rung(ann)], [`${number}`, [`for ${number}`], "Rung 1"]);
  }
  await go(ann, "/ship/cabin/1");
  same([await ann.value("#label"), site.given("ring").length], ["for 1", 5]);
});

rule("a kept form keeps its draft, and tells each view of it", "/ship/cabin/1", async (ann, site) => {
  await ann.fill("#reply", "so far");
  await ann.page.select("#deck", "5");
  await ann.page.type("#pad", "!");
  const pad = await ann.value("#pad");
  await ann.settle();
  for (const path of ["cabin/2", "plain/3", "cabin/4"]) {
    await go(ann, `/ship/${path}`);
    if (path.startsWith("cabin")) await until(async () => (await ann.value("output")) === "so far");
    same([await ann.value("#reply"), await ann.value("#deck"), await ann.value("#pad"), await ann.notices()], ["so far", "5", pad, []]);
  }
  await ann.page.type("#reply", "\n");
  await until(() => site.given("post").join() === "so far 0");
});

rule("a streamed page is swapped in whole, and can be swapped out", "/ship/cabin/1", async (ann) => {
  await click(ann, "/ship/tide");
  await shows(ann, "Tide 3");
  ok(await isSameDocument(ann));
  await ann.page.reload();
  await shows(ann, "Tide 3");
  await ann.run(() => (window.isFirst = true));
  await go(ann, "/ship/cabin/2");
  ok(await isSameDocument(ann));
});

rule("presence follows the page, with no ghost", "/ship/cabin/1", async (ann, site) => {
  const bob = await site.person("bob", "/ship/cabin/2");
  const sees = (list) => until(async () => (await bob.value("#aboard")).split(", ").sort().join() === list, 5000);
  for (const number of [3, 4, 5]) await go(ann, `/ship/cabin/${number}`).then(() => sees(`ann in ${number},bob in 2`));
  await go(ann, "/ship/plain/1");
  await sees("bob in 2");
  await travel(ann, -1, "Cabin 5");
  await sees("ann in 5,bob in 2");
});

rule("a page that follows a channel takes part, and its stream ends with it", "/ship/cabin/1", async (ann) => {
  await ann.run(() => {
    const plain = window.fetch;
    window.streams = [];
    window.fetch = (url, options) => (`${url}`.includes("spacebars-events") && window.streams.push(options.signal), plain(url, options));
  });
  for (let round = 0; round < 6; round++) {
    await click(ann, "/ship/clock");
    await shows(ann, "Clock");
    const ticks = await ann.value("output");
    await until(async () => (await ann.value("output")) !== ticks);
    await go(ann, "/ship/plain/1");
  }
  await rest(500);
  same([await ann.run(() => window.streams.map(({ aborted }) => aborted)), await ann.has("[data-sb-connection]")], [Array(6).fill(true), false]);
});

rule("an edit and an upload arrive before their page goes", "/ship/cabin/1", async (ann, site) => {
  ann.line.delay = () => 20;
  const file = join(site.folder, "cargo");
  writeFileSync(file, Buffer.alloc(3_000_000));
  await (await ann.page.$("#file")).uploadFile(file);
  await ann.fill("#draft", "cargo\n");
  await ann.fill("#note", "late");
  await go(ann, "/ship/cabin/2");
  same([site.given("post"), site.given("note1"), site.given("note2"), await ann.value("#note")], [["cargo 3000000"], ["late"], [], ""]);
  // What is typed while the next page comes is sent too.
  await click(ann, "/ship/plain/3?slow");
  await until(() => site.given("plain").length);
  await rest(1200);
  await ann.page.$eval("#note", (field) => ((field.value = "later"), field.dispatchEvent(new Event("input", { bubbles: true }))));
  await shows(ann, "Cabin 3");
  same(site.given("note2"), ["later"]);
});

rule("a link waits for an edit that was made offline, unless it is clicked again", "/ship/cabin/1", async (ann, site) => {
  await ann.goOffline();
  await ann.fill("#note", "offline");
  await ann.page.click("#to-2");
  await rest(300);
  ok(await ann.has("[data-sb-loading] #to-2[data-sb-pending]"));
  await ann.goOnline();
  await shows(ann, "Cabin 2");
  same([site.given("note1"), site.given("note2")], [["offline"], []]);

  // Only sockets fail.
  await ann.run(() => ([window.Real, window.WebSocket] = [WebSocket, class { close() {} }]));
  await ann.goOffline();
  ann.line.mend();
  await ann.fill("#note", "stranded");
  await ann.page.click("#plain-3");
  await rest(700);
  same(await where(ann), "/ship/cabin/2");
  await ann.page.click("#plain-3");
  await shows(ann, "Cabin 3");
  same(await ann.notices(), []);
  await ann.run(() => void (window.WebSocket = window.Real));
  await travel(ann, -1, "Cabin 2");
  await ann.settle();
  same(await ann.value("#note"), "stranded");
  ok(site.given("note2").join() === "stranded" || (await ann.has("#note[data-sb-unsent]")));
});

rule("an edit in a kept field is never saved to the next page", "/ship/cabin/1", async (ann, site) => {
  // The link is followed while the field has the focus.
  await ann.fill("#label", "typed");
  await ann.page.$eval("#to-2", (link) => link.click());
  await shows(ann, "Cabin 2");
  await ann.leaveField();
  same([site.given("label1"), await ann.value("#label")], [["typed"], ""]);

  await ann.run(() => ([window.Real, window.WebSocket] = [WebSocket, class { close() {} }]));
  await ann.goOffline();
  ann.line.mend();
  await ann.fill("#label", "stranded");
  await ann.page.click("#to-3");
  await rest(700);
  await ann.run(() => addEventListener("spacebars:navigate", () => (window.WebSocket = window.Real)));
  await ann.page.click("#to-3");
  await shows(ann, "Cabin 3");
  await ann.settle();
  same([site.given("label3"), await ann.value("#label"), await ann.notices()], [[], "", []]);
  await travel(ann, -1, "Cabin 2");
  same(await ann.value("#label"), "stranded");
});

rule("a draft stays with its entry of the history", "/ship/cabin/1", async (ann, site) => {
  await ann.fill("#draft", "for one");
  await go(ann, "/ship/plain/2");
  same(await ann.value("#draft"), "");
  await ann.fill("#draft", "for two");
  await go(ann, "/ship/cabin/3");
  same(await ann.value("#draft"), "");
  for (const [steps, heading, text] of [[-1, "Cabin 2", "for two"], [-1, "Cabin 1", "for one"], [2, "Cabin 3", ""], [-2, "Cabin 1", "for one"]]) {
    await travel(ann, steps, heading);
    same([await ann.value("#draft"), await ann.notices()], [text, []]);
  }
  await ann.page.click("#post");
  await ann.settle();
  await travel(ann, 1, "Cabin 2");
  await travel(ann, -1, "Cabin 1");
  same([await ann.value("#draft"), site.given("post")], ["", ["for one 0"]]);
});

rule("a slow page shows that it is loading, and the last choice wins", "/ship/cabin/1", async (ann) => {
  await go(ann, "/ship/cabin/2");
  const choices = [[() => ann.page.click("#to-4"), "Cabin 4"], [() => ann.page.click("#next"), "Cabin 4, page 1"], [() => ann.run(() => history.go(-2)), "Cabin 2"], [() => click(ann, "#end"), "Cabin 2"]];
  for (const [choose, heading] of choices) {
    await click(ann, "/ship/plain/3?slow");
    await until(() => ann.run(() => parseFloat(getComputedStyle(document.documentElement, "::before").width) > 0));
    ok(await ann.has("#made[data-sb-pending]"));
    await choose();
    await rest(1600);
    await shows(ann, heading);
    same(await ann.has("[data-sb-pending]"), false);
  }
});

rule("the old page works until Back's page has come", "/ship/plain/3?slow", async (ann, site) => {
  await go(ann, "/ship/cabin/2");
  await ann.run(() => history.back());
  await until(() => ann.has("[data-sb-loading]"));
  await ann.run(() => dispatchEvent(new Event("offline")));
  await ann.goOnline();
  await ann.page.click("#ring");
  await shows(ann, "Cabin 3");
  same([site.given("ring"), await isSameDocument(ann)], [["2"], true]);
});

rule("without a network the page stays and says so", "/ship/cabin/1", async (ann) => {
  await ann.fill("#draft", "mine");
  await ann.goOffline();
  await ann.page.click("#to-2");
  await until(async () => (await ann.notices()).includes("failed"));
  same([await where(ann), await ann.value("#draft"), await ann.has("[data-sb-loading]")], ["/ship/cabin/1", "mine", false]);
  await ann.goOnline();
  await go(ann, "/ship/cabin/2");
  same(await ann.notices(), []);
});

rule("a popover, a details and a dialog stay open through a patch", "/ship/cabin/1", async (ann) => {
  await ann.page.click(".menu summary");
  await ann.run(() => document.querySelector("dialog").showModal());
  await ann.page.click("#open");
  await ann.press("F2");
  await until(async () => (await ann.value("#tip")) === "1");
  ok(await ann.has("body:has(:modal #tip:popover-open) .menu[open]"));
});

rule("nothing piles up over 200 swaps", "/ship/cabin/2", async (ann, site) => {
  await ann.run(() => {
    window.told = { added: 0, removed: 0 };
    window.spacebars.hook("log", { added: () => window.told.added++, removed: () => window.told.removed++ });
  });
  const session = await ann.page.createCDPSession();
  const swap = async (times) => {
    await ann.run(async (times) => {
      const next = (type, holds = () => true) => new Promise((resolve) => addEventListener(type, function hear(event) {
        if (holds(event)) resolve(removeEventListener(type, hear));
      }));
      for (let count = 0; count < times; count++) {
        const id = ["to-4", "plain-2", "plain-4", "to-2"][count % 4];
        const arrived = id.startsWith("to") ? next("spacebars:connection", ({ detail }) => detail === "connected") : next("spacebars:navigated");
        document.getElementById(id).click();
        await arrived;
      }
    }, times);
    await rest(1000);
    for (let round = 0; round < 3; round++) await session.send("HeapProfiler.collectGarbage");
    return session.send("Memory.getDOMCounters");
  };
  const before = await swap(8);
  const later = await swap(200);
  ok(Object.keys(before).every((name) => later[name] <= before[name] * 1.2), JSON.stringify([before, later]));
  await ann.press("F2");
  await ann.settle();
  same([await ann.run(() => window.told), site.given("ring"), await ann.value("#aboard")], [{ added: 210, removed: 208 }, ["0"], "ann in 2"]);
}, onlyChromium);
