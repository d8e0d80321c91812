// `contenteditable`. Editing removes comments and puts text beside them, so the places in such an
// element are moved to a copy outside the page. Patches change the copy, and the element shows it.

import { childrenOf, inert, own, page } from "./dom.js";
import { claim, owners } from "./places.js";
import { offer, remember } from "./typing.js";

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
  const copies = childrenOf(copy);
  childrenOf(node).forEach((child, at) => {
    const place = owners.get(child);
    if (place) {
      owners.delete(child);
      claim(Object.assign(place, { [place.element ? "element" : place.start === child ? "start" : "end"]: copies[at] }));
    }
    movePlaces(child, copies[at]);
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
  remember(element);
};

/**
 * If `node` is in a copy, has its element show that once the patch is done.
 * @param {Node} node
 */
export const refreshHostOf = (node) => {
  const copy = own(node).getRootNode();
  const host = hosts.get(copy);
  if (!host) return;
  offer(host, () => {
    if (own(host).innerHTML === own(/** @type {Element} */ (copy)).innerHTML) return;
    own(host).replaceChildren(...childrenOf(page.importNode(copy, true)));
  });
};
