// Keeps views connected to their event streams, with few connections. Over HTTP/1.1 a browser has
// six for each origin, among all its tabs, and nothing loads once streams have taken them all.
//
// - A hidden page holds none.
// - A page's later streams join its first, if the server has a route for that. stream.rs explains how.
// - The rest hold one of a few slots, or else ask for the current state every second.

import { PATIENCE, keepConnected, pause, report, upon, watchdog } from "./connection.js";
import { page } from "./dom.js";
import { script } from "./extras.js";
import { withNonce } from "./policy.js";
import { eventsOf } from "./sse.js";
import { swapper } from "./swapper.js";

const SLOTS = 4;
const POLL_DELAY = 1000;
/** How long one stream's opening may hold up the next. */
const TURN = 2000;

/**
 * @typedef {object} Carrier A stream that others can join.
 * @property {URL} url
 * @property {string} ticket
 * @property {Map<string, (patch: string) => void>} guests By their own tickets.
 * @property {AbortController} life
 */

/** @type {Carrier | undefined} */
let carrier;

/**
 * The URLs that have turned out to know nothing of joining.
 * @type {Set<string>}
 */
const unable = new Set();

/** Streams open one at a time, so that each finds the one before it. */
let lastTurn = Promise.resolve();

/** @returns {Promise<() => void>} What ends the turn. */
const takeTurn = () =>
  new Promise((begin) => {
    lastTurn = lastTurn.then(() => new Promise((end) => {
      begin(end);
      setTimeout(end, TURN);
    }));
  });

let slotsHeld = 0;

/**
 * Tries to take a slot until `signal` aborts.
 * @param {AbortSignal} signal
 */
const takeSlot = async (signal) => {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  if (/^h[23]/.test(navigation?.nextHopProtocol)) return true;
  const ended = new Promise((resolve) => signal.addEventListener("abort", resolve));
  // Only secure origins have locks. Elsewhere a page knows nothing of other windows.
  if (!navigator.locks) {
    if (slotsHeld === SLOTS) return false;
    slotsHeld++;
    ended.then(() => slotsHeld--);
    return true;
  }
  for (let slot = 0; slot < SLOTS; slot++) {
    const isMine = await new Promise((answer, fail) =>
      navigator.locks.request(`spacebars-${slot}`, { ifAvailable: true }, (lock) => {
        answer(lock);
        return lock && ended;
      }).catch(fail),
    ).catch(() => true);
    if (isMine) return true;
  }
  return false;
};

/**
 * Asks the server to send the stream with `ticket` through `host`, and gives whether it will.
 * @param {Carrier} host
 * @param {string} ticket
 * @param {URL} url The stream's own.
 * @param {AbortSignal} signal
 */
const join = async (host, ticket, url, signal) => {
  const route = [url, host.url].find(({ search }) => search === "?spacebars-events") ?? (script ? new URL(script) : undefined);
  if (route?.origin !== location.origin || unable.has(route.pathname)) return false;
  const { status } = await fetch(new URL(`?spacebars-join=${host.ticket}.${ticket}`, route), { signal, cache: "no-store" });
  // 410 says that the two streams are on different servers.
  if (status !== 204 && status !== 410) unable.add(route.pathname);
  return status === 204;
};

/**
 * Passes on the patches at `url` until the stream ends.
 * @param {URL} url
 * @param {(patch: string) => void} apply
 * @param {AbortController} life
 * @returns {Promise<boolean>} Whether it ended only because there was no slot for it.
 */
const listen = async (url, apply, life) => {
  const { signal } = life;
  const end = () => life.abort();
  const endTurn = await takeTurn();
  signal.addEventListener("abort", endTurn);
  if (signal.aborted) endTurn();
  const request = new AbortController();
  const isAlive = watchdog(PATIENCE, () => ticket !== null && end(), request.signal);
  signal.addEventListener("abort", () => request.abort());
  /** @type {string | null | undefined} A server that gives none promises no signs of life. */
  let ticket = undefined;
  signal.throwIfAborted();
  const response = await fetch(url, { signal: request.signal, cache: "no-store", headers: { accept: "text/event-stream" } });
  if (!response.ok || !response.headers.get("content-type")?.startsWith("text/event-stream")) return false;
  ticket = response.headers.get("spacebars-ticket");

  const host = carrier;
  if (ticket && host && !host.life.signal.aborted) {
    // An empty event says that this view's own stream has ended.
    host.guests.set(ticket, (patch) => (patch ? apply(patch) : end()));
    host.life.signal.addEventListener("abort", end);
    if (await join(host, ticket, url, signal)) {
      request.abort();
      endTurn();
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
      host.guests.delete(ticket);
      return false;
    }
    host.guests.delete(ticket);
    host.life.signal.removeEventListener("abort", end);
  }

  const hasSlot = await takeSlot(signal);
  /** @type {Carrier["guests"]} */
  const guests = new Map();
  if (hasSlot && ticket && (!carrier || carrier.life.signal.aborted)) carrier = { url, ticket, guests, life };
  if (hasSlot) endTurn();
  for await (const [name, patch] of eventsOf(response)) {
    isAlive();
    if (patch === undefined) continue;
    if (name && name !== "message") guests.get(name)?.(patch);
    else {
      apply(patch);
      if (!hasSlot) return true;
    }
  }
  return false;
};

/**
 * Keeps the view at `anchor` up to date for as long as it is in the page. Every stream starts with
 * the whole state, so a new one is all that recovery takes.
 * @param {View} view
 * @param {Comment} anchor
 */
export const follow = (view, anchor) => {
  // Against the page's own address, whatever its `<base>` says.
  const url = new URL(view.source, location.href);
  if (url.origin !== location.origin) throw new Error(`spacebars: ${url} is not on this page's origin`);
  report(view, "connecting");
  swapper?.whenGone(anchor, () => report(view));
  keepConnected(async () => {
    for (let isPolling = true; isPolling; ) {
      while (page.hidden) await pause();
      if (!anchor.isConnected) break;
      const life = new AbortController();
      upon(["pagehide", "offline", "visibilitychange"], () => life.abort(), life.signal);
      if (swapper) upon(["spacebars:navigated"], () => anchor.isConnected || life.abort(), life.signal);
      const apply = (/** @type {string} */ patch) => {
        if (!anchor.isConnected) return life.abort();
        view.apply(withNonce(patch));
        report(view, "connected");
      };
      isPolling = await listen(url, apply, life).catch(() => false);
      life.abort();
      if (isPolling) await pause(POLL_DELAY);
    }
    report(view, anchor.isConnected ? "disconnected" : undefined);
    return anchor.isConnected;
  });
};
