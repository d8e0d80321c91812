// What a socket sends a page that has nothing new to learn. It needs tests/site built.

import { deepEqual as same } from "node:assert/strict";
import { after, test } from "node:test";
import { Site, launch, until } from "./rig.js";

const browser = await launch();
after(() => browser.close());

/** Notes whether the first reply on each socket has a sync, an ordinary patch, or none. */
const watchGreetings = () => {
  window.greetings = [];
  window.WebSocket = class extends WebSocket {
    constructor(url) {
      super(url);
      this.addEventListener("message", ({ data }) => {
        const [patch, , ticket] = data.startsWith("[") ? JSON.parse(data) : [];
        if (ticket) window.greetings.push(patch.some(([code]) => code === 5) ? "sync" : patch.length ? "patch" : "none");
      });
    }
  };
};

test("a page with offloaded rows is not synchronised either", { timeout: 90_000 }, async () => {
  const site = await new Site(browser).start();
  try {
    await site.post("/feed", { id: 3 });
    const ann = await site.person("ann");
    await ann.page.evaluateOnNewDocument(watchGreetings);
    await ann.open("/feed");
    same(await ann.run(() => window.greetings), ["none"]);
    for (const isShown of [false, true]) {
      await ann.page.click("#toggle");
      await until(async () => (await ann.has("li")) === isShown);
    }
    same(await ann.value("#line2 span"), "Line 2 ");
  } finally {
    await site.close();
  }
});

test("only a page that may differ gets the whole state", { timeout: 90_000 }, async () => {
  const site = await new Site(browser).start();
  try {
    const bob = await site.person("bob", "/desk");
    const ann = await site.person("ann");
    const retitle = async (title) => {
      await bob.fill("#title", title);
      await bob.leaveField();
      await bob.settle();
    };
    const shows = (title) => until(async () => (await ann.value("output")).includes(title));
    await ann.page.evaluateOnNewDocument(watchGreetings);
    await ann.open("/desk");
    await retitle("ebb");
    await shows("ebb");

    await ann.goOffline();
    await ann.goOnline();

    ann.line.isHolding = true;
    await retitle("flood");
    await ann.goOffline();
    await ann.goOnline();
    await shows("flood");
    same(await ann.run(() => window.greetings), ["none", "none", "sync"]);

    // A script that saves the page and brings it back later must not pass it off as unchanged.
    same(await ann.run(() => document.createTreeWalker(document, NodeFilter.SHOW_COMMENT).nextNode().data.match(/socket|render/g)), ["socket"]);
  } finally {
    await site.close();
  }
});
