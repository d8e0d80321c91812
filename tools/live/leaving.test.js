// What stays and what ends when a page is swapped out. It needs tests/site built.

import { deepEqual as same, ok } from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as rest } from "node:timers/promises";
import { until } from "./rig.js";
import { begin, click, go, isSameDocument, onlyChromium, rule, rung, shows, travel, where } from "./ship.js";
import { differenceFromLoad } from "./trips.js";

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

rule("what stands for something else on the next page is not kept", "/ship/cabin/2", async (ann) => {
  const drafts = () => Promise.all(["#review", "#remark", "#reply"].map(ann.value));
  for (const field of ["#review", "#remark", "#reply"]) await ann.fill(field, "for 2");
  await ann.settle();
  await go(ann, "/ship/cabin/4");
  same(await drafts(), ["", "", "for 2"]);
  await travel(ann, -1, "Cabin 2");
  await until(async () => (await drafts()).join() === "for 2,for 2,for 2");
  await go(ann, "/ship/plain/2");
  await until(() => ann.run(() => document.querySelector("#flag").currentSrc.endsWith("/plain/flag")));
});

rule("Back finds a page's draft and its scrolled elements, also past a link to a fragment", "/ship/plain/2", async (ann) => {
  await ann.fill("#draft", "unsent");
  await ann.page.$eval("pre", (list) => (list.scrollTop = 25));
  await click(ann, "#end");
  await rest(200);
  await go(ann, "/ship/cabin/4");
  await travel(ann, -2, "Cabin 2");
  same([await ann.value("#draft"), await ann.page.$eval("pre", (list) => list.scrollTop)], ["unsent", 25]);
}, onlyChromium);

rule("a page connects though its raw HTML stops halfway", "/ship/plain/2", async (ann) => {
  for (const raw of ["<p>a", "<div><b>a", "<table><tr><td>a", "<ul><li>a <a href=\"x"]) {
    await begin(ann, `/ship/plain/2?raw=${encodeURIComponent(raw)}`);
    await begin(ann, "/ship/cabin/2");
    await ann.page.click("#ring");
    await until(async () => (await rung(ann)) === "Rung 1");
  }
});

rule("a kept form's draft stays with the record in its hidden field", "/ship/cabin/1", async (ann) => {
  await ann.fill("#rating", "good");
  await go(ann, "/ship/plain/1");
  same(await ann.value("#rating"), "good");
  await go(ann, "/ship/cabin/2");
  same(await ann.value("#rating"), "");
  await travel(ann, -1, "Cabin 1");
  same(await ann.value("#rating"), "good");
});

rule("a draft outlasts a link to a fragment, and a reload of a later page", "/ship/cabin/1", async (ann) => {
  for (const kind of ["plain", "cabin"]) {
    await go(ann, `/ship/${kind}/2`);
    await ann.fill("#draft", kind);
    await click(ann, "#end");
    await go(ann, "/ship/plain/3");
    await travel(ann, -2, "Cabin 2");
    same(await ann.value("#draft"), kind);
    await travel(ann, 2, "Cabin 3");
    await ann.page.reload();
    await travel(ann, -1, "Cabin 2");
    same(await ann.value("#draft"), kind);
  }
});

rule("typing goes on while the next page comes", "/ship/cabin/1", async (ann, site) => {
  await ann.fill("#note", "be");
  await ann.page.$eval("#to-2", (link) => Object.assign(link, { href: "/ship/plain/3?slow" }).click());
  await ann.page.keyboard.type("low");
  await shows(ann, "Cabin 3");
  same(site.given("note1").at(-1), "below");
});

rule("a kept time is shown as a load shows it, also where only the kind of page changes", "/ship/cabin/2", async (ann) => {
  for (const path of ["/ship/cabin/3", "/ship/plain/4", "/ship/cabin/4", "/ship/plain/4"]) {
    await click(ann, path);
    await until(async () => (await where(ann)) === path);
    await shows(ann, `Cabin ${path.at(-1)}`);
    same(await differenceFromLoad(ann), undefined);
  }
});

rule("a slow page waits for someone who types in the old one", "/ship/cabin/2", async (ann) => {
  ann.line.delay = () => 100;
  await click(ann, "/ship/cabin/6");
  await ann.page.type("#draft", "meant for cabin two", { delay: 60 });
  same(await ann.value("#draft"), "meant for cabin two");
  await shows(ann, "Cabin 6");
  same(await ann.value("#first"), "");
});

rule("the answer to a link to another query leaves the focus with someone who types", "/ship/cabin/2", async (ann) => {
  ann.line.delay = () => 100;
  await ann.page.click("#next");
  await ann.page.focus("#memo");
  await shows(ann, "Cabin 2, page 1");
  await until(async () => (await where(ann)).endsWith("page=1"));
  same(await ann.run(() => document.activeElement.id), "memo");
});

rule("the reset after a submit waits for a word that is being composed", "/ship/cabin/2", async (ann) => {
  const session = await ann.page.createCDPSession();
  const compose = (text) => session.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
  ann.line.delay = () => 100;
  await ann.page.type("#review", "hi\n");
  await compose("に");
  await until(async () => (await rung(ann)) !== "Rung 0");
  await compose("にほ");
  await session.send("Input.insertText", { text: "日本" });
  await until(async () => (await ann.value("#review")) === "日本", 3000);
}, onlyChromium);
