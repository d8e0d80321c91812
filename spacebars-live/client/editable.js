// `contenteditable`. Editing removes comments and puts text beside them, so the places in such an
// element are moved to a copy outside the page. Patches change the copy, and the element shows it.

import { childrenOf, inert, own } from "./dom.js";
import { claim, owners } from "./places.js";
import { copies } from "./values.js";

/**
 * The element that each copy stands for.
 * @type {WeakMap<Node, Element>}
 */
const hosts = new WeakMap();

/**
 * Moves the places under `node` to the same nodes under `copy`.
 * @param {Node} node
 * @param {Node} copy
 */
const movePlaces = (node, copy) => {
  const twins = childrenOf(copy);
  childrenOf(node).forEach((child, at) => {
    const place = owners.get(child);
    if (place) {
      owners.delete(child);
      claim(Object.assign(place, { [place.element ? "element" : place.start === child ? "start" : "end"]: twins[at] }));
    }
    movePlaces(child, twins[at]);
  });
};

/**
 * @param {Node} node
 * @returns {boolean}
 */
const hasPlaces = (node) => childrenOf(node).some((child) => owners.has(child) || hasPlaces(child));

/**
 * Takes the places out of `element`, if it can be edited.
 * @param {unknown} element
 */
export const shield = (element) => {
  if (!(element instanceof HTMLElement) || /^(false|inherit)$/.test(own(element).contentEditable)) return;
  if (hosts.has(own(element).getRootNode()) || !hasPlaces(element)) return;
  const copy = inert("").ownerDocument.importNode(element, true);
  movePlaces(element, copy);
  hosts.set(copy, element);
  copies.set(element, copy);
};

/**
 * The element whose copy `node` is in, if it is in one.
 * @param {Node} node
 */
export const hostOf = (node) => hosts.get(own(node).getRootNode());
