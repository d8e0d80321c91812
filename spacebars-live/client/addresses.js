// Says which field an element is, in words that still hold in another view, or after a deploy.

import { own } from "./dom.js";
import { nodesOf, owners } from "./places.js";
import { servedIn } from "./values.js";

/**
 * The places that `element` is inside, from the outermost on, each with the fragment or list that has it.
 * @param {Element} element
 */
const placesAround = (element) => {
  /** @type {Place[]} */
  const places = [];
  for (let outer = /** @type {Node | null} */ (element); outer; outer = own(outer).parentNode) {
    const itself = owners.get(outer);
    if (itself) places.unshift(itself);
    let closed = 0;
    for (let node = own(outer).previousSibling; node; node = own(node).previousSibling) {
      const place = owners.get(node);
      if (place?.end === node) closed++;
      else if (place?.start === node && closed-- <= 0) {
        closed = 0;
        places.unshift(place);
      }
    }
  }
  return places.flatMap((place, at) => {
    const parent = places.slice(0, at).findLast(({ start }) => start);
    if (!parent) return [];
    const [, key] = place.label?.split(".") ?? [];
    return { place, key, parent: parent.label?.split(".")[0], number: parent.parts.findIndex((part) => part?.includes(place)) };
  });
};

/**
 * @param {Element} element
 * @returns {Address}
 */
export const addressOf = (element) => {
  const steps = placesAround(element);
  const attributes = (/** @type {string[]} */ ...names) => names.map((name) => own(element).getAttribute(name));
  const rows = steps.filter(({ parent }) => !parent).map(({ key, number }) => key || number);
  return {
    element: own(element).localName,
    name: JSON.stringify([rows, attributes("type", "name", "id"), own(element).matches("[type=checkbox]") && attributes("value")]),
    label: `${attributes("aria-label", "placeholder")}`,
    parts: steps.filter(({ parent }) => parent).map(({ parent, number }) => [parent, number]),
  };
};

/**
 * Two fields of one name are told apart by where they stand, or by their labels if the template has changed.
 * @param {Address} one
 * @param {Address} other
 */
export const isSameAddress = (one, other) => {
  const first = one.parts.findIndex((part, at) => `${part}` !== `${other.parts[at]}`);
  return one.name === other.name && (first < 0 || (one.parts[first][0] !== other.parts[first]?.[0] && one.label === other.label));
};

/**
 * What `field` and its row show, if that has no key. Such a row becomes another when its list shifts.
 * @param {Field} field
 */
export const rowOf = (field) => {
  const row = placesAround(field).findLast(({ parent }) => !parent);
  if (!row || row.key) return "";
  return servedIn(field) + nodesOf(row.place).map((node) => (node instanceof Comment ? "" : node.textContent)).join("");
};
