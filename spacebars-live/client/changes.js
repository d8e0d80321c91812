// One patch as a whole: what must be noted before its first change to an element, and put right after its last.

import { own, page } from "./dom.js";
import { hostOf, shield } from "./editable.js";
import { editOf, edits, isTypedIn, patchFields } from "./edits.js";
import { listen } from "./events.js";
import { runHooks } from "./hooks.js";
import { dropNewline, watchNewline } from "./newline.js";
import { noteSelection } from "./selection.js";
import { localise } from "./times.js";
import { beginSelect, isField, readHints } from "./values.js";
import { aroundPatch } from "./watched.js";

/**
 * What is left to do for each element, during a patch.
 * @type {Map<Element, () => void> | undefined}
 */
let afterwards;

/** @type {Element[]} */
const touched = [];

/** @type {Element[]} */
const added = [];

/**
 * Says that the attributes or the children of `node` are about to change.
 * @param {Node | null} node
 */
export const touch = (node) => {
  if (!(node instanceof Element)) return;
  touched.push(node);
  const field = hostOf(node) ?? own(node).closest("select,input,textarea");
  if (isField(field)) editOf(field);
  const pre = own(node).closest("pre,listing");
  if (pre && !afterwards?.has(pre)) afterwards?.set(pre, watchNewline(pre));
};

/**
 * Browsers ignore the `value` of a `textarea`, so it becomes the content.
 * @param {HTMLTextAreaElement} field
 */
export const showValue = (field) => void (field.defaultValue = field.getAttribute("value") ?? "");

/**
 * Prepares elements that have just been parsed.
 * @param {Element[]} elements
 */
export const welcome = (elements) => {
  for (const element of elements) {
    const field = /** @type {Field & Choice} */ (element);
    if (/^(input|textarea|select|option)$/.test(own(element).localName)) readHints(field);
    if (element instanceof HTMLInputElement) for (const name of ["value", "min", "max"]) localise(field, name);
    if (element instanceof HTMLSelectElement) beginSelect(field);
    if (element instanceof HTMLTextAreaElement && element.hasAttribute("value")) showValue(element);
    if (element instanceof HTMLPreElement) dropNewline(element);
    if (afterwards) added.push(element);
    shield(element);
    listen(element);
  }
};

/**
 * Runs `change`, which makes all the changes of one patch.
 * @param {() => void} change
 * @param {number} asked The time of the visitor's own event that it answers, or 0.
 * @param {Letter} [asker] The event that it answers.
 * @param {boolean} [mayMoveRows] Whether it does more than change values and attributes.
 * @returns {Element[]} The elements that it has added.
 */
export const asOnePatch = (change, asked, asker, mayMoveRows = true) => {
  const keepPlace = aroundPatch?.(asker, mayMoveRows);
  noteSelection();
  const focused = page.activeElement;
  patchFields(() => {
    afterwards = new Map();
    change();
    afterwards.forEach((finish) => finish());
    afterwards = undefined;
    // Without `moveBefore`, what moves loses the focus.
    if (focused instanceof HTMLElement && page.activeElement === page.body) own(focused).focus({ preventScroll: true });
  }, asked);
  keepPlace?.();
  const elements = added.splice(0).filter((element) => own(element).isConnected);
  // Browsers heed `autofocus` only while a page loads. It must not take the next letters of newer text.
  const isBusy = [...edits.values()].some((edit) => isTypedIn(edit) && edit.time > asked);
  if (!isBusy) /** @type {HTMLElement | undefined} */ (elements.find((element) => own(element).hasAttribute("autofocus")))?.focus();
  const changed = [...new Set(touched.splice(0))];
  runHooks(changed);
  const detail = changed.filter((element) => own(element).isConnected);
  if (detail.length) page.dispatchEvent(new CustomEvent("spacebars:patched", { bubbles: true, detail }));
  return elements;
};
