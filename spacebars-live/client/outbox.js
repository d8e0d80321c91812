// The events that are on their way to the server. Each is sent at most once.

import { own, page } from "./dom.js";
import { beginUpload, dropUpload } from "./uploads.js";

/** Both keep well within the limits in socket.rs. */
const MAX_IN_FLIGHT = 16;
const PACE = 12;

/** The answers of session.rs that are failures start at this one. */
const FAILED = 2;
/** No answer came, so the event may or may not have run. */
const LOST = 4;
const OFFLINE = 5;
const NEEDS_FILES = 6;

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
 * What sends a message: `undefined` until the first connection has opened or failed, and `null` without one.
 * @type {((message: string | Blob) => void) | null | undefined}
 */
let transmit;

/** @param {Element} element @param {string} [type] Only this event counts. */
export const isPending = (element, type) =>
  [...waiting, ...inFlight.values(), uploading].some((letter) => letter?.element === element && (!type || letter.type === type));

/**
 * Encodes only what socket.rs would misread, so that text in any script keeps its size.
 * @param {string} text
 */
const encode = (text) => text.replace(/[!%&+=]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);

/**
 * The message for `letter`. If it is too large, it only names the longest field.
 * @param {Letter} letter
 */
const messageOf = ({ id, fields }) => {
  const start = `${count} ${id} `;
  if (id === "?") return start + fields[0][1];
  const all = fields.map(([name, value, isSpecial]) => `${isSpecial ? name : encode(name)}=${encode(value)}`);
  const whole = start + all.join("&");
  if (new Blob([whole]).size <= limit) return whole;
  const [longest = ""] = all.sort((a, b) => b.length - a.length);
  return `${start}!long=${longest.split("=")[0]}`;
};

/** @param {Letter} letter @param {number} answer @param {string[]} invalid */
const settle = (letter, answer, invalid = []) => {
  if (letter === uploading) {
    uploading = undefined;
    dropUpload(letter.element);
  }
  const target = own(letter.element);
  target.toggleAttribute("data-sb-pending", isPending(letter.element));
  letter.finish(answer, invalid);
  if (answer < FAILED) return;
  const detail = ["failed", "gone", "lost", "offline"][answer - FAILED];
  (target.isConnected ? target : page).dispatchEvent(new CustomEvent("spacebars:failed", { bubbles: true, detail }));
};

/**
 * Sends the files at these `places` of `letter`, and then `letter` again. Other events go on meanwhile.
 * @param {Letter} letter
 * @param {number[]} places
 */
const upload = (letter, places) =>
  beginUpload(letter.element, places.map((at) => letter.files[at]), limit, (piece) => transmit?.(piece), () => {
    letter.fields.push(["!sent", "", true]);
    waiting.unshift(letter);
    drain();
  });

const drain = () => {
  if (transmit === null) for (const letter of waiting.splice(0)) settle(letter, OFFLINE);
  const next = waiting.findIndex((letter) => !letter.files.length || !uploading || letter === uploading);
  if (!transmit || isResting || inFlight.size >= MAX_IN_FLIGHT || next < 0) return;
  const [letter] = waiting.splice(next, 1);
  if (letter.files.length) uploading = letter;
  inFlight.set(++count, letter);
  transmit(messageOf(letter));
  isResting = true;
  setTimeout(() => {
    isResting = false;
    drain();
  }, PACE);
};

/**
 * @param {Letter} letter
 * @param {boolean} supersedes Whether it replaces one like it that is last in line.
 */
export const post = (letter, supersedes) => {
  if (supersedes && waiting.at(-1)?.id === letter.id) waiting.pop();
  waiting.push(letter);
  own(letter.element).toggleAttribute("data-sb-pending", true);
  drain();
};

/** @param {any[][]} answers Each event's number with its answer, and the list that belongs to that. */
export const answered = (answers) => {
  for (const [number, answer, list] of answers) {
    const letter = inFlight.get(number);
    inFlight.delete(number);
    if (letter && answer === NEEDS_FILES) upload(letter, list);
    else if (letter) settle(letter, answer, list);
  }
  drain();
};

export const isConnected = () => !!transmit;

/**
 * Says that a connection has begun and given what answers it had, or that there is none.
 * @param {typeof transmit} send
 * @param {number} bytes The limit on a message's size.
 */
export const transmitBy = (send, bytes = 0) => {
  limit = bytes;
  if (send) answered([...inFlight.keys()].map((number) => [number, LOST]));
  else if (uploading && ![...waiting, ...inFlight.values()].includes(uploading)) settle(uploading, OFFLINE);
  transmit = send;
  drain();
};
