// Tells a page's own script what happens to the elements that have `data-sb-hook="name"`.

import { own, page } from "./dom.js";

/** @type {Map<string | null, Hook>} */
const hooks = new Map();

/**
 * The elements whose hook has been told of them.
 * @type {Map<Element, Hook>}
 */
const hooked = new Map();

/** @param {Hook} hook @param {keyof Hook} what @param {Element} element */
const tell = (hook, what, element) => {
  try {
    hook[what]?.(element);
  } catch (error) {
    reportError(error);
  }
};

/** @param {Element} element */
const hookOf = (element) => hooks.get(own(element).getAttribute("data-sb-hook"));

/** @param {Element[]} touched Those whose attributes or children have just changed. */
export const runHooks = (touched) => {
  for (const [element, hook] of hooked) {
    if (!own(element).isConnected || hookOf(element) !== hook) {
      hooked.delete(element);
      tell(hook, "removed", element);
    } else if (touched.some((node) => own(element).contains(node))) tell(hook, "updated", element);
  }
  for (const element of hooks.size ? page.querySelectorAll("[data-sb-hook]") : []) {
    const hook = hookOf(element);
    if (!hook || hooked.has(element)) continue;
    hooked.set(element, hook);
    tell(hook, "added", element);
  }
};

/** @param {string} name @param {Hook} callbacks */
export const hook = (name, callbacks) => {
  hooks.set(name, callbacks);
  runHooks([]);
};
