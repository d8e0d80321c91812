// Holds events back for `debounce` and `throttle`. Whatever is sent takes those along, so the order holds.

import { SUPERSEDED } from "./answers.js";
import { THROTTLED, isContinuous } from "./bindings.js";
import { post } from "./outbox.js";

/**
 * The events that are held back, oldest first.
 * @type {{letter: Letter, timer: number, send(): void}[]}
 */
let held = [];

/**
 * When each element last sent each kind of event. A binding's id would not do: it changes with its arguments.
 * @type {WeakMap<Element, Record<string, number>>}
 */
const lastSent = new WeakMap();

/** Sends all that is held back. */
export const flush = () => {
  for (const { timer, send } of held.splice(0)) {
    clearTimeout(timer);
    send();
  }
};

/**
 * Sends `letter` when its binding allows, in place of one of that binding which is still held back.
 * @param {Letter} letter
 * @param {Binding} binding
 */
export const sendInTime = (letter, { id, type, delay, flags, key }) => {
  const times = lastSent.get(letter.element) ?? {};
  lastSent.set(letter.element, times);
  const send = () => {
    times[type + key] = performance.now();
    post(letter, type === "input" || isContinuous(type));
  };
  const wait = flags & THROTTLED ? (times[type + key] ?? -delay) + delay - performance.now() : delay;
  const older = delay && held.find((one) => one.letter.id === id);
  if (older) {
    held = held.filter((one) => one !== older);
    clearTimeout(older.timer);
    older.letter.finish(SUPERSEDED, []);
  }
  const isHeld = wait > 0 && type !== "submit";
  // Two throttled bindings that take turns must not hurry each other.
  if (!isHeld || !(flags & THROTTLED)) flush();
  if (isHeld) held.push({ letter, send, timer: window.setTimeout(flush, wait) });
  else send();
};
