// Each rule of a live page, with real keys and clicks. It needs tests/site built.

import { deepEqual as same, ok } from "node:assert/strict";
import { utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as rest } from "node:timers/promises";
import { Site, isFirefox, launch, until } from "./rig.js";

const browser = await launch();
after(() => browser.close());

/** Runs `body` with one person on the page at `path`, of a new server. */
const rule = (name, path, body, options = {}) =>
  test(name, { timeout: 90_000, ...options }, async () => {
    const site = await new Site(browser).start();
    try {
      await body(await site.person("ann", path), site);
      same(site.people.flatMap(({ errors }) => errors), []);
    } finally {
      await site.close();
    }
  });

const onlyChromium = { skip: isFirefox };

const change = async (person, selector, text) => {
  await person.fill(selector, text);
  await person.leaveField();
};

const restart = async (person, site, more) => {
  await site.kill();
  await person.is("disconnected");
  await site.start(more);
  await person.goOnline();
};

rule("a change sends what was typed, whatever patch came meanwhile", "/desk", async (ann, site) => {
  const bob = await site.person("bob", "/desk");
  await ann.fill("#title", "mine");
  await change(bob, "#title", "theirs");
  await until(async () => (await ann.value("output")).includes("theirs"));
  await ann.press("Enter");
  await ann.settle();
  same([site.given("title"), await ann.value("#title")], [["theirs", "mine"], "mine"]);
}, onlyChromium);

rule("an edit that is undone gives way to the server", "/desk", async (ann, site) => {
  await ann.fill("#title", "x");
  await change(await site.person("bob", "/desk"), "#title", "theirs");
  await until(async () => (await ann.value("output")).includes("theirs"));
  await ann.press("Backspace");
  await ann.leaveField();
  await until(async () => (await ann.value("#title")) === "theirs");
}, onlyChromium);

rule("a value that is clamped, trimmed or ignored shows as the server has it", "/desk", async (ann) => {
  for (const [selector, text, shown] of [["#count", "900", "500"], ["#count", "901", "500"], ["#title", "a", "a"], ["#title", " a ", "a"], ["#title", "skip", "a"], ["#motto", "skip", ""]]) {
    await change(ann, selector, text);
    await ann.settle();
    same(await ann.value(selector), shown);
  }
});

rule("a choice that is not taken goes back", "/desk", async (ann) => {
  await ann.page.click("#size-small");
  for (const value of ["boom", "skip"]) {
    await ann.page.click(`#size-${value}`);
    await ann.page.select("#colour", value);
    await ann.settle();
    same([await ann.value("#size-small"), await ann.value("#colour")], [true, "red"]);
  }
});

rule("a declined question takes the choice back, and a fixed value only starts a field", "/fields", async (ann, site) => {
  await ann.run(() => (window.confirm = () => false));
  await ann.page.select("#asks", "b");
  await ann.page.focus("#fixed");
  await ann.press("ArrowRight");
  await ann.leaveField();
  await ann.settle();
  same([await ann.value("#asks"), site.given("asks"), await ann.value("#fixed")], ["a", [], "51"]);
});

rule("refused text stays, and text that failed is marked until it is tried again or given up", "/desk", async (ann, site) => {
  await change(ann, "#title", "bad");
  await change(ann, "#fore", "boom");
  await ann.settle();
  same([await ann.value("#title[aria-invalid]"), await ann.value("#fore[data-sb-unsent]")], ["bad", "boom"]);
  same((await ann.notices()).sort(), ["edits", "failed"]);
  await ann.page.focus("#fore");
  await ann.press("Enter");
  await ann.settle();
  await ann.press("Escape");
  same([site.given("fore"), await ann.value("#fore"), await ann.notices()], [["boom", "boom"], "", ["failed"]]);
});

rule("a draft outlasts its form's checks and other people's changes", "/fields", async (ann, site) => {
  await change(ann, "#name", "mine");
  const bob = await site.person("bob", "/fields");
  await bob.fill("#name", "theirs\n");
  await until(() => ann.has("#name[value=theirs]"));
  await ann.settle();
  same(await ann.value("#name"), "mine");
});

for (const [path, key] of [["/desk", "comment"], ["/fields", "chat"]]) {
  rule(`text that is typed while the ${key} is pending is not joined to it`, path, async (ann, site) => {
    ann.line.isHolding = true;
    await ann.fill(`#${key}`, "one\ntwo");
    ann.line.mend();
    await ann.settle();
    await ann.page.keyboard.type("!\n");
    await ann.settle();
    same([site.given(key), await ann.value(`#${key}`)], [["one", "two!"], ""]);
  });
}

rule("edits that are made offline are sent later, and clicks and submits are not", "/desk", async (ann, site) => {
  await ann.goOffline();
  await change(ann, "#title", "late");
  await ann.page.click("#done");
  await ann.page.click("#size-large");
  await ann.page.click("#turn");
  await ann.fill("#comment", "kept\n");
  await until(async () => (await ann.notices()).length === 3);
  same([(await ann.notices()).sort(), await ann.has("#title[data-sb-unsent]")], [["edits", "offline", "unsent"], true]);
  await ann.goOnline();
  same(site.journal().map(({ key, given }) => `${key}=${given}`), ["title=late", "done=true", "size=large"]);
  same([await ann.value("#comment"), await ann.notices()], ["kept", ["unsent"]]);
});

rule("an edit from before the script has run is sent", undefined, async (ann, site) => {
  await ann.page.setRequestInterception(true);
  const script = new Promise((resolve) => ann.page.on("request", (request) => (request.url().includes("client.js") ? resolve(request) : request.continue())));
  const opened = ann.open("/desk");
  await until(() => ann.has("output"));
  await change(ann, "#title", "early");
  await ann.page.click("#done");
  await (await script).continue();
  await opened;
  await ann.settle();
  same([site.given("title"), site.given("done")], [["early"], ["true"]]);
}, onlyChromium);

rule("a lost answer says that it may have been saved, and nothing runs twice", "/desk", async (ann, site) => {
  ann.line.isHolding = true;
  await ann.fill("#comment", "once\n");
  await until(() => site.given("comment").length);
  await ann.goOffline();
  await restart(ann, site);
  same([await ann.notices(), await ann.value("#comment"), site.given("comment")], [["lost"], "once", ["once"]]);
  await ann.page.click("sb-notice button");
  same(await ann.notices(), []);
});

rule("a page can reword and replace notices", "/fields", async (ann) => {
  await ann.page.click("#fail");
  await until(() => ann.has("sb-notice[role=alert]"));
  same(await ann.value("sb-notice"), "Det gikk galt.×");
  await ann.goOffline();
  await until(() => ann.has("#own:not([hidden])"));
  await ann.goOnline();
  same([await ann.has("#own[hidden]"), await ann.notices()], [true, ["failed"]]);
});

rule("a debounced edit is sent when the page is left", "/fields", async (ann, site) => {
  await ann.fill("#slow", "bye");
  await ann.page.click("#end");
  await until(() => site.given("slow").includes("bye"));
});

rule("a debounced search leaves the earlier entry of the history alone", "/desk?q=old", async (ann) => {
  await ann.page.click("#next");
  await until(async () => (await ann.value("output")).startsWith("old 1"));
  await ann.fill("#search", "new");
  await ann.run(() => history.back());
  await rest(300);
  await ann.settle();
  same([await ann.run(() => location.search), await ann.value("#search")], ["?q=old", "old"]);
});

rule("after a Back that reloads, fields show the view", "/desk", async (ann, site) => {
  // This keeps the page out of the browser's cache.
  await ann.run(() => (addEventListener("unload", () => {}), navigator.locks.request("held", () => new Promise(() => {})), (window.isOld = true)));
  await change(ann, "#title", "mine");
  await ann.page.click("#done");
  await change(ann, "#line0", "draft");
  await ann.settle();
  await ann.page.click("#away");
  const bob = await site.person("bob", "/desk");
  await change(bob, "#title", "theirs");
  await bob.page.click("#done");
  await bob.settle();
  await ann.run(() => history.back());
  await ann.is("connected");
  await rest(400);
  await ann.settle();
  same(await ann.run(() => window.isOld), undefined);
  same([await ann.value("#title"), await ann.value("#done"), site.given("title"), site.given("done")], ["theirs", false, ["mine", "theirs"], ["true", "false"]]);
  ok(await ann.has(`#line0[value="${await ann.value("#line0")}"]`));
});

rule("a new view gets the drafts of waiting forms, and no other form", "/desk", async (ann, site) => {
  await change(ann, "#motto", "mine");
  await ann.page.click("#add");
  await until(() => ann.has("#line1"));
  await change(ann, "#line0", "rope");
  await ann.fill("#line1", "tar");
  await ann.settle();
  await ann.goOffline();
  const bob = await site.person("bob", "/desk");
  await change(bob, "#motto", "theirs");
  await bob.settle();
  await restart(ann, site);
  await ann.page.keyboard.type("!");
  await ann.settle();
  same([await ann.value("#line0[value=rope]"), await ann.value("#line1"), await ann.value("#motto")], ["rope", "tar!", "theirs"]);
  same(site.given("motto"), ["mine", "theirs"]);
});

rule("an editor's text comes back with that editor, unless it was cancelled", "/drafts", async (ann, site) => {
  const open = async (id) => {
    await ann.page.click(`${id} .edit`);
    await until(() => ann.has(`${id} input`));
    return ann.value(`${id} input`);
  };
  await open("#two");
  await ann.fill("#two input", "draft");
  await restart(ann, site);
  same([await open("#one"), await open("#two")], ["", "draft"]);
  await ann.page.click("#two .cancel");
  await ann.settle();
  same(await open("#two"), "");
  await ann.fill("#one input", "through a reload");
  await ann.page.click("#two .cancel");
  await ann.settle();
  await restart(ann, site, { RELEASE: "2" });
  await until(() => ann.has("h1"));
  await ann.settle();
  same(await open("#one"), "through a reload");
});

rule("a dialog's draft outlasts a drag to its backdrop, and a restart gives it to no other record", "/drafts", async (ann, site) => {
  const open = async (id) => {
    await ann.page.click(id);
    await ann.settle();
    return ann.value("#record");
  };
  await open("#alpha");
  await ann.page.click("#tick");
  await change(ann, "#record", "mine");
  const { x, y } = await (await ann.page.$("#record")).boundingBox();
  await ann.page.mouse.move(x + 40, y + 8);
  await ann.page.mouse.down();
  await ann.page.mouse.move(x - 30, y + 8);
  await ann.page.mouse.up();
  await ann.settle();
  same(await ann.value("#record"), "mine");
  await restart(ann, site);
  same([await open("#beta"), await ann.has("#tick:checked")], ["beta", false]);
  await ann.page.click("#backdrop", { offset: { x: 5, y: 5 } });
  await ann.settle();
  same([await ann.has("#record"), await open("#alpha")], [false, "mine"]);
});

rule("only the cookies that the page was loaded with say who is there", "/fields", async (ann, site) => {
  await ann.page.click("#once");
  await ann.settle();
  await ann.run(() => (document.cookie = "analytics=1"));
  await ann.goOffline();
  await ann.goOnline();
  same(await ann.value("#clicks"), "1");
  await ann.goOffline();
  await change(ann, "#outside", "of ann");
  await ann.run(() => (document.cookie = "who=bob"));
  await ann.goOnline();
  same([await ann.value("#clicks"), site.given("apart"), await ann.value("#outside[data-sb-unsent]")], ["0", [], "of ann"]);
});

rule("a double click acts once, however quick the answer", "/fields", async (ann) => {
  await ann.page.hover("#once");
  for (const clickCount of [1, 2]) {
    await ann.page.mouse.down({ clickCount });
    await ann.page.mouse.up({ clickCount });
    await ann.settle();
  }
  same(await ann.value("#clicks"), "1");
}, onlyChromium);

rule("a form is not submitted again while its redirect loads", "/fields", async (ann, site) => {
  await ann.run(() => addEventListener("beforeunload", () => setTimeout(() => document.querySelector("#leave").click(), 200)));
  await ann.fill("#last", "order\n");
  await until(() => ann.has("h1"));
  same(site.given("leave"), ["order"]);
});

rule("a key that edits a field is no shortcut, and `form=` reaches its form", "/fields", async (ann, site) => {
  await ann.fill("#outside", "abc");
  for (const key of ["Backspace", "ArrowLeft"]) await ann.press(key);
  await ann.leaveField();
  await ann.press("ArrowLeft");
  await ann.settle();
  same([site.given("shortcut").length, site.given("apart")], [1, ["ab"]]);
});

rule("a file can be chosen twice, and one that has changed gets a message", "/fields", async (ann, site) => {
  const path = join(site.folder, "paper");
  writeFileSync(path, "first");
  for (const count of [1, 2]) {
    await (await ann.page.$("#file")).uploadFile(path);
    await until(() => site.given("file").length === count);
    await ann.settle();
    same(await ann.value("#file"), "");
  }
  await (await ann.page.$("#paper")).uploadFile(path);
  await ann.page.$eval("#paper", (field) => field.files[0].size);
  writeFileSync(path, "2nd");
  utimesSync(path, 1, 1);
  await ann.page.click("#send");
  await until(async () => (await ann.value("#fault")).includes("choose it again"));
  await (await ann.page.$("#paper")).uploadFile(path);
  await ann.page.click("#send");
  await until(() => site.given("file").at(-1) === "2nd");
}, onlyChromium);

rule("ticks and messages keep to their rows", "/fields", async (ann, site) => {
  const messages = () => ann.page.$$eval("p:has(.count)", (rows) => rows.map((row) => row.querySelector("b").textContent + +!!row.querySelector("[aria-invalid]")));
  await ann.page.click("#row2 [type=checkbox]");
  await ann.fill("#row1 .count", "x\n");
  await ann.settle();
  same(await messages(), ["0", "must be a whole number1", "0"]);
  await ann.page.click("#row0 button");
  await ann.settle();
  same(await messages(), ["must be a whole number1", "0"]);
  await ann.fill("#row1 .count", "5\n");
  await ann.settle();
  same(site.given("lines"), ["[Line { done: false, count: 5 }, Line { done: true, count: 1 }]"]);
});

rule("a time is shown and read in the browser's zone", undefined, async (ann, site) => {
  await ann.page.emulateTimezone("America/New_York");
  await ann.open("/fields");
  same(await ann.value("#at"), "2026-11-01T01:30");
  await ann.page.click("#meet");
  await ann.settle();
  await ann.page.locator("#at").fill("2026-07-01T09:00");
  await ann.page.click("#meet");
  await ann.settle();
  same([site.given("at"), await ann.value("#at")], [["2026-11-01 06:30:07.123456 UTC", "2026-07-01 13:00:00 UTC"], "2026-07-01T09:00"]);
}, onlyChromium);

rule("a link passes the handler", "/links", async (ann, site) => {
  await ann.page.click("#project");
  await until(async () => (await ann.value("h1")).startsWith("Project 2"));
  await ann.settle();
  for (const id of ["#write", "#turn"]) await ann.page.click(id);
  await ann.settle();
  same([site.given("project"), await ann.run(() => location.search)], [["2"], "?project=2&page=1"]);
  await ann.page.click("#refused");
  await until(() => ann.run(() => document.body.innerText.trim() === "Forbidden"));
});

rule("what is done on one URL does not reach the next", "/desk", async (ann, site) => {
  ann.line.isHolding = true;
  await ann.page.click("#next");
  await ann.page.click("#turn");
  await change(ann, "#remark", "of page 0");
  ann.line.mend();
  await ann.settle();
  same([site.journal(), (await ann.notices()).sort()], [[], ["edits", "unsent"]]);
  await ann.fill("#remark", "of page 1");
  await ann.run(() => history.back());
  await until(() => ann.has("[data-key=remark0]"));
  await ann.settle();
  same([site.given("remark1"), site.given("remark0")], [["of page 1"], []]);
});

rule("a draft keeps to its record", "/fields", async (ann) => {
  await change(ann, "#memo", "of the first");
  for (const shown of ["", "of the first"]) {
    await ann.page.click("#pick");
    await ann.settle();
    same(await ann.value("#memo"), shown);
  }
});

rule("a link that is clicked offline waits for the edits before it", "/desk", async (ann, site) => {
  await ann.goOffline();
  await change(ann, "#remark", "late");
  await ann.page.click("#next");
  await ann.goOnline();
  await until(() => ann.has("[data-key=remark1]"));
  same(site.given("remark0"), ["late"]);
});

rule("a form is read after the clicks that change its rows", "/desk", async (ann) => {
  ann.line.isHolding = true;
  await ann.page.click("#add");
  await ann.fill("#line0", "rope");
  ann.line.mend();
  await ann.settle();
  same([await ann.has("#line0[value=rope]"), await ann.has("#line1")], [true, true]);
});

rule("a late edit is not sent to another record", "/fields", async (ann, site) => {
  await ann.goOffline();
  await change(ann, "#current", "for the first");
  const bob = await site.person("bob", "/fields");
  await bob.fill("#name", "second\n");
  await bob.settle();
  await ann.goOnline();
  same([site.journal().some(({ who }) => who === "ann"), await ann.value("#current[data-sb-unsent]")], [false, "for the first"]);
});

rule("an answer that also brings someone else's change leaves a draft alone", "/fields", async (ann, site) => {
  const bob = await site.person("bob", "/fields");
  await change(ann, "#name", "mine");
  await ann.page.click("#wait");
  await bob.fill("#name", "theirs\n");
  await until(() => ann.has("#name[value=theirs]"));
  await ann.settle();
  same(await ann.value("#name"), "mine");
});

rule("a link scrolls and moves the focus, and Back scrolls back", "/links", async (ann) => {
  const state = () => ann.run(() => [scrollY, document.activeElement.id || document.activeElement.localName, window.isSamePage]);
  await ann.run(() => ((window.isSamePage = true), scrollTo(0, 1e6)));
  const [bottom] = await state();
  await ann.page.click("#next");
  await until(async () => (await ann.value("h1")).endsWith("page 1"));
  same(await state(), [0, "h1", true]);
  await ann.run(() => history.back());
  await until(async () => (await state())[0] === bottom);
  await ann.page.click("#deep");
  await until(async () => (await ann.value("h1")).endsWith("page 5"));
  const [top, ...others] = await state();
  same([top > 500, ...others], [true, "end", true]);
});

rule("a flash shows on the page that its redirect leads to", "/fields", async (ann) => {
  await ann.page.click("#jump");
  await until(async () => (await ann.value("#flash")) === "Jumped, 1+1=2 & 100%");
  await ann.open("/links");
  same(await ann.value("output"), "");
  await ann.page.goto(`${ann.origin}/links?page=99`).catch(() => {});
  await until(async () => (await ann.value("output")) === "No such page");
});

const shows = (person, selector, text) => until(async () => (await person.value(selector)) === text);

rule("an action signs in and out, and no script sees the cookie", "/in/account", async (ann) => {
  await ann.page.click("#enter");
  await shows(ann, "h1", "Åse");
  await ann.settle();
  await ann.page.click("#ask");
  await shows(ann, "output", "Åse");
  same([await ann.value("p"), await ann.run(() => document.cookie)], ["Welcome, 1+1=2 & 100%", "who=ann; theme=dark"]);
  await ann.page.click("#leave");
  await shows(ann, "h1", "");
  ok(ann.page.url().endsWith("?home#out"));
});

rule("a view that starts slowly signs in before its first render", "", async (ann) => {
  await ann.page.goto(`${ann.origin}/in/link`);
  await shows(ann, "h1", "Åse");
  same([await ann.value("p"), await ann.run(() => document.cookie.includes("user"))], ["Welcome, 1+1=2 & 100%", false]);
});

rule("cookies that cannot be set are told of, and the next try works", "/in/account", async (ann) => {
  const context = ann.page.browserContext();
  const marks = async () => (await context.cookies()).filter(({ name }) => name.startsWith("spacebars-browser-"));
  await context.deleteCookie(...(await marks()));
  await ann.page.click("#enter");
  await until(async () => (await marks()).length);
  await ann.settle();
  same([await ann.notices(), await ann.value("h1")], [["failed"], ""]);
  await ann.page.click("#enter");
  await shows(ann, "h1", "Åse");
}, onlyChromium);

rule("a server that has never seen the page sets its cookies", "/in/account", async (ann, site) => {
  await ann.run(() => {
    const send = fetch;
    window.fetch = (...request) => new Promise((resolve) => (window.goOn = () => resolve(send(...request))));
  });
  await ann.page.click("#enter");
  await until(() => ann.run(() => !!window.goOn));
  await ann.run(() => (window.handBack = window.goOn));
  await site.kill();
  await site.start();
  await ann.run(() => window.handBack());
  await shows(ann, "h1", "Åse");
}, onlyChromium);

for (const hasScript of [true, false]) {
  rule(`one form does the same ${hasScript ? "with" : "without"} JavaScript`, "", async (ann, site) => {
    await ann.page.setJavaScriptEnabled(hasScript);
    await (hasScript ? ann.open("/both-ways") : ann.page.goto(`${ann.origin}/both-ways`));
    const typed = { "#ship": 'Å "<b>', "#seats": "many", "#story": "\none\ntwo", "#pass": "sugar" };
    for (const [selector, text] of Object.entries(typed)) await ann.fill(selector, text);
    await ann.page.click("#news");
    await ann.page.select("#deck", "lower");
    await ann.page.click("#send");
    await shows(ann, "output", "pass: is wrong; seats: must be a whole number");
    const expected = { ...typed, "#news": false, "#deck": "lower", "#pass": hasScript ? "sugar" : "" };
    for (const [selector, value] of Object.entries(expected)) same(await ann.value(selector), value);
    same(await ann.page.$$eval("[aria-invalid]", (all) => all.map(({ id }) => id)), ["seats", "pass"]);
    writeFileSync(join(site.folder, "paper"), "a\r\nb");
    await (await ann.page.$("#paper")).uploadFile(join(site.folder, "paper"));
    await ann.fill("#seats", "2");
    await ann.fill("#pass", "salt");
    await ann.page.click("#send");
    await shows(ann, "h1", "Away");
    same(site.given("order").map((given) => JSON.parse(given)), [['Å "<b>', 2, "\none\ntwo", false, "lower", "a\r\nb", "send"]]);
  }, onlyChromium);
}
