// What every kind of connection does: tell the page its state, and come back after a failure.

import { page } from "./dom.js";
import { setNotice } from "./notices.js";
import { swapper } from "./swapper.js";

const FIRST_DELAY = 250;
const LONGEST_DELAY = 8000;
/** A connection that has lasted this long was no failure. */
const STEADY = 5000;
/** Our servers are never silent for a third of this. */
export const PATIENCE = 45_000;

/** @type {Map<object, Connection>} */
const states = new Map();

/** Whether the page has been left. It may come back from the browser's history. */
let isLeft = false;
addEventListener("pagehide", () => (isLeft = true), true);
addEventListener("pageshow", () => (isLeft = false), true);

/**
 * Notes the state of one connection, or its end. The page sees the worst of them.
 * @param {object} owner
 * @param {Connection} [state]
 */
export const report = (owner, state) => {
  if (state) states.set(owner, state);
  else states.delete(owner);
  // A page that is not live has been swapped in, or is about to be.
  if (swapper && !states.size) return void delete page.documentElement.dataset.sbConnection;
  const all = [...states.values()];
  const worst = ["disconnected", "failed", "connecting"].find((bad) => all.some((one) => one === bad)) ?? "connected";
  if (page.documentElement.dataset.sbConnection === worst) return;
  page.documentElement.dataset.sbConnection = worst;
  setNotice("frozen", worst === "failed");
  page.dispatchEvent(new CustomEvent("spacebars:connection", { bubbles: true, detail: worst }));
};

/**
 * Runs `work` at the first of these events of the window, or until `signal` aborts.
 * @param {string[]} types
 * @param {() => void} work
 * @param {AbortSignal} signal
 */
export const upon = (types, work, signal) => types.forEach((type) => addEventListener(type, work, { signal, capture: true }));

/**
 * Waits for so many milliseconds, or until the page or the network comes back, or the visitor clicks.
 * @param {number} [delay]
 * @returns {Promise<void>}
 */
export const pause = (delay) =>
  new Promise((resolve) => {
    const done = new AbortController();
    const wake = () => {
      if (isLeft) return;
      done.abort();
      resolve();
    };
    upon(["online", "pageshow", "visibilitychange", "click"], wake, done.signal);
    if (delay) setTimeout(wake, delay);
  });

/**
 * Calls `connect` again whenever its connection has ended, each time after a longer wait.
 * @param {() => Promise<boolean>} connect Gives whether to go on.
 */
export const keepConnected = async (connect) => {
  for (let delay = FIRST_DELAY; ; delay = Math.min(2 * delay, LONGEST_DELAY)) {
    const began = performance.now();
    if (!(await connect())) return;
    if (performance.now() - began > STEADY) delay = FIRST_DELAY;
    // At random, so that the clients of a restarted server do not all come at once.
    await pause(delay * (0.5 + Math.random()));
  }
};

/**
 * Calls `giveUp` if the result is not called for so many milliseconds. A network that fails may close nothing.
 * @param {number} patience
 * @param {() => void} giveUp
 * @param {AbortSignal} signal
 */
export const watchdog = (patience, giveUp, signal) => {
  let timer = setTimeout(giveUp, patience);
  signal.addEventListener("abort", () => clearTimeout(timer));
  return () => {
    clearTimeout(timer);
    timer = setTimeout(giveUp, patience);
  };
};
