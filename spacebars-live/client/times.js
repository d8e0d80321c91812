// A `datetime-local` has no zone. A value that the server gives with an offset is shown in the
// browser's zone, and what is typed goes back with that zone's offset.

/** As chrono, time and jiff print it. */
const PRINTED = /^(\d{4}-\d\d-\d\d)[T ](\d\d?)(:\d\d(?::\d\d(?:\.\d{1,3})?)?)\d* ?(Z|UTC|[+-]\d\d:\d\d)?/;

/**
 * What the server has given each field, if that has an offset.
 * @type {WeakMap<Field, string>}
 */
const instants = new WeakMap();

/**
 * Rewrites the attribute `name` of `field` as browsers read it.
 * @param {Field} field
 * @param {string} name
 */
export const localise = (field, name) => {
  if (field.type !== "datetime-local" || !/^(value|min|max)$/.test(name)) return;
  const given = field.getAttribute(name) ?? "";
  const [, day, hour, rest, offset] = PRINTED.exec(given) ?? [];
  if (name === "value") instants.set(field, offset ? given : "");
  if (!day) return;
  let text = `${day}T${hour.padStart(2, "0")}${rest}`;
  if (offset) {
    const instant = new Date(text + offset.replace("UTC", "Z"));
    text = new Date(+instant - instant.getTimezoneOffset() * 60_000).toJSON()?.slice(0, field.step ? 19 : 16) ?? "";
  }
  field.setAttribute(name, text);
};

/**
 * The value of `field` with its offset, if it has one.
 * @param {Field} field
 * @param {boolean} isUnchanged Whether it shows the server's value.
 * @param {boolean} isTouched
 */
export const instantOf = (field, isUnchanged, isTouched) => {
  // The field has lost the seconds, and which of two equal hours in autumn was meant.
  if (isUnchanged && (instants.get(field) || !isTouched)) return instants.get(field);
  const east = Math.round((+new Date(`${field.value}Z`) - +new Date(field.value)) / 60_000);
  const [hours, minutes] = [Math.abs(east) / 60, Math.abs(east) % 60].map((part) => `${part | 0}`.padStart(2, "0"));
  return `${field.value}${east < 0 ? "-" : "+"}${hours}:${minutes}[${Intl.DateTimeFormat().resolvedOptions().timeZone}]`;
};
