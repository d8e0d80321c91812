// The attributes that the server gave the elements which outlast a swap. What the visitor or a script has
// changed since then stays, unless the next page has something else to say of it.

import { touch } from "../changes.js";
import { own, page, parseAttributes } from "../dom.js";
import { setAttributes } from "../elements.js";
import { owners } from "../places.js";
import { nonce } from "../policy.js";

export const KEPT = "[data-sb-keep]";

/** @type {WeakMap<Node, Map<string, string>>} */
const served = new WeakMap();

/** @param {Iterable<Attr>} attributes */
const mapOf = (attributes) => new Map([...attributes].map(({ name, value }) => [name, value]));

/**
 * Whether the server has made `element`, and not a script.
 * @param {Element} element
 */
export const isServed = (element) => served.has(element);

/**
 * Notes the elements of a kept part that are new.
 * @param {Element} part
 */
export const noteServed = (part) => {
  for (const element of [part, ...own(part).querySelectorAll("*")]) {
    if (!served.has(element)) served.set(element, mapOf(own(element).attributes));
  }
};

/**
 * A view's patches have kept those of its places up to date.
 * @param {Element} element
 * @returns {Map<string, string>}
 */
export const servedAttributes = (element) => new Map(owners.get(element)?.attributes ?? served.get(element));

/**
 * Gives `element` the attributes of `fresh`, as far as those differ from what it was served with.
 * @param {Element} element
 * @param {Element} fresh
 */
export const takeAttributes = (element, fresh) => {
  const attributes = servedAttributes(element);
  // What the policy has refused must not be applied another way.
  const isRefused = (/** @type {Attr} */ { name }) => nonce && name === "style" && !own(/** @type {HTMLElement} */ (fresh)).style?.length;
  const given = [...own(fresh).attributes].filter((attribute) => !isRefused(attribute));
  const now = mapOf(given);
  const changed = given.filter(({ name, value }) => attributes.get(name) !== value);
  setAttributes({ element, attributes, parts: [] }, changed, [...attributes.keys()].filter((name) => !now.has(name)));
  // The new view must find a time with its offset, as in a page that has just been parsed.
  if (own(element).matches("input[type=datetime-local]")) {
    touch(element);
    for (const { name, value } of given) if (/^(value|min|max)$/.test(name)) element.setAttribute(name, value);
  }
  owners.delete(element);
  served.set(element, now);
};

/**
 * @param {string} html The attributes of `<html>`, which a script in the head may have changed by now.
 * @param {string} body The same for `<body>`.
 */
export const beginServed = (html, body) => {
  served.set(page.documentElement, mapOf(parseAttributes(html, page.documentElement)));
  served.set(page.body, mapOf(parseAttributes(body, page.body)));
  page.querySelectorAll(KEPT).forEach(noteServed);
  addEventListener("spacebars:patched", (event) => {
    /** @type {Element[]} */
    const changed = /** @type {CustomEvent} */ (event).detail;
    for (const part of page.querySelectorAll(KEPT)) {
      for (const element of changed) {
        if (own(element).contains(part)) noteServed(part);
        else if (own(part).contains(element)) noteServed(element);
      }
    }
  }, true);
};
