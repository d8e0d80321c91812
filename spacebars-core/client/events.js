// Turns the events of elements with bindings into messages. bindings.rs describes their attributes.

import { own } from "./dom.js";
import { isPending, post } from "./outbox.js";
import { commit, textFieldsIn } from "./typing.js";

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
 * Each binding's id, event, debounce, whether it takes input, and key.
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

/**
 * The names and values that a browser would submit for a form, or for one field.
 * @param {any} element
 * @param {Event} event
 * @returns {any[][]}
 */
const fieldsOf = (element, event) => {
  if (element instanceof HTMLFormElement) {
    return [...new FormData(element, /** @type {SubmitEvent} */ (event).submitter)].filter(([, value]) => typeof value === "string");
  }
  const isUnchecked = /checkbox|radio/.test(element.type) && !element.checked;
  return [...(element.selectedOptions ?? (isUnchecked ? [] : [element]))].map((one) => [element.name ?? "", one.value ?? one.innerText]);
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

/** @param {Event} event */
const handle = (event) => {
  const element = /** @type {HTMLFormElement & HTMLInputElement} */ (event.currentTarget);
  const isSubmit = event.type === "submit";
  for (const [id, type, debounce, takesInput, key] of bindingsOf(element)) {
    if (type !== event.type || (key && !isKey(/** @type {KeyboardEvent} */ (event), key))) continue;
    if (isSubmit || key || (type === "click" && own(element).matches("a,button"))) event.preventDefault();
    if (isSubmit && isPending(element, true)) continue;
    if (key || type === "change") commit(element);
    const clear = isSubmit && clearer(element);
    /** @type {Letter} */
    const letter = {
      element,
      id,
      isSubmit,
      fields: new URLSearchParams(+takesInput ? fieldsOf(element, event) : []),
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
 * Listens to the events that `element` has bindings for. A listener is never added twice.
 * @param {Element} element
 */
export const listen = (element) => {
  for (const [, type] of bindingsOf(element)) if (type) own(element).addEventListener(type, handle);
};
