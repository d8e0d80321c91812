// What a form or a field sends, and how it shows what the server made of that.

import { isEditEvent } from "./bindings.js";
import { own, page } from "./dom.js";
import { instantOf } from "./times.js";
import { isField, servedIn } from "./values.js";

/**
 * The fields that have been changed, or submitted, since their form was reset.
 * @type {WeakSet<EventTarget>}
 */
let touched = new WeakSet();

/**
 * The fields and forms that have been changed since then.
 * @type {WeakSet<EventTarget>}
 */
export let changed = new WeakSet();

/**
 * Those whose `aria-invalid` is ours.
 * @type {WeakSet<Element>}
 */
const marked = new WeakSet();

/**
 * The controls of a form, or one element alone.
 * @param {any} element
 * @returns {Field[]}
 */
const controlsIn = (element) => (element instanceof HTMLFormElement ? /** @type {any} */ ([...own(element).elements]) : [element]);

/** @param {unknown} element */
export const fieldsIn = (element) => controlsIn(element).filter(isField);

/**
 * What `field` holds, whether or not a form would send it.
 * @param {Field} field
 * @returns {(string | File)[]}
 */
const valuesOf = (field) => {
  if (field.files) return [...field.files];
  const isOff = /checkbox|radio/.test(field.type) && !field.checked;
  return [...(field.selectedOptions ?? (isOff ? [] : [field]))].map((one) => `${one.value ?? one.innerText ?? ""}`);
};

/**
 * @param {Field} field
 * @param {(string | File)[]} values
 * @returns {Control[]}
 */
const controlsOf = (field, values) =>
  (values.length ? values : [undefined]).map((value, at) => ({
    field,
    name: `${field.name ?? ""}`,
    kind: `${at ? "more" : own(field).matches(":disabled") ? "" : (field.type ?? "")}${touched.has(field) && !field.files ? "*" : ""}`,
    value: value instanceof File ? value.name : value,
    file: value instanceof File ? value : undefined,
    instant: value && field.type === "datetime-local" ? instantOf(field, value === servedIn(field), changed.has(field)) : undefined,
  }));

/**
 * The form's own data says what it sends, since scripts and custom elements can have a say. Its
 * controls say in which order, and which of them send nothing.
 * @param {HTMLFormElement} form
 * @param {{type: string, submitter?: HTMLElement | null}} event
 * @returns {Control[]}
 */
const controlsOfForm = (form, { type, submitter }) => {
  /** @type {Map<string, (string | File)[]>} */
  const data = new Map();
  for (const [name, value] of new FormData(form, submitter?.isConnected ? submitter : null)) {
    // While it is being filled in, its files stay here.
    if (typeof value === "string" || (value.name && !isEditEvent(type))) data.get(name)?.push(value) ?? data.set(name, [value]);
  }
  const named = controlsIn(form).filter((field) => field.name && (field === submitter || !field.matches("button,fieldset,output,object,[type=submit],[type=button],[type=reset]")));
  if (type === "submit") named.forEach((field) => touched.add(field));
  const controls = named.flatMap((field) => controlsOf(field, field.matches(":disabled") ? [] : (data.get(field.name)?.splice(0, valuesOf(field).length) ?? [])));
  return [...controls, ...[...data].flatMap(([name, values]) => values.flatMap((value) => controlsOf(Object.assign(/** @type {Field} */ (page.createElement("input")), { name }), [value])))];
};

/**
 * What a form, or one field, sends with `event`.
 * @param {Element} element
 * @param {{type: string}} event
 * @returns {Content}
 */
export const read = (element, event) => {
  if (element instanceof HTMLFormElement) return { controls: controlsOfForm(element, event), more: isEditEvent(event.type) ? { draft: "" } : {} };
  const field = /** @type {Field} */ (element);
  /** @type {Content} */
  const content = { controls: controlsOf(field, valuesOf(field)), more: {} };
  try {
    const detail = event instanceof CustomEvent && event.detail !== null && JSON.stringify(event.detail);
    if (detail) content.more = { detail };
  } catch {
    // A detail that has no JSON is left out.
  }
  return content;
};

/** @param {Element} field */
export const unmark = (field) => void (marked.delete(field) && field.removeAttribute("aria-invalid"));

/**
 * Sets `aria-invalid` on the `invalid` controls of `element`, and takes it off the others.
 * @param {Element} element
 * @param {Element[]} invalid
 * @param {string} type The event's.
 */
export const markInvalid = (element, invalid, type) => {
  for (const field of controlsIn(element)) {
    if (invalid.includes(field)) {
      field.setAttribute("aria-invalid", "true");
      marked.add(field);
    } else if (!(field.files && field !== element && isEditEvent(type))) unmark(field);
  }
};

/**
 * Notes that the visitor has changed `field`, or has used a control that may have changed its form.
 * @param {Field} field
 */
export const noteChange = (field) => {
  touched.add(field);
  changed.add(field).add(field.form ?? field);
};

export const forgetChanges = () => {
  touched = new WeakSet();
  changed = new WeakSet();
};

export const watchForms = () => {
  for (const type of ["input", "change"]) addEventListener(type, ({ target }) => target && noteChange(/** @type {Field} */ (target)), true);
  addEventListener("reset", ({ target }) => {
    for (const one of [target, ...controlsIn(target)]) for (const set of [touched, changed]) set.delete(/** @type {Element} */ (one));
  }, true);
};
