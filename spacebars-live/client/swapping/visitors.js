// Tells whether two pages were made for the same visitor. Only then may one keep anything of the other.

import { own } from "../dom.js";

/**
 * Whom the page in `root` was made for, as document.rs has noted on its script.
 * @param {Document} root
 * @returns {PageVisitor}
 */
export const visitorOf = (root) => {
  const script = /** @type {HTMLElement | null} */ (own(root).querySelector("script[data-cookies]"));
  const { cookies = "", visitor = "" } = script?.dataset ?? {};
  return { name: visitor, cookies: cookies.split(".") };
};

/**
 * Names decide if both pages have one. Otherwise the later page must have all cookies of the earlier.
 * @param {PageVisitor} earlier
 * @param {PageVisitor} later
 */
export const isSameVisitor = (earlier, later) =>
  earlier.name && later.name ? earlier.name === later.name : earlier.cookies.every((mark) => later.cookies.includes(mark));
