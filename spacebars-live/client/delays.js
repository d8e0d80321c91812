// Holds events back for `debounce` and `throttle`. Whatever is sent takes those along, so the order holds.

import { SUPERSEDED } from "./answers.js";
import { THROTTLED, bindingsOf, isContinuous } from "./bindings.js";
import { post } from "./outbox.js";

/** @typedef {{letter: Letter, kind: string, key: Binding["key"], isThrottled: boolean, timer?: number, send(): void}} Held */

/**
 * The events that are held back, oldest first.
 * @type {Held[]}
 */
let held = [];

/**
 * When each element last sent each kind of event. A binding's id would not do: it changes with its arguments.
 * @type {WeakMap<Element, Record<string, number>>}
 */
const lastSent = new WeakMap();

/** @param {Held[]} events Those to send now. */
const release = (events) => {
  held = held.filter((one) => !events.includes(one));
  for (const { timer, send } of events) {
    clearTimeout(timer);
    send();
  }
};

/** Sends all that is held back. */
export const flush = () => release(held);

/**
 * Sends `letter` when its binding allows, in place of one of that binding which is still held back.
 * @param {Letter} letter
 * @param {Binding} binding
 */
export const sendInTime = (letter, { id, type, delay, flags, key }) => {
  const { element } = letter;
  const kind = `${type} ${key} ${delay}`;
  const isThrottled = !!(flags & THROTTLED);
  const times = lastSent.get(element) ?? {};
  lastSent.set(element, times);
  const send = () => {
    times[kind] = performance.now();
    post(letter, type === "input" || isContinuous(type));
  };
  const wait = isThrottled ? (times[kind] ?? -delay) + delay - performance.now() : delay;
  const isRenamed = (/** @type {Held} */ one) => one.letter.element === element && one.kind === kind && !bindingsOf(element).some(({ id }) => id === one.letter.id);
  const older = delay && held.find((one) => one.letter.id === id || isRenamed(one));
  if (older) {
    held = held.filter((one) => one !== older);
    clearTimeout(older.timer);
    older.letter.finish(SUPERSEDED, []);
  }
  // A throttle does not hurry another if it tells of a movement, or of the very same events.
  const goesFirst = (/** @type {Held} */ one) =>
    !(isThrottled && one.isThrottled && (isContinuous(type) || (one.letter.element === element && one.letter.type === type && one.key === key)));
  /** @type {Held} */
  const event = { letter, kind, key, isThrottled, send };
  const sendNow = () => release([...held.filter((one) => one.letter.time < letter.time && goesFirst(one)), event]);
  if (wait <= 0 || type === "submit") return isThrottled && type !== "submit" ? sendNow() : release([...held, event]);
  if (!isThrottled) flush();
  event.timer = window.setTimeout(sendNow, wait);
  held.push(event);
};
