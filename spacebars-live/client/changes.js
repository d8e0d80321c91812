// One patch as a whole: what must be noted before its first change to an element, and put right after its last.

import { own, page } from "./dom.js";
import { refreshHostOf, shield } from "./editable.js";
import { listen } from "./events.js";
import { runHooks } from "./hooks.js";
import { dropNewline, watchNewline } from "./newline.js";
import { beginSelect, watchSelect } from "./selects.js";
import { release } from "./typing.js";

/**
 * What is left to do for each element, during a patch.
 * @type {Map<Element, () => void> | undefined}
 */
let afterwards;

/** @type {Element[]} */
const touched = [];

/**
 * The elements with `autofocus` that this patch has added. Browsers heed that only while a page loads.
 * @type {HTMLElement[]}
 */
const eager = [];

export const isPatching = () => !!afterwards;

/**
 * @template {Element} T
 * @param {T | null} element
 * @param {(element: T) => () => void} watch
 */
const watchOnce = (element, watch) => {
  if (element && !afterwards?.has(element)) afterwards?.set(element, watch(element));
};

/**
 * Says that the attributes or the children of `node` are about to change.
 * @param {Node | null} node
 */
export const touch = (node) => {
  if (!(node instanceof Element)) return;
  touched.push(node);
  watchOnce(own(node).closest("select"), watchSelect);
  watchOnce(own(node).closest("pre,listing"), watchNewline);
  refreshHostOf(node);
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
    if (element instanceof HTMLSelectElement) beginSelect(element);
    if (element instanceof HTMLTextAreaElement && element.hasAttribute("value")) showValue(element);
    if (element instanceof HTMLPreElement) dropNewline(element);
    if (afterwards && element instanceof HTMLElement && own(element).autofocus) eager.push(element);
    shield(element);
    listen(element);
  }
};

/**
 * Runs `change`, which makes all the changes of one patch.
 * @param {() => void} change
 */
export const asOnePatch = (change) => {
  const focused = page.activeElement;
  afterwards = new Map();
  try {
    change();
    afterwards.forEach((finish) => finish());
    // Without `moveBefore`, what moves loses the focus.
    if (focused instanceof HTMLElement && page.activeElement === page.body) own(focused).focus({ preventScroll: true });
  } finally {
    afterwards = undefined;
  }
  eager.splice(0).find((element) => own(element).isConnected)?.focus();
  release();
  runHooks(touched.splice(0));
};
