// Finds the places of a view by their comments.
//
// Each comment holds its place's whole path. So whatever another script has removed or copied,
// every comment that is left still says which place it is.

import { own, page, parseAttributes } from "./dom.js";
import { noteKinds } from "./texts.js";

const MARKER = /^sb([(){}@#])([\d.]+)(?: (.*))?$/s;

/**
 * The place of each comment and element.
 * @type {WeakMap<Node, Place>}
 */
export const owners = new WeakMap();

/** @param {Place} place */
export const claim = (place) => {
  for (const node of [place.start, place.end, place.element]) if (node) owners.set(node, place);
  for (const part of place.parts.flat()) part.outer = place;
  return place;
};

/**
 * A place whose nodes are gone, inside `outer`.
 * @param {Place} [outer]
 * @returns {Place}
 */
export const lost = (outer) => ({ outer, parts: [], isReported: outer?.isReported, isIgnored: outer?.isIgnored });

/**
 * Part `number` of `place`, with its copies.
 * @param {Place} place
 * @param {number} number
 */
export const partOf = (place, number) => (place.parts[number] ??= [lost(place)]);

/**
 * The two comments of `place` and all between them, or nothing if they no longer enclose anything.
 * @param {Place} place
 */
export const nodesOf = ({ start, end }) => {
  const nodes = [];
  for (let node = end ? start : null; node; node = own(node).nextSibling) {
    nodes.push(node);
    if (node === end) return nodes;
  }
  return [];
};

/** @param {Node} node */
export const isViewStart = (node) => node instanceof Comment && node.data.startsWith("sb:");

/**
 * The element that `comment` stands for, with the attributes that the server gave it.
 * @param {Comment} comment
 * @param {string | undefined} description Its name and attributes, unless it was only just parsed.
 * @returns {Partial<Place> | undefined}
 */
const elementAfter = (comment, description) => {
  const [, name, listed] = /(\S*)(.*)/s.exec(description ?? "") ?? [];
  // Around these, browsers put comments elsewhere.
  const element = /^(html|head|body)$/i.test(name) ? page.querySelector(name) : comment.nextSibling;
  if (!(element instanceof Element)) return;
  const actual = own(element);
  const given = description ? parseAttributes(listed, element) : [...actual.attributes];
  const id = given.find((attribute) => attribute.name === "id");
  const isAlike = id ? id.value === actual.id : !given.length || given.some(({ name }) => actual.hasAttribute(name));
  // If the element was removed, this is its neighbour.
  if (description && !(isAlike && actual.localName.toLowerCase() === name.toLowerCase())) return;
  const valueOf = (/** @type {Attr} */ { name, value }) => (/^(class|style)$/.test(name) ? value : (actual.getAttribute(name) ?? ""));
  return { element, attributes: new Map(given.map((attribute) => [attribute.name, valueOf(attribute)])) };
};

/**
 * The comment that ends the value which `start` begins. What a value holds is not searched for places.
 * @param {ChildNode} start
 * @param {string} path
 */
const endOfValue = (start, path) => {
  for (let node = start.nextSibling; node; node = own(node).nextSibling) {
    if (node instanceof Comment && node.data === `sb)${path}`) return node;
    noteKinds(node);
  }
};

/**
 * Reads the places from `first` on, up to the end of the place with the path `last`.
 * @param {ChildNode | null} first
 * @param {string} [last]
 * @param {Sources} [sources]
 * @returns {{top: Place, elements: Element[], fault?: Error}} The outermost places are the parts of `top`.
 */
export const scan = (first, last, sources) => {
  const top = lost();
  /** The newest place of each path. */
  const known = new Map([["", top]]);
  /** @type {Element[]} */
  const elements = [];
  /** @type {Error | undefined} */
  let fault;

  /** @param {string} path @param {Place} place */
  const add = (path, place) => {
    const steps = path.split(".");
    const number = Number(steps.pop());
    const outerPath = steps.join(".");
    /** @type {Place} */
    const outer = known.get(outerPath) ?? add(outerPath, lost());
    (outer.parts[number] ??= []).push(place);
    place.outer = outer;
    known.set(path, place);
    return place;
  };

  /** @param {string} path @param {Partial<Place>} found */
  const begin = (path, found) => {
    // A copy of one of its parts may have come first.
    const awaited = known.get(path);
    return claim(Object.assign(awaited && !awaited.start && !awaited.element ? awaited : add(path, lost()), found, { source: sources?.[path] }));
  };

  /** @param {Comment} end @param {string} path */
  const finish = (end, path) => {
    const place = known.get(path);
    if (!place?.start || place.end) return;
    if (place.start.parentNode === end.parentNode) claim(Object.assign(place, { end }));
    else if (path !== last) {
      const where = own(place.start.parentNode ?? end).nodeName.toLowerCase();
      fault = new Error(`spacebars: the browser rearranged the markup in <${where}>, so it cannot be updated; check its nesting and any raw HTML`);
    }
  };

  /**
   * @param {ChildNode | null} node
   * @param {boolean} isIgnored
   * @returns {boolean} Whether the view has ended.
   */
  const walk = (node, isIgnored) => {
    for (; node; node = own(node).nextSibling) {
      if (isViewStart(node)) return true;
      if (node instanceof Element) {
        elements.push(node);
        const content = node instanceof HTMLTemplateElement ? node.content : own(node);
        if (walk(content.firstChild, isIgnored || own(node).hasAttribute("data-sb-ignore"))) return true;
      }
      if (!(node instanceof Comment)) continue;
      /** @type {string[]} */
      const [, kind, path, rest] = MARKER.exec(node.data) ?? [];
      if (kind === "{") begin(path, { start: node, label: rest, isIgnored });
      else if (kind === "(") {
        const end = endOfValue(node, path);
        begin(path, { start: node, end, label: "", isIgnored });
        node = end ?? node;
      } else if (kind === "@" || kind === "#") {
        const found = elementAfter(node, rest);
        if (found) begin(path, { ...found, text: kind === "#" ? found.element?.textContent : undefined, isIgnored });
      } else if (kind) {
        finish(node, path);
        if (path === last) return true;
      }
    }
    return false;
  };

  walk(first, false);
  return { top, elements, fault };
};
