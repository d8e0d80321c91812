// The DOM, whatever names a page uses.

import { HELD_STYLE, holdBack, newSecret, nonce, ownTag, trusted } from "./policy.js";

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
 * Gives back what `holdBack` has kept from the parser, and stops each script that gets no nonce by that. Under
 * `'strict-dynamic'` the browser would run any that this script inserts.
 * @param {Document | DocumentFragment} parsed
 * @param {string} secret
 */
const applyPolicy = (parsed, secret) => {
  for (const element of own(parsed).querySelectorAll("*")) {
    const target = own(/** @type {HTMLElement} */ (element));
    const style = target.getAttribute(secret);
    if (style !== null) {
      target.removeAttribute(secret);
      target.style.cssText = style;
    }
    if (element instanceof HTMLTemplateElement) applyPolicy(element.content, secret);
    const mark = target.previousSibling;
    if (mark instanceof Comment && mark.data === `${secret} ${target.localName}`) {
      mark.remove();
      target.setAttribute("nonce", `${nonce}`);
    } else if (target.localName === "script") target.replaceWith(inert(target.outerHTML).children[0]);
    // It may have swallowed a tag of another kind.
    else if (/^(style|link)$/.test(target.localName)) target.removeAttribute("nonce");
  }
};

/**
 * Parses `html` as the content of `parent`.
 * @param {string} html
 * @param {Node | null} parent
 * @returns {Node}
 */
export const parseIn = (html, parent) => {
  if (!nonce) return parseAsContent(html, parent);
  const secret = newSecret();
  const parsed = parseAsContent(holdBack(html, secret), parent);
  applyPolicy(parsed, secret);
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
