// Remembers how far the elements of a page were scrolled, for when the visitor comes back to it.

import { own, page } from "../dom.js";
import { MOST_ENTRIES } from "./entries.js";
import { KEPT } from "./served.js";

/** @type {Set<Element>} */
const scrolled = new Set();

/**
 * By the entries of the history.
 * @type {Map<string, {selector: string, left: number, top: number}[]>}
 */
const noted = new Map();

/**
 * @param {Element} element
 * @returns {string}
 */
const selectorOf = (element) => {
  const { localName, parentElement } = own(element);
  const id = own(element).getAttribute("id");
  if (id) return `#${CSS.escape(id)}`;
  if (!parentElement) return ":root";
  const alike = [...own(parentElement).children].filter((one) => own(one).localName === localName);
  return `${selectorOf(parentElement)}>${CSS.escape(localName)}:nth-of-type(${alike.indexOf(element) + 1})`;
};

/** @param {string} entry That of the page which is about to go. */
export const noteScrollers = (entry) => {
  // A kept part stays as it is, and a feed starts anew.
  const all = [...scrolled].filter((one) => own(one).isConnected && !own(one).closest(KEPT) && !own(one).matches("[data-sb-scroll]"));
  noted.delete(entry);
  noted.set(entry, all.map((one) => ({ selector: selectorOf(one), left: own(one).scrollLeft, top: own(one).scrollTop })));
  for (const old of [...noted.keys()].slice(0, -MOST_ENTRIES)) noted.delete(old);
  scrolled.clear();
};

/** @param {string} entry */
export const restoreScrollers = (entry) => {
  for (const { selector, left, top } of noted.get(entry) ?? []) {
    const element = page.querySelector(selector);
    if (element) own(element).scrollTo({ left, top, behavior: "instant" });
  }
};

export const watchScrollers = () =>
  addEventListener("scroll", ({ target }) => {
    if (!(target instanceof Element) || scrolled.has(target)) return;
    for (const one of scrolled) if (!own(one).isConnected) scrolled.delete(one);
    scrolled.add(target);
  }, true);
