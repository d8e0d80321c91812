// What a `select` shows. A browser chooses as each option arrives, so after a patch it chooses again here.

import { own } from "./dom.js";

/**
 * The options that the markup asks for.
 * @param {HTMLSelectElement} select
 * @param {string | null} value
 */
const asked = (select, value = select.getAttribute("value")) => {
  const options = [...select.options];
  // A list has a line feed before and after each item.
  const named = options.filter((option) => option.value === value || value?.includes(`\n${option.value}\n`));
  const marked = options.filter((option) => option.defaultSelected);
  if (select.multiple) return value === null ? marked : named;
  return named.length ? named.slice(0, 1) : marked.slice(-1);
};

/**
 * Those, or else the one that a browser falls back on.
 * @param {HTMLSelectElement} select
 * @param {string | null} [value]
 */
const defaults = (select, value) => {
  const options = asked(select, value);
  if (options.length || select.multiple || select.size > 1) return options;
  return [...select.options].filter((option) => !option.matches("[disabled],optgroup[disabled] *")).slice(0, 1);
};

/** @param {Iterable<HTMLOptionElement>} options */
const valuesOf = (options) => JSON.stringify([...options].map((option) => option.value).sort());

/**
 * @param {HTMLSelectElement} select
 * @param {HTMLOptionElement[]} options
 */
export const choose = (select, options = defaults(select)) => {
  if (select.multiple) for (const option of select.options) option.selected = options.includes(option);
  else select.selectedIndex = options[0]?.index ?? -1;
};

/**
 * Applies the `value` of a `select` that has just been parsed, unless someone was quicker.
 * @param {HTMLSelectElement} select
 */
export const beginSelect = (select) => {
  const isUntouched = valuesOf(select.selectedOptions) === valuesOf(defaults(select, null));
  // The server marks that option for the time before this runs. It must not outlast the `value`.
  for (const option of select.querySelectorAll("[selected=sb]")) option.removeAttribute("selected");
  if (isUntouched) choose(select);
};

/**
 * Call this before `select` changes, and the result afterwards. The user's choice stays until the
 * server asks for another option or takes that one away.
 * @param {HTMLSelectElement} select
 */
export const watchSelect = (select) => {
  const chosen = [...select.selectedOptions].map((option) => option.value);
  const isUsers = valuesOf(select.selectedOptions) !== valuesOf(defaults(select));
  const before = valuesOf(asked(select));
  return () => {
    const kept = [...select.options].filter((option) => chosen.includes(option.value));
    const stays = isUsers && before === valuesOf(asked(select)) && (kept.length || select.multiple);
    choose(select, stays ? kept : undefined);
  };
};

/** A form's reset knows nothing of a `select`'s `value`. */
export const watchResets = () =>
  addEventListener("reset", (event) => setTimeout(() => {
    const form = /** @type {HTMLFormElement} */ (event.target);
    if (!event.defaultPrevented) own(form).querySelectorAll("select").forEach(beginSelect);
  }), true);
