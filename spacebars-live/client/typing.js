// Keeps the server's text out of a field for as long as someone is typing in it.

import { own, page } from "./dom.js";

/**
 * The field that has had input since it was entered or submitted.
 * @type {EventTarget | null}
 */
let typedIn = null;

/**
 * The form whose submit button is being pressed. It must send what was typed.
 * @type {HTMLFormElement | null | undefined}
 */
let submitting;

/**
 * The text that each field had when it was last the server's, or was submitted.
 * @type {WeakMap<Element, string>}
 */
const settled = new WeakMap();

/**
 * What shows the server's newest text in each field that is held.
 * @type {Map<Element, () => void>}
 */
const waiting = new Map();

/**
 * @param {unknown} node
 * @returns {node is Field}
 */
export const isTextField = (node) =>
  node instanceof HTMLTextAreaElement ||
  (node instanceof HTMLInputElement && !/^(button|checkbox|file|hidden|image|radio|reset|submit)$/.test(node.type));

/**
 * Each text field inside `parent`, with its text.
 * @param {ParentNode} parent
 * @returns {[Field, string][]}
 */
export const textFieldsIn = (parent) =>
  [...own(parent).querySelectorAll("input,textarea")].filter(isTextField).map((field) => [field, field.value]);

/** @param {Element} field A text field or an editing host. */
const textOf = (field) => (isTextField(field) ? field.value : own(field).innerHTML);

/**
 * Notes what the server had in `field`. Call it before that changes.
 * @param {Element} field
 */
export const remember = (field) => {
  if (!settled.has(field)) settled.set(field, isTextField(field) ? field.defaultValue : textOf(field));
};

/**
 * A script may set the text with no event.
 * @param {Element} field
 */
const isEdited = (field) =>
  typedIn === field || (textOf(field) !== settled.get(field) && !(isTextField(field) && field.value === field.defaultValue));

/** @param {Element} field */
const isHeld = (field) =>
  (page.activeElement === field && isEdited(field)) || (!!submitting && own(submitting).contains(field));

/** Shows the server's text in every field that can take it now. */
export const release = () => {
  for (const [field, show] of waiting) {
    if (isHeld(field)) continue;
    waiting.delete(field);
    show();
    settled.set(field, textOf(field));
  }
};

/**
 * Has `show` run by the first `release` at which nobody is typing in `field`.
 * @param {Element} field
 * @param {() => void} show
 */
export const offer = (field, show) => void waiting.set(field, show);

/**
 * The same for the text of an `input` or a `textarea`.
 * @param {Field} field
 * @param {string} text
 */
export const offerText = (field, text) =>
  offer(field, () => {
    if (field.value === text) return;
    const { selectionStart, selectionEnd } = field;
    field.value = text;
    if (page.activeElement === field && selectionStart !== null) field.setSelectionRange(selectionStart, selectionEnd);
  });

/**
 * Says that what was typed inside `element` is finished.
 * @param {Element} element
 */
export const commit = (element) => {
  const field = page.activeElement;
  if (field && own(element).contains(field)) {
    typedIn = null;
    settled.set(field, textOf(field));
  }
  release();
};

/** @param {() => boolean} isPatching */
export const watchTyping = (isPatching) => {
  addEventListener("input", ({ target }) => (typedIn = target), true);
  addEventListener("reset", () => (typedIn = null), true);
  addEventListener("focusout", ({ target }) => {
    // A field keeps the focus when its window loses it, and gets it back when a patch has moved it.
    if (isPatching() || page.activeElement === target) return;
    typedIn = null;
    release();
  });
  // The form's data is gathered after this event.
  addEventListener("submit", ({ target }) => setTimeout(commit, 0, target), true);
  addEventListener("mousedown", ({ target }) => {
    /** @type {HTMLButtonElement | null} */
    const button = target instanceof Element ? own(target).closest("button,input") : null;
    submitting = button?.type === "submit" ? button.form : null;
  }, true);
  addEventListener("mouseup", () => setTimeout(() => {
    submitting = null;
    release();
  }), true);
};
