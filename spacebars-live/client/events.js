// Turns the events of elements with bindings into messages.

import { DECLINED, DONE, FAILED, GONE, INVALID, LOST, OFFLINE } from "./answers.js";
import { ONCE, OUTSIDE, SELF, TAKES_INPUT, WINDOW, bindingsOf, isEditEvent, waits } from "./bindings.js";
import { claim } from "./claims.js";
import { flush, sendInTime } from "./delays.js";
import { own, page } from "./dom.js";
import { commit, edits, now } from "./edits.js";
import { changed, fieldsIn, markInvalid, read } from "./forms.js";
import { isEditing, isKey, isModified } from "./keys.js";
import { PASSING, setNotice } from "./notices.js";
import { clicksIn, drain, pendingOf } from "./outbox.js";
import { isChoice, isField } from "./values.js";
import { watch } from "./watched.js";

/** For how long a redirect may still be loading. If it has led to a download, the page never hears. */
const LEAVING = 15_000;

/**
 * The last event that succeeded.
 * @type {Letter | undefined}
 */
let lastDone;

/**
 * The one that has led to a redirect, while the next page loads.
 * @type {{letter?: Letter} | undefined}
 */
export let leaving;

/**
 * Says that the browser has been sent to another page.
 * @returns {() => void} Takes that back, and tells the visitor that their event has failed.
 */
export const beginLeaving = () => {
  const began = (leaving = { letter: lastDone });
  const stay = () => leaving === began && (leaving = undefined);
  setTimeout(stay, LEAVING);
  return () => {
    stay();
    complain(began.letter?.element ?? page.body, FAILED, true);
  };
};

/** Whether the click that is being handled is the second of a double click. */
let isDoubleClick = false;

/** @param {Content} content */
const valuesIn = ({ controls }) => JSON.stringify(controls.map(({ value }) => value));

/**
 * The element whose failure a notice last told of.
 * @type {Element | undefined}
 */
let lastFailed;

const clearNotices = () => PASSING.forEach((name) => setNotice(name, false));

/**
 * Tells the page and its visitor that an event has not succeeded.
 * @param {Element} element
 * @param {number} answer
 * @param {boolean} isWorthTelling
 */
const complain = (element, answer, isWorthTelling) => {
  const detail = ["failed", "gone", "lost", "offline"][answer - FAILED];
  const event = new CustomEvent("spacebars:failed", { bubbles: true, cancelable: true, detail });
  const isLeftToUs = (own(element).isConnected ? own(element) : page).dispatchEvent(event);
  if (!isLeftToUs || !isWorthTelling) return;
  lastFailed = element;
  setNotice(answer === FAILED ? "failed" : answer === LOST ? "lost" : "unsent", true);
};

/**
 * The fields whose edits an event hands over. A tick or a choice needs no `Input` for that.
 * @param {Element} element
 * @param {Binding} binding
 * @param {unknown} target
 */
const fieldsSentBy = (element, { type, flags }, target) => {
  if (type === "submit" || flags & TAKES_INPUT) return fieldsIn(element);
  return /^(input|change|click)$/.test(type) && !(flags & (WINDOW | OUTSIDE)) && isField(target) && isChoice(target) ? [target] : [];
};

/**
 * Sends an event of `element`.
 * @param {Element} element
 * @param {Binding} binding
 * @param {Pick<Event, "type" | "target">} event
 * @param {Content} content
 */
export const dispatch = (element, binding, event, content = binding.flags & TAKES_INPUT ? read(element, event) : { controls: [], more: {} }) => {
  const { id, type, flags, key, question } = binding;
  const isForm = element instanceof HTMLFormElement;
  // Nobody waits for the answer to a movement of the pointer.
  const isDeliberate = (/click|submit|drop/.test(type) && !(flags & OUTSIDE)) || !!key || event instanceof CustomEvent;
  const takeAnswer = claim(element, type, fieldsSentBy(element, binding, event.target));
  if (question && !confirm(question)) return void takeAnswer(DECLINED, []);
  if (key) commit(element);
  if (isDeliberate || (type === "change" && event instanceof Event)) clearNotices();
  /** @type {Letter["finish"]} */
  const finish = (answer, places) => {
    // A field alone is what any message is about.
    const invalid = isForm ? places : answer === INVALID ? [element] : [];
    const sent = takeAnswer(answer, invalid);
    if (answer === DONE) lastDone = letter;
    if (answer === DONE && element === lastFailed) clearNotices();
    if ([DONE, INVALID].includes(answer) && flags & TAKES_INPUT) markInvalid(element, invalid, type);
    if (answer < FAILED) return;
    // An edit that is sent later has its own mark. A choice that was taken back has none.
    const isInDoubt = sent.some((edit) => !edit.isOver || isChoice(edit.field)) && answer !== OFFLINE && !(isForm && waits(element));
    const isStale = answer === GONE && !own(element).isConnected && !sent.length;
    complain(element, answer, answer === FAILED || (isDeliberate ? !isStale : isInDoubt));
  };
  /** @type {Letter} */
  const letter = { element, id, type, time: now(), finish, ...content };
  if (isForm && flags & TAKES_INPUT) Object.assign(letter, { after: clicksIn(element), reread: () => read(element, event) });
  sendInTime(letter, binding);
};

/**
 * Whether an event that must act only once would act again.
 * @param {Element} element
 * @param {Event} event
 */
const isRepeated = (element, event) => {
  if (isDoubleClick || /** @type {KeyboardEvent} */ (event).repeat) return true;
  const pending = pendingOf(element, event.type);
  const earlier = pending ?? leaving?.letter;
  if (earlier?.element !== element || earlier.type !== event.type) return false;
  const isEdited = fieldsIn(element).some((field) => (edits.get(field)?.time ?? 0) > earlier.time);
  const isOther = isEdited && valuesIn(read(element, event)) !== valuesIn(earlier);
  if (pending && isOther) setNotice("unsent", true);
  return !!pending || !isOther;
};

/**
 * @param {Field} element
 * @param {Binding} binding
 * @param {Event} event
 */
const fire = (element, binding, event) => {
  const { type, flags, key } = binding;
  if (type !== event.type || (key && !isKey(/** @type {KeyboardEvent} */ (event), key))) return;
  const isSubmit = type === "submit";
  const isOwnClick = type === "click" && !(flags & (WINDOW | OUTSIDE));
  if (isOwnClick && own(element).matches("a[href]") && isModified(event)) return;
  if (isSubmit || key || (isOwnClick && own(element).matches("a,button,input[type=submit],input[type=image]"))) event.preventDefault();
  // An edit is never the same one again, and must not be lost.
  if ((isSubmit || flags & ONCE) && !isEditEvent(type) && isRepeated(element, event)) {
    if (isField(element) && isChoice(element)) event.preventDefault();
    return;
  }
  // Such a button may add a row.
  if (isOwnClick && element.form instanceof HTMLFormElement) changed.add(element.form);
  dispatch(element, binding, event);
};

/**
 * Where the mouse went down. A drag from there, as to select text, ends in a click on some element around it.
 * @type {EventTarget | null}
 */
let pressed = null;

/**
 * @param {Element} element
 * @param {string} type
 */
const isDraggedFrom = (element, type) => type === "click" && pressed instanceof Node && own(element).contains(pressed);

/**
 * Each binding that an event of `target` reaches on this `path`, with its element.
 * @param {any} target
 * @param {unknown[]} path
 * @param {string} type
 * @returns {[Field, Binding][]}
 */
export const bindingsOn = (target, path, type) => {
  // With `form=`, a field belongs to another form than the one around it.
  const isFields = /^(input|change|focus(in|out)|key)/.test(type) && target.form !== undefined && !(target instanceof HTMLFormElement);
  const elements = isFields ? [...path.filter((one) => !(one instanceof HTMLFormElement) || one === target.form), target.form] : path;
  const hasLeft = path.some((one) => one instanceof HTMLBodyElement);
  return [...new Set(elements)].flatMap((element) => {
    if (!(element instanceof Element) || !(hasLeft || path.includes(element))) return [];
    const isMeant = (/** @type {Binding} */ { flags }) => !(flags & (WINDOW | OUTSIDE)) && (!(flags & SELF) || (target === element && (pressed === element || !isDraggedFrom(element, type))));
    return bindingsOf(element).filter((binding) => binding.type === type && isMeant(binding)).map((binding) => /** @type {[Field, Binding]} */ ([element, binding]));
  });
};

/**
 * The elements that have bindings for events elsewhere.
 * @type {Set<any>}
 */
const watchers = new Set();

/**
 * Fires those. It comes before other listeners, so that none can hide an event from it.
 * @param {Event} event
 */
const handleElsewhere = (event) => {
  // What does not bubble, such as an element's `focus` or `scroll`, is not the window's.
  const isWindows = event.bubbles || event.target === window;
  for (const element of watchers) {
    if (!own(element).isConnected) watchers.delete(element);
    else for (const binding of bindingsOf(element)) {
      const isMeant = binding.flags & WINDOW ? isWindows : binding.flags & OUTSIDE && !event.composedPath().includes(element) && !isDraggedFrom(element, event.type);
      if (isMeant && !(binding.key && isEditing(/** @type {KeyboardEvent} */ (event)))) fire(element, binding, event);
    }
  }
};

/**
 * The events that are being followed.
 * @type {Set<Event>}
 */
const followed = new Set();

/**
 * Handles `event` after the page's own listeners, any of which may cancel it. It is caught on its
 * way down, and a last listener is added to each node on its way up.
 * @param {Event} event
 */
const follow = (event) => {
  if (followed.has(event)) return;
  followed.add(event);
  const { target, type } = event;
  const path = /** @type {any[]} */ (event.bubbles ? event.composedPath() : [target]);
  const following = new AbortController();
  const stop = () => {
    following.abort();
    followed.delete(event);
  };
  path.forEach((node, at) => own(node).addEventListener(type, (/** @type {Event} */ reached) => {
    if (reached !== event || (at < path.length - 1 && !event.cancelBubble)) return;
    stop();
    if (!event.defaultPrevented) for (const [element, binding] of bindingsOn(target, path.slice(0, at + 1), type)) fire(element, binding, event);
  }, { signal: following.signal }));
  setTimeout(stop);
};

/**
 * Listens to the events that `element` has bindings for. A listener is never added twice.
 * @param {Element} element
 */
export const listen = (element) => {
  if (own(element).hasAttribute("data-sb-scroll")) watch(element);
  for (const { type, flags } of bindingsOf(element)) {
    if (type === "visible") watch(element);
    if (flags & (WINDOW | OUTSIDE)) {
      watchers.add(element);
      addEventListener(type, handleElsewhere, true);
    } else own(element).addEventListener(type, follow, true);
    // Its fields may be anywhere.
    if (element instanceof HTMLFormElement) addEventListener(type, follow, true);
  }
};

/** Frees the forms that early.rs has held back until now. */
export const freeForms = () => {
  for (const form of page.querySelectorAll("[data-sb-early]")) for (const name of ["method", "data-sb-early"]) own(form).removeAttribute(name);
};

/** Lets go of the elements of a page that has been swapped out. */
export const forgetPage = () => {
  leaving = lastDone = lastFailed = undefined;
  for (const element of watchers) if (!own(element).isConnected) watchers.delete(element);
};

/** Follows the mouse, and sees to it that leaving loses no event. */
export const beginEvents = () => {
  addEventListener("mousedown", ({ target }) => (pressed = target), true);
  addEventListener("mouseup", () => setTimeout(() => (pressed = null)), true);
  addEventListener("click", ({ detail }) => {
    isDoubleClick ||= detail > 1;
    setTimeout(() => (isDoubleClick = false));
  }, true);
  // Firefox closes the socket before `pagehide`, and a telephone may end a hidden page with no word.
  for (const type of ["beforeunload", "pagehide", "visibilitychange"]) {
    addEventListener(type, () => {
      flush();
      drain(true);
    }, true);
  }
  addEventListener("pageshow", () => (leaving = undefined));
};
