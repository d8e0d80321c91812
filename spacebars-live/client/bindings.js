// Reads the attributes of bindings. trigger.rs describes them.

import { own } from "./dom.js";

export const TAKES_INPUT = 1;
export const ONCE = 2;
export const WINDOW = 4;
export const OUTSIDE = 8;
export const SELF = 16;
export const THROTTLED = 32;

/**
 * @param {Element} element
 * @returns {Binding[]}
 */
export const bindingsOf = (element) =>
  [...own(element).attributes].flatMap(({ name, value }) => {
    const [, id, type, delay, flags, key, question] = /^data-sb-on-(\w+) (\S+) (\d+) (\d+) (.*)(?:\n([^]*))?/.exec(`${name} ${value}`) ?? [];
    return id ? { id, type, delay: +delay, flags: +flags, key, question } : [];
  });

/**
 * Whether this event hands an edit over. Unlike a click or a submit, it may be sent late.
 * @param {string} type
 */
export const isEditEvent = (type) => /^(input|change|blur|focusout)$/.test(type);

/**
 * Whether such events come in streams, of which only the last matters.
 * @param {string} type
 */
export const isContinuous = (type) => /move|scroll|resize/.test(type);

/**
 * The buttons that submit `form`, unless a binding takes their click.
 * @param {HTMLFormElement} form
 */
export const buttonsOf = (form) => /** @type {HTMLButtonElement[]} */ ([...own(form).elements]).filter(({ type }) => type === "submit");

/**
 * Whether what is typed into `form` is a draft until that is submitted. Any other form saves as it goes.
 * @param {HTMLFormElement | null | undefined} form
 */
export const waits = (form) => {
  if (!form) return false;
  const bindings = bindingsOf(form);
  const submit = bindings.find(({ type }) => type === "submit");
  if (!submit) return buttonsOf(form).some((button) => !bindingsOf(button).length);
  // The ids of one action start alike.
  return !bindings.some(({ id, type }) => isEditEvent(type) && id.slice(0, -12) === submit.id.slice(0, -12));
};
