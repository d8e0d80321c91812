// What a field shows, and what the server has given it. Every kind of field has both as one string.

import { own, page } from "./dom.js";
import { trusted } from "./policy.js";

/**
 * For each `contenteditable` with tags in it, the copy that patches change.
 * @type {WeakMap<Node, Element>}
 */
export const copies = new WeakMap();

/**
 * The fields and options whose value the template computes.
 * @type {WeakSet<Node>}
 */
export const computed = new WeakSet();

/**
 * @param {unknown} node
 * @returns {node is Field}
 */
export const isField = (node) =>
  node instanceof HTMLElement &&
  own(node).matches("textarea,select,[contenteditable]:not([contenteditable=false]),input:not([type=button],[type=submit],[type=reset],[type=image],[type=hidden])");

/** @param {Field} field */
export const isChoice = (field) => /checkbox|radio|select/.test(field.type);

/**
 * The radio buttons that count as one field with this one, or else the field alone.
 * @param {Field} field
 */
export const groupOf = (field) =>
  field.type === "radio" && field.name && field.isConnected
    ? /** @type {Field[]} */ ([...page.getElementsByName(field.name)]).filter(({ type, form }) => type === "radio" && form === field.form)
    : [field];

/**
 * What can be chosen or ticked in `field`.
 * @param {Field} field
 * @returns {Choice[]}
 */
const choicesOf = (field) => /** @type {Choice[]} */ (field.options ? [...field.options] : groupOf(field));

/** @param {Choice} choice @param {number} at */
const nameOf = (choice, at) => (choice.matches("input:not([value]),[type=checkbox]") ? at : choice.value);

/**
 * @param {Field} field
 * @param {(choice: Choice) => unknown} isOn
 */
const spell = (field, isOn) => JSON.stringify(choicesOf(field).flatMap((choice, at) => (isOn(choice) ? [nameOf(choice, at)] : [])));

/** @param {Choice} choice */
const isMarked = (choice) => choice.defaultChecked || choice.defaultSelected;

/**
 * The choices that the markup asks for.
 * @param {Field} field
 * @param {string | null} value That of a `select`.
 */
const asked = (field, value) => {
  const choices = choicesOf(field);
  // A list has a line feed before and after each item.
  const named = choices.filter((choice) => choice.value === value || value?.includes(`\n${choice.value}\n`));
  const marked = choices.filter(isMarked);
  if (field.multiple) return value === null ? marked : named;
  return named.length ? named.slice(0, 1) : marked.slice(-1);
};

/** @param {Field} field */
export const shownIn = (field) => {
  if (isChoice(field)) return spell(field, (choice) => choice.checked || choice.selected);
  return field.type ? field.value : own(field).innerHTML;
};

/**
 * What `field` would show in a fresh load of the page.
 * @param {Field} field
 * @param {boolean} [isExplicit] Whether to leave out the option that a browser falls back on.
 * @param {string | null} [value]
 */
export const servedIn = (field, isExplicit, value = field.options ? field.getAttribute("value") : null) => {
  if (!field.type) return copies.get(field)?.innerHTML ?? "";
  // A browser corrects some values, such as that of a range.
  if (!isChoice(field)) return Object.assign(field.cloneNode(), { value: field.type === "file" ? "" : field.defaultValue }).value;
  const choices = new Set(asked(field, value));
  if (!choices.size && !isExplicit && field.type === "select-one" && field.size < 2) {
    choicesOf(field).some((choice) => !choice.matches("[disabled],optgroup[disabled] *") && choices.add(choice));
  }
  return spell(field, (choice) => choices.has(choice));
};

/**
 * Gives what puts the caret of `field` back, once so many characters before it have been `removed`.
 * @param {Field} field
 */
export const noteCaret = (field) => {
  const { selectionStart: start, selectionEnd: end } = field;
  return (removed = 0) => {
    if (page.activeElement === field && typeof start === "number") field.setSelectionRange(Math.max(start - removed, 0), Math.max((end ?? 0) - removed, 0));
  };
};

/**
 * Makes `field` show `value`, as far as it has such choices. A file cannot be put into one.
 * @param {Field} field
 * @param {string} value
 */
export const show = (field, value) => {
  if (shownIn(field) === value) return;
  if (isChoice(field)) {
    const names = new Set(JSON.parse(value));
    const choices = choicesOf(field);
    const isOn = (/** @type {Choice} */ choice, /** @type {number} */ at) => names.has(nameOf(choice, at));
    if (field.type === "select-one") field.selectedIndex = choices.findIndex(isOn);
    else choices.forEach((choice, at) => (choice[field.options ? "selected" : "checked"] = isOn(choice, at)));
  } else if (field.type) {
    const restoreCaret = noteCaret(field);
    field.value = field.type === "file" ? "" : value;
    restoreCaret();
  } else own(field).innerHTML = trusted(value);
};

/**
 * Whether the template decides what `field` shows. A fixed value only starts it.
 * @param {Field} field
 */
export const isGiven = (field) =>
  copies.has(field) || [field, ...choicesOf(field)].some((one) => computed.has(one));

/**
 * Reads what the comments before a field or an option say, as marked.rs describes them.
 * @param {Choice} element
 */
export const readHints = (element) => {
  const before = /** @type {Comment | null} */ (element.previousSibling);
  const hint = /** @type {Comment | null | undefined} */ (before?.previousSibling)?.data;
  const isInMap = hint === "sb?" && element.matches("[value]:not([type=checkbox],[type=radio],option),[checked],[selected]");
  // As in `{{#if chosen}}<option selected>{{else}}<option>{{/if}}`, with or without spaces between.
  const isInBranch = element.matches("option[selected],[type=radio][checked]") && [before?.data, hint].some((text) => text?.startsWith("sb{"));
  if (before instanceof Comment && (hint === "sb=" || isInMap) || isInBranch) computed.add(element);
};

/**
 * Applies the `value` of a `select` that has just been parsed or reset, unless someone was quicker.
 * @param {Field} select
 */
export const beginSelect = (select) => {
  const isUntouched = shownIn(select) === servedIn(select, false, null);
  // The server marks that option for the time before this runs. It must not outlast the `value`.
  for (const option of select.querySelectorAll("[selected=sb]")) option.removeAttribute("selected");
  if (isUntouched) show(select, servedIn(select));
};
