// Turns the events of elements with bindings into messages. trigger.rs describes their attributes.

import { own, page } from "./dom.js";
import { clearer, markInvalid, read } from "./forms.js";
import { isPending, post } from "./outbox.js";
import { commit, isTextField } from "./typing.js";

const TAKES_INPUT = 1;
const ONCE = 2;
const WINDOW = 4;
const OUTSIDE = 8;
const SELF = 16;

/** The answer of session.rs that is neither success nor failure. */
const INVALID = 1;

/**
 * What sends the event that is being debounced. Any other event sends it first, so that they stay in order.
 * @type {{id: string, timer: number, send: () => void} | undefined}
 */
let delayed;

/** @param {string} [except] The binding whose event is dropped instead. */
export const flush = (except) => {
  clearTimeout(delayed?.timer);
  if (delayed?.id !== except) delayed?.send();
  delayed = undefined;
};

/**
 * @param {Element} element
 * @returns {Binding[]}
 */
const bindingsOf = (element) =>
  [...own(element).attributes].flatMap(({ name, value }) => {
    const [, id, type, debounce, flags, key, question] = /^data-sb-on-(\w+) (\S+) (\d+) (\d+) (.*)(?:\n([^]*))?/.exec(`${name} ${value}`) ?? [];
    return id ? { id, type, debounce: +debounce, flags: +flags, key, question } : [];
  });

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

/**
 * Whether a click asks for a link in another tab or window, or to download it.
 * @param {any} event
 */
export const isModified = (event) => event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;

/**
 * @param {HTMLFormElement & HTMLInputElement} element
 * @param {Binding} binding
 * @param {Event} event
 */
const fire = (element, { id, type, debounce, flags, key, question }, event) => {
  if (type !== event.type || (key && !isKey(/** @type {KeyboardEvent} */ (event), key))) return;
  const isSubmit = type === "submit";
  const isOwnClick = type === "click" && !(flags & (WINDOW | OUTSIDE));
  if (isOwnClick && own(element).matches("a[href]") && isModified(event)) return;
  if (isSubmit || key || (isOwnClick && own(element).matches("a,button,input[type=submit],input[type=image]"))) event.preventDefault();
  if ((isSubmit || flags & ONCE) && isPending(element, type)) return;
  const clear = isSubmit && clearer(element);
  /** @type {Letter["finish"]} */
  const finish = (answer, invalid) => {
    if (!answer && clear) clear();
    if (answer <= INVALID && flags & TAKES_INPUT) markInvalid(element, invalid, isSubmit);
    // The server has not taken the user's tick.
    if (answer && element.type === "checkbox") element.checked = element.defaultChecked;
  };
  if (question && !confirm(question)) return finish(INVALID + 1, []);
  if (key || type === "change") commit(element);
  /** @type {Letter} */
  const letter = { element, id, type, finish, ...(flags & TAKES_INPUT ? read(element, event) : { fields: [], files: [] }) };
  const send = () => post(letter, /^input|move|scroll|resize/.test(type));
  flush(debounce ? id : undefined);
  if (debounce && !isSubmit) delayed = { id, send, timer: window.setTimeout(flush, debounce) };
  else send();
};

/**
 * Fires the bindings of an element that `event` has reached.
 * @param {any} element
 * @param {Event} event
 */
const handle = (element, event) => {
  for (const binding of bindingsOf(element)) {
    if (!(binding.flags & (WINDOW | OUTSIDE)) && (!(binding.flags & SELF) || event.target === element)) fire(element, binding, event);
  }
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
  // A letter that is typed into a field is no shortcut.
  const { key, ctrlKey, metaKey, altKey, target } = /** @type {KeyboardEvent} */ (event);
  const isTyping = key?.length === 1 && !(ctrlKey || metaKey || altKey) && (isTextField(target) || /** @type {HTMLElement} */ (target).isContentEditable);
  for (const element of watchers) {
    if (!own(element).isConnected) watchers.delete(element);
    else for (const binding of bindingsOf(element)) {
      const isMeant = binding.flags & WINDOW ? isWindows : binding.flags & OUTSIDE && !event.composedPath().includes(element);
      if (isMeant && !(binding.key && isTyping)) fire(element, binding, event);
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
  const path = /** @type {any[]} */ (event.bubbles ? event.composedPath() : [event.target]);
  const following = new AbortController();
  const stop = () => {
    following.abort();
    followed.delete(event);
  };
  path.forEach((node, at) => own(node).addEventListener(event.type, (/** @type {Event} */ reached) => {
    if (reached !== event || (at < path.length - 1 && !event.cancelBubble)) return;
    stop();
    if (!event.defaultPrevented) for (const one of path.slice(0, at + 1)) if (one instanceof Element) handle(one, event);
  }, { signal: following.signal }));
  setTimeout(stop);
};

/**
 * Listens to the events that `element` has bindings for. A listener is never added twice.
 * @param {Element} element
 */
export const listen = (element) => {
  for (const { type, flags } of bindingsOf(element)) {
    if (flags & (WINDOW | OUTSIDE)) {
      watchers.add(element);
      addEventListener(type, handleElsewhere, true);
    } else own(element).addEventListener(type, follow, true);
  }
};

/** Frees the forms that early.rs has held back until now. */
export const releaseForms = () => {
  for (const form of page.querySelectorAll("[data-sb-early]")) for (const name of ["method", "data-sb-early"]) own(form).removeAttribute(name);
};
