// Gives the document the head of a new page. What both pages have stays in place, as does what scripts have added.

import { childrenOf, own, page } from "../dom.js";

/** For how long a style sheet may hold up its page. */
const PATIENCE = 20_000;

/** The links that a browser waits for before it shows a page. One with `onload` is meant to come late. */
const SHEETS = 'link[rel~=stylesheet i][href]:not([href=""],[rel~=alternate i],[disabled],[onload],[media=print])';

/**
 * Whether each element of the head came with a page, and not from a script.
 * @type {WeakMap<Node, boolean>}
 */
const served = new WeakMap();

/** @param {string[]} styles The `href` of each link that was served, and the number of letters and digits in each style. */
export const beginHead = (styles) => {
  for (const element of page.head.children) {
    const key = element.getAttribute("href") ?? `${element.textContent.replace(/[^a-z\d]/gi, "").length}`;
    served.set(element, !element.matches("link,style") || styles.includes(key));
  }
};

/** The elements of the head that are the page's own. A patch puts its elements between two comments. */
const ownElements = () => {
  let depth = 0;
  return childrenOf(page.head).filter((node) => {
    if (node instanceof Comment && /^sb[({]/.test(node.data)) depth++;
    if (node instanceof Comment && /^sb[)}]/.test(node.data)) depth--;
    if (node instanceof Element && !served.has(node)) served.set(node, depth > 0);
    return node instanceof Element && served.get(node);
  });
};

/**
 * What two elements have in common if one can stand for the other. Browsers hide the nonces of what is in the page.
 * @param {Node} node
 * @param {string} base The URL that its page's links are relative to.
 */
const keyOf = (node, base) => {
  if (!(node instanceof Element)) return "";
  const url = node instanceof HTMLLinkElement ? (node.sheet?.href ?? urlOf(node, base)) : "";
  return node.outerHTML.replace(/ nonce="[^"]*"/, " nonce") + url;
};

/** @param {Element} element @param {string} base */
const urlOf = (element, base) => URL.parse(element.getAttribute("href") ?? "", base)?.href ?? base;

/**
 * @param {Element} link
 * @returns {Promise<unknown>}
 */
const loaded = (link) =>
  new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE);
    for (const type of ["load", "error"]) link.addEventListener(type, () => resolve(clearTimeout(timer)), { once: true });
  });

/**
 * Has `link` load without styling the page that is still showing.
 * @param {HTMLLinkElement} link
 * @param {string} base
 * @returns {() => void} Lets it apply.
 */
const holdBack = (link, base) => {
  const media = link.getAttribute("media");
  link.media = "not all";
  if (urlOf(link, base) !== urlOf(link, page.baseURI)) link.href = urlOf(link, base);
  return () => (media === null ? link.removeAttribute("media") : link.setAttribute("media", media));
};

/**
 * Loads the style sheets of `fresh` that the document does not have.
 * @param {Document} fresh
 * @param {string} url That page's.
 * @param {AbortSignal} signal Takes them out again.
 * @returns {Promise<() => void>} What swaps the head.
 */
export const prepareHead = async (fresh, url, signal) => {
  const baseElement = own(fresh).querySelector("base[href]");
  const base = baseElement ? urlOf(baseElement, url) : url;
  const old = ownElements();
  const keys = old.map((node) => keyOf(node, page.baseURI));
  // Only elements in the same order can stay, since a sheet that moves is loaded again.
  let from = 0;
  const nodes = childrenOf(own(fresh).head).map((node) => {
    const at = keys.indexOf(keyOf(node, base), from);
    from = Math.max(from, at + 1);
    return old[at] ?? node;
  });

  // What scripts have added after the page's own elements stays after them.
  const end = new Text();
  page.head.insertBefore(end, old.at(-1)?.nextSibling ?? null);
  /** @param {ChildNode[]} wanted */
  const insert = (wanted) => {
    /** @type {ChildNode} */
    let next = end;
    for (const node of [...wanted].reverse()) {
      if (node.parentNode !== page.head) next.before(node);
      next = node;
    }
  };

  const isSheet = (/** @type {Node} */ node) => node instanceof HTMLLinkElement && node.matches(SHEETS);
  const inHead = /** @type {HTMLLinkElement[]} */ (nodes.filter((node) => !old.includes(node) && isSheet(node)));
  // A sheet in the body loads only once that is in the page. Until then a copy stands in for it.
  const inBody = [...own(fresh).body.querySelectorAll(SHEETS)];
  const copies = inBody.map((link) => /** @type {HTMLLinkElement} */ (link.cloneNode()));
  for (const copy of copies) served.set(copy, true);
  const sheets = [...inHead, ...copies];
  const releases = sheets.map((link) => holdBack(link, base));
  signal.addEventListener("abort", () => [end, ...sheets].forEach((node) => node.remove()));
  insert([...nodes.filter((node) => old.includes(node) || inHead.some((link) => link === node)), ...copies]);
  await Promise.all(sheets.map(loaded));

  return () => {
    const staying = new Set([...nodes, ...copies, end]);
    const others = childrenOf(page.head).filter((node) => !(node instanceof Element));
    for (const node of [...ownElements(), ...others]) if (!staying.has(node)) node.remove();
    insert([...nodes, ...copies]);
    end.remove();
    for (const node of nodes) served.set(node, true);
    for (const release of releases) release();
    inBody.forEach((link, at) => loaded(link).then(() => copies[at].remove()));
  };
};
