// What a form or a field sends, and how it shows what the server made of that.

import { own } from "./dom.js";
import { textFieldsIn } from "./typing.js";

/** Fields for which a browser submits nothing until something is ticked or chosen. */
const BOXES = "input[type=checkbox][name]:enabled,select[multiple][name]:enabled";

/**
 * The fields that have been changed, or submitted, since their form was reset.
 * @type {WeakSet<EventTarget>}
 */
const touched = new WeakSet();

/**
 * Those whose `aria-invalid` is ours.
 * @type {WeakSet<Element>}
 */
const marked = new WeakSet();

/**
 * The fields of a form, or one field alone.
 * @param {any} element
 * @returns {HTMLInputElement[]}
 */
const fieldsIn = (element) => (element instanceof HTMLFormElement ? /** @type {any} */ ([...own(element).elements]) : [element]);

/**
 * @param {HTMLFormElement} form
 * @param {Event} event
 * @returns {[string, string | File, boolean?][]}
 */
const entriesOf = (form, event) => {
  const data = new FormData(form, /** @type {SubmitEvent} */ (event).submitter);
  const fields = fieldsIn(form);
  /** @type {(name: string, field: {name: string}) => Pair} */
  const special = (name, field) => [name, field.name, true];
  const boxes = fields.filter((field) => field.matches(BOXES) && !data.has(field.name)).map((box) => special("!off", box));
  if (event.type === "submit") fields.forEach((field) => touched.add(field));
  if (!/^(input|change|focusout)$/.test(event.type)) return [...data, ...boxes];
  // While it is being filled in, its files stay here, and only touched fields are judged.
  const judged = [{ name: "" }, ...fields.filter((field) => touched.has(field) && field.type !== "file")];
  return [...[...data].filter(([, value]) => typeof value === "string"), ...boxes, ...judged.map((field) => special("!touched", field))];
};

/**
 * @param {any} field
 * @param {Event} event
 * @returns {[string, string | File, boolean?][]}
 */
const entriesOfField = (field, event) => {
  const isUnchecked = /checkbox|radio/.test(field.type) && !field.checked;
  const values = field.type === "file" ? [...field.files] : [...(field.selectedOptions ?? (isUnchecked ? [] : [field]))].map((one) => `${one.value ?? one.innerText ?? ""}`);
  /** @type {[string, string | File, boolean?][]} */
  const entries = values.map((value) => [`${field.name ?? ""}`, value]);
  try {
    const detail = event instanceof CustomEvent && event.detail !== null && JSON.stringify(event.detail);
    if (detail) entries.push(["!detail", detail, true]);
  } catch {
    // A detail that has no JSON is left out.
  }
  return entries;
};

/**
 * What a browser would submit for a form, or for one field. Files are only described.
 * @param {Element} element
 * @param {Event} event
 */
export const read = (element, event) => {
  /** @type {Pick<Letter, "fields" | "files">} */
  const all = { fields: [], files: [] };
  for (const [name, value, isSpecial] of element instanceof HTMLFormElement ? entriesOf(element, event) : entriesOfField(element, event)) {
    if (typeof value === "string") all.fields.push([name, value, isSpecial]);
    else if (value.name) {
      all.fields.push(["!file", [value.size, value.type, name, value.name].join("\n"), true]);
      all.files.push(value);
    }
  }
  return all;
};

/**
 * What empties `form`, but for text that is typed from now on.
 * @param {HTMLFormElement} form
 */
export const clearer = (form) => {
  const submitted = new Map(textFieldsIn(form));
  return () => {
    const newer = textFieldsIn(form).filter(([field, text]) => text !== submitted.get(field));
    own(form).reset();
    for (const [field, text] of newer) field.value = text;
  };
};

/**
 * Sets `aria-invalid` on the fields of `element` that have these `names`, and takes it off the others.
 * @param {Element} element
 * @param {string[]} names
 * @param {boolean} isSubmit
 */
export const markInvalid = (element, names, isSubmit) => {
  const isForm = element instanceof HTMLFormElement;
  for (const field of fieldsIn(element)) {
    if (isForm && !isSubmit && field.type === "file") continue;
    // A field alone is what any message is about.
    if (isForm ? field.name && names.includes(field.name.replace(/(\[\])+$/, "")) : names.length) {
      field.setAttribute("aria-invalid", "true");
      marked.add(field);
    } else if (marked.delete(field)) field.removeAttribute("aria-invalid");
  }
};

export const watchForms = () => {
  for (const type of ["input", "change"]) addEventListener(type, ({ target }) => target && touched.add(target), true);
  addEventListener("reset", ({ target }) => fieldsIn(target).forEach((field) => touched.delete(field)), true);
};
