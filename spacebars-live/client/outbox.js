// The events that are on their way to the server. Each is sent at most once.

import { LOST, NEEDS_FILES, OFFLINE, SUPERSEDED } from "./answers.js";
import { isContinuous } from "./bindings.js";
import { own, page } from "./dom.js";
import { beginUpload, dropUpload } from "./uploads.js";

/** Both keep well within the limits in socket.rs. */
const MAX_IN_FLIGHT = 16;
const PACE = 12;

/** @type {Letter[]} */
const waiting = [];
/** @type {Map<number, Letter>} */
const inFlight = new Map();
/**
 * The event with files that has been sent. The server takes the files of one at a time.
 * @type {Letter | undefined}
 */
let uploading;
let count = 0;
let isResting = false;
/** How many bytes the server takes in a message. */
let limit = 0;

/**
 * What sends a message. Events wait while this is `undefined`, and are not sent while it is `null`.
 * @type {Transmit | null | undefined}
 */
let transmit;

const all = () => [...waiting, ...inFlight.values(), ...(uploading ? [uploading] : [])];

/** @param {Element} element @param {string} [type] Only this event counts. */
export const pendingOf = (element, type) => all().find((letter) => letter.element === element && (!type || letter.type === type));

export const isIdle = () => all().every(({ type }) => isContinuous(type));

/** Whether an event, or its files, has yet to be sent. */
export const hasUnsentEvents = () => !!uploading || waiting.some(({ type }) => !isContinuous(type));

export const isOffline = () => transmit === null;

/**
 * Encodes only what message.rs would misread, so that text in any script keeps its size.
 * @param {string} text
 */
const encode = (text) => text.replace(/[!%&+=]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);

/** @param {Control} control */
const spell = ({ kind, name, value, instant, file }) =>
  `!${encode(kind)}:${encode(name)}` +
  (value === undefined ? "" : `=${encode(value)}`) +
  (instant ? `&!instant=${encode(instant)}` : "") +
  (file ? `&!file=${file.size}\n${encode(file.type)}` : "");

/**
 * The message for `letter`. If it is too large, it only says which control is the longest.
 * @param {Letter} letter
 * @returns {string}
 */
const messageOf = (letter) => {
  const { id, controls, more } = letter;
  const fields = [...controls.map(spell), ...Object.entries(more).map(([name, value]) => `!${name}=${encode(value)}`)];
  const whole = `${count} ${id} ${letter.text ?? fields.join("&")}`;
  if (new Blob([whole]).size <= limit || (more.long && !controls.length)) return whole;
  const longest = fields.reduce((best, field, at) => (field.length > fields[best].length ? at : best), 0);
  // The names alone may be too much as well.
  letter.controls = more.long ? [] : controls.map(({ field, kind, name }) => ({ field, kind, name }));
  letter.more = { long: `${longest}` };
  return messageOf(letter);
};

/** @param {Letter} letter @param {number} answer @param {number[]} places */
const finish = (letter, answer, places = []) => {
  if (letter === uploading) {
    uploading = undefined;
    dropUpload(letter.element);
  }
  own(letter.element).toggleAttribute("data-sb-pending", !!pendingOf(letter.element));
  letter.finish(answer, places.flatMap((at) => letter.controls[at]?.field ?? []));
};

/**
 * Sends the files of the controls at these `places` of `letter`, and then `letter` again. Other events go on meanwhile.
 * @param {Letter} letter
 * @param {number[]} places
 */
const upload = (letter, places) =>
  beginUpload(letter.element, places.flatMap((at) => letter.controls[at].file ?? []), limit, (piece) => transmit?.(piece), (unreadable) => {
    letter.more.sent = "";
    if (unreadable !== undefined) {
      letter.more.unreadable = `${places[unreadable]}`;
      // A browser would not tell of it if the same file were chosen again.
      Object.assign(letter.controls[places[unreadable]].field ?? {}, { value: "" });
    }
    waiting.unshift(letter);
    drain();
  });

/** @param {Letter} letter */
const hasFiles = (letter) => letter.controls.some(({ file }) => file);

/**
 * @param {boolean} [isLastChance] Whether the page is being left.
 * @returns {void}
 */
export const drain = (isLastChance) => {
  if (transmit === null) for (const letter of waiting.splice(0)) finish(letter, OFFLINE);
  const next = waiting.findIndex((letter) => !hasFiles(letter) || !uploading || letter === uploading);
  const isHeldBack = isLastChance ? inFlight.size >= 3 * MAX_IN_FLIGHT : isResting || inFlight.size >= MAX_IN_FLIGHT;
  if (!transmit || isHeldBack || next < 0) return;
  if (!isLastChance && waiting[next].after?.some((click) => all().includes(click))) return;
  const [letter] = waiting.splice(next, 1);
  if (letter.after?.splice(0).length) Object.assign(letter, letter.reread?.());
  if (hasFiles(letter)) uploading = letter;
  inFlight.set(++count, letter);
  transmit(messageOf(letter));
  if (isLastChance) return drain(true);
  isResting = true;
  setTimeout(() => {
    isResting = false;
    drain();
  }, PACE);
};

/**
 * @param {Letter} letter
 * @param {boolean} [supersedes] Whether it replaces one like it that is last in line.
 */
export const post = (letter, supersedes) => {
  const last = supersedes && waiting.at(-1)?.id === letter.id && waiting.at(-1) !== uploading && waiting.pop();
  waiting.push(letter);
  if (last) finish(last, SUPERSEDED);
  own(letter.element).toggleAttribute("data-sb-pending", true);
  drain();
};

/** @param {number} number */
export const letterOf = (number) => inFlight.get(number);

/**
 * The clicks on the buttons of `form` that have not been answered. They may add or remove rows.
 * @param {Element} form
 */
export const clicksIn = (form) => all().filter(({ element, type }) => type === "click" && /** @type {Field} */ (element).form === form);

/** @param {any[][]} answers Each event's number with its answer, and the places of the controls that this is about. */
export const answered = (answers) => {
  for (const [number, answer, places] of answers) {
    const letter = inFlight.get(number);
    inFlight.delete(number);
    if (letter && answer === NEEDS_FILES) upload(letter, places);
    else if (letter) finish(letter, answer, places);
  }
  drain();
};

/**
 * Says that a connection has begun, and has given what answers it had.
 * @param {Transmit} send
 * @param {number} bytes The limit on a message's size.
 * @param {boolean} isSameSession Such a one has an answer for everything that has reached it.
 * @param {boolean} isStale Whether the events that wait were meant for another URL, or for another visitor.
 */
export const transmitBy = (send, bytes, isSameSession, isStale) => {
  // An event with files does not run until it is sent for the second time.
  answered([...inFlight].map(([number, letter]) => [number, isSameSession || (hasFiles(letter) && !("sent" in letter.more)) ? OFFLINE : LOST]));
  // Another server has other ids.
  for (const letter of waiting.filter(({ id, text }) => !text && (isStale || !page.querySelector(`[data-sb-on-${id}]`)))) {
    waiting.splice(waiting.indexOf(letter), 1);
    finish(letter, OFFLINE);
  }
  limit = bytes;
  transmit = send;
  drain();
};

/** Keeps events until the next connection, which is about to begin. */
export const holdEvents = () => void (transmit = undefined);

/** Gives up every event, since its page is being left. The next page's wait for its connection. */
export const dropEvents = () => {
  holdEvents();
  const letters = new Set(all());
  waiting.length = 0;
  inFlight.clear();
  for (const letter of letters) finish(letter, SUPERSEDED);
};

/** Says that there is no connection. */
export const goOffline = () => {
  transmit = null;
  if (uploading && ![...waiting, ...inFlight.values()].includes(uploading)) finish(uploading, OFFLINE);
  drain();
};
