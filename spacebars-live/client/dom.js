// The DOM, whatever names a page uses.

import { HELD_STYLE, nonce, ownTag, trusted } from "./policy.js";

/** @type {ProxyHandler<Node>} */
const pastNames = {
  get(node, key) {
    const member = Reflect.get(Object.getPrototypeOf(node), key, node);
    return typeof member === "function" ? member.bind(node) : member;
  },
  set: (node, key, value) => Reflect.set(Object.getPrototypeOf(node), key, value, node),
};

/**
 * The members of `node`. On a form or a document, a name such as `<input name="remove">` hides
 * them, so every node that could be either is read through this.
 * @template {Node} T
 * @param {T} node
 * @returns {T}
 */
export const own = (node) =>
  node instanceof HTMLFormElement || node instanceof Document ? /** @type {T} */ (new Proxy(node, pastNames)) : node;

export const page = own(document);

/** @param {Node} node */
export const childrenOf = (node) => [...own(node).childNodes];

/**
 * Parses `html` where nothing in it loads or runs.
 * @param {string} html
 */
export const inert = (html) => Object.assign(page.createElement("template"), { innerHTML: trusted(html) }).content;

/**
 * Sets the styles that were held back from the parser, and stops each script that lacks the nonce. Under
 * `'strict-dynamic'` the browser would run any that this script inserts.
 * @param {Document | DocumentFragment} parsed
 */
const applyPolicy = (parsed) => {
  for (const element of own(parsed).querySelectorAll("*")) {
    const target = own(/** @type {HTMLElement} */ (element));
    const style = target.getAttribute(HELD_STYLE);
    if (style !== null) {
      target.removeAttribute(HELD_STYLE);
      target.style.cssText = style;
    }
    if (element instanceof HTMLTemplateElement) applyPolicy(element.content);
    // A tag that raw HTML has left open swallows the comment after it, and may take the nonce of the next tag.
    const isOpen = target.nonce && [...target.attributes].some(({ name, value }) => (name + value).includes("<!--sb"));
    if (isOpen) target.removeAttribute("nonce");
    if (target.localName === "script" && target.nonce !== nonce) target.replaceWith(inert(target.outerHTML).children[0]);
  }
};

/**
 * Parses `html` as the content of `parent`.
 * @param {string} html
 * @param {Node | null} parent
 * @returns {Node}
 */
export const parseIn = (html, parent) => {
  const parsed = parseAsContent(html, parent);
  if (nonce) applyPolicy(parsed);
  return parsed;
};

/**
 * @param {string} html
 * @param {Node | null} parent
 */
const parseAsContent = (html, parent) => {
  if (parent === document) return new DOMParser().parseFromString(trusted(html), "text/html");
  if (!(parent instanceof Element)) return inert(html);
  const range = new Range();
  range.selectNodeContents(parent);
  return range.createContextualFragment(trusted(html));
};

/**
 * Parses what follows the name in a start tag. The namespace of `element` decides how names are spelled.
 * @param {string} html
 * @param {Element} element
 */
export const parseAttributes = (html, element) => {
  const name = element instanceof SVGElement ? "svg" : element instanceof HTMLElement ? "i" : "math";
  const all = [...inert(`<${name} ${ownTag(html)} >`).children[0].attributes];
  return all.map((attribute) => (attribute.name === HELD_STYLE ? Object.assign(page.createAttribute("style"), { value: attribute.value }) : attribute));
};
