// Says which field an element is, in words that still hold in another view, or after a deploy.

import { bindingsOf, isEditEvent } from "./bindings.js";
import { own } from "./dom.js";
import { fieldsIn } from "./forms.js";
import { nodesOf, owners } from "./places.js";
import { isChoice, servedIn } from "./values.js";

/**
 * The nearest place that starts before `element` or at it, and then each place around that.
 * @param {Element} element
 */
const placesAround = (element) => {
  /** @type {Node | null} */
  let node = element;
  while (node && !owners.has(node)) node = own(node).previousSibling ?? own(node).parentNode;
  const places = [];
  for (let place = node && owners.get(node); place?.outer?.label; place = place.outer) places.push(place);
  return places;
};

/** @param {Place} place */
const isRow = (place) => place.outer?.label === ".";

/** @param {Place} place */
const keyOf = (place) => place.label?.split(".")[1];

/** @param {Place} place */
const numberOf = (place) => place.outer?.parts.findIndex((part) => part?.includes(place));

/**
 * @param {Element} element
 * @returns {Address}
 */
export const addressOf = (element) => {
  const places = placesAround(element).reverse();
  const attributes = (/** @type {string[]} */ ...names) => names.map((name) => own(element).getAttribute(name));
  const rows = places.filter(isRow).map((row) => keyOf(row) || numberOf(row));
  return {
    name: JSON.stringify([own(element).localName, rows, attributes("type", "name", "id"), own(element).matches("[type=checkbox]") && attributes("value")]),
    label: `${attributes("aria-label", "placeholder")}`,
    parts: places.filter((place) => !isRow(place)).map((place) => [place.outer?.label?.split(".")[0], numberOf(place)]),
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

/** Tells the views that this page has had apart, also from those before a reload. */
let view = Math.random();

export const noteNewView = () => void view++;

/**
 * What tells which record `field` stands for.
 * @param {Field} field
 * @returns {Subject}
 */
export const subjectOf = (field) => {
  const places = placesAround(field);
  const row = places.find(isRow);
  const served = servedIn(field);
  const textOf = (/** @type {Place | undefined} */ place) =>
    (place ? nodesOf(place) : []).map((node) => (node instanceof Comment ? "" : node.textContent)).join("");
  // A row without a key becomes another when its list shifts.
  const rowText = row && !keyOf(row) ? served + textOf(row) : "";
  const block = row ? undefined : places.find((place) => place.label && nodesOf(place).some((node) => own(node).contains(field)));
  const bindings = [field, field.form].flatMap((element) => (element ? bindingsOf(element) : []));
  const ids = bindings.filter(({ type }) => type === "submit" || isEditEvent(type)).map(({ id }) => id);
  const isText = (/** @type {Field} */ one) => !isChoice(one) && one.type !== "hidden";
  const texts = (field.form ? fieldsIn(field.form) : [field]).filter(isText).map((one) => servedIn(one)).filter(Boolean);
  return { view, served, texts, row: rowText, block: textOf(block), ids };
};

/**
 * Ids hash the arguments of their actions, so with other ids a field saves to another record.
 * @param {Subject} old
 * @param {Subject} now
 */
export const hasSameIds = (old, now) => old.ids.every((id) => now.ids.includes(id));

/**
 * Another server has other ids, and then only the value and the text around it can tell.
 * @param {Subject} old
 * @param {Field} field
 */
export const isSameSubject = (old, field) => {
  const now = subjectOf(field);
  return old.row === now.row && (hasSameIds(old, now) || (old.view !== now.view && old.served === now.served && old.block === now.block));
};
