// The DOM, whatever names a page uses.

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
export const inert = (html) => Object.assign(page.createElement("template"), { innerHTML: html }).content;

/**
 * Parses `html` as the content of `parent`.
 * @param {string} html
 * @param {Node | null} parent
 * @returns {Node}
 */
export const parseIn = (html, parent) => {
  if (parent === document) return new DOMParser().parseFromString(html, "text/html");
  if (!(parent instanceof Element)) return inert(html);
  const range = new Range();
  range.selectNodeContents(parent);
  return range.createContextualFragment(html);
};

/**
 * Parses what follows the name in a start tag. The namespace of `element` decides how names are spelled.
 * @param {string} html
 * @param {Element} element
 */
export const parseAttributes = (html, element) => {
  const name = element instanceof SVGElement ? "svg" : element instanceof HTMLElement ? "i" : "math";
  return [...inert(`<${name} ${html} >`).children[0].attributes];
};
