// Turns the events of elements with bindings into messages. bindings.rs describes their attributes.

import { own, page } from "./dom.js";
import { isPending, post } from "./outbox.js";
import { commit, textFieldsIn } from "./typing.js";

const TAKES_INPUT = 1;
const ONCE = 2;

/**
 * What sends the event that is being debounced. Any other event sends it first, so that they stay in order.
 * @type {{id: string, timer: number, send: () => void} | undefined}
 */
let delayed;

/** @param {string} [except] The binding whose event is dropped instead. */
const flush = (except) => {
  clearTimeout(delayed?.timer);
  if (delayed?.id !== except) delayed?.send();
  delayed = undefined;
};

/**
 * Each binding's id, event, debounce, flags, and key.
 * @param {Element} element
 */
const bindingsOf = (element) =>
  [...own(element).attributes].map(({ name, value }) => /^data-sb-on-(\w+) (\S+) (\d+) (.) (.*)/.exec(`${name} ${value}`)?.slice(1) ?? []);

/**
 * Whether `event` is `wanted`, such as "Enter" or "Control+Enter". A character may need Shift.
 * @param {KeyboardEvent} event
 * @param {string} wanted
 */
const isKey = (event, wanted) => {
  const names = wanted.split(/\+(?=.)/);
  const key = names.pop() ?? "";
  const modifiers = ["Control", "Alt", "Meta", "Shift"].slice(0, key.length > 1 ? 4 : 3);
  return event.key === key && !event.isComposing && modifiers.every((name) => event.getModifierState(name) === names.includes(name));
};

/** Fields for which a browser submits nothing until something is ticked or chosen. */
const BOXES = "input[type=checkbox][name]:enabled,select[multiple][name]:enabled";

/**
 * The names and values that a browser would submit for a form, or for one field. A box that is not
 * ticked has its name alone.
 * @param {any} element
 * @param {Event} event
 * @returns {any[][]}
 */
const fieldsOf = (element, event) => {
  if (element instanceof HTMLFormElement) {
    const data = new FormData(element, /** @type {SubmitEvent} */ (event).submitter);
    const boxes = /** @type {HTMLInputElement[]} */ ([...own(element).elements]).filter((field) => field.matches(BOXES) && !data.has(field.name));
    return [...[...data].filter(([, value]) => typeof value === "string"), ...boxes.map(({ name }) => [name])];
  }
  const isUnchecked = /checkbox|radio/.test(element.type) && !element.checked;
  return [...(element.selectedOptions ?? (isUnchecked ? [] : [element]))].map((one) => [`${element.name ?? ""}`, `${one.value ?? one.innerText ?? ""}`]);
};

/**
 * What empties `form`, but for text that is typed from now on.
 * @param {HTMLFormElement} form
 */
const clearer = (form) => {
  const submitted = new Map(textFieldsIn(form));
  return () => {
    const newer = textFieldsIn(form).filter(([field, text]) => text !== submitted.get(field));
    own(form).reset();
    for (const [field, text] of newer) field.value = text;
  };
};

/**
 * Whether `event` asks for a link in another tab or window, or to download it.
 * @param {Element} element
 * @param {any} event
 */
const isBrowsersOwn = (element, event) =>
  own(element).matches("a[href]") && event.type === "click" && (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);

/**
 * @param {HTMLFormElement & HTMLInputElement} element
 * @param {Event} event
 */
const handle = (element, event) => {
  const isSubmit = event.type === "submit";
  for (const [id, type, debounce, flags, key] of bindingsOf(element)) {
    if (type !== event.type || (key && !isKey(/** @type {KeyboardEvent} */ (event), key)) || isBrowsersOwn(element, event)) continue;
    if (isSubmit || key || (type === "click" && own(element).matches("a,button,input[type=submit],input[type=image]"))) event.preventDefault();
    if ((isSubmit || +flags & ONCE) && isPending(element, type)) continue;
    if (key || type === "change") commit(element);
    const clear = isSubmit && clearer(element);
    /** @type {Letter} */
    const letter = {
      element,
      id,
      type,
      fields: +flags & TAKES_INPUT ? fieldsOf(element, event) : [],
      finish(isDone) {
        if (isDone && clear) clear();
        // The server has not taken the user's tick.
        if (!isDone && element.type === "checkbox") element.checked = element.defaultChecked;
      },
    };
    const send = () => post(letter, /^input|move|scroll/.test(type));
    flush(+debounce ? id : undefined);
    if (+debounce && !isSubmit) delayed = { id, send, timer: window.setTimeout(flush, +debounce) };
    else send();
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
  const path = /** @type {any[]} */ (event.bubbles ? event.composedPath() : [event.target]);
  const following = new AbortController();
  const stop = () => {
    following.abort();
    followed.delete(event);
  };
  path.forEach((node, at) => own(node).addEventListener(event.type, (/** @type {Event} */ reached) => {
    if (reached !== event || (at < path.length - 1 && !event.cancelBubble)) return;
    stop();
    if (!event.defaultPrevented) for (const one of path.slice(0, at + 1)) if (one instanceof Element) handle(/** @type {any} */ (one), event);
  }, { signal: following.signal }));
  setTimeout(stop);
};

/**
 * Listens to the events that `element` has bindings for. A listener is never added twice.
 * @param {Element} element
 */
export const listen = (element) => {
  for (const [, type] of bindingsOf(element)) if (type) own(element).addEventListener(type, follow, true);
};

/** Frees the forms that early.rs has held back until now. */
export const releaseForms = () => {
  for (const form of page.querySelectorAll("[data-sb-early]")) for (const name of ["method", "data-sb-early"]) own(form).removeAttribute(name);
};
