// Sends the edits that could not be sent when they were made.

import { isSameSubject } from "./addresses.js";
import { TAKES_INPUT, isEditEvent, waits } from "./bindings.js";
import { own, page } from "./dom.js";
import { discard, editOf, edits, hold, isTypedIn, owe, settle } from "./edits.js";
import { bindingsOn, dispatch } from "./events.js";
import { noteChange } from "./forms.js";
import { isOffline } from "./outbox.js";
import { swapper } from "./swapper.js";
import { groupOf, isField, servedIn, show, shownIn } from "./values.js";

/** @param {Node | null} node @returns {Node[]} */
const pathOf = (node) => (node ? [node, ...pathOf(own(node).parentNode)] : []);

/** Fires the bindings of each edit that is owed, oldest first. */
export const deliver = () => {
  /** @type {Set<string>} */
  const sentForms = new Set();
  for (const edit of isOffline() ? [] : [...edits.values()].sort((one, other) => one.time - other.time)) {
    for (const [type, debt] of [...edit.owed]) {
      if (debt !== "due" || (type !== "input" && isTypedIn(edit))) continue;
      // The field may be another record's by now. A draft saves nothing by itself.
      if (edit.subject && !waits(edit.field.form) && !isSameSubject(edit.subject, edit.field)) {
        edit.owed.set(type, "stuck");
        continue;
      }
      edit.owed.delete(type);
      const target = groupOf(edit.field).find(({ checked }) => checked) ?? edit.field;
      for (const [element, binding] of bindingsOn(target, type === "blur" ? [target] : pathOf(target), type)) {
        if (sentForms.has(binding.id)) continue;
        if (element instanceof HTMLFormElement && binding.flags & TAKES_INPUT) sentForms.add(binding.id);
        dispatch(element, { ...binding, delay: 0, question: edit.isConfirmed ? "" : binding.question }, { type, target });
      }
    }
  }
  settle();
};



/**
 * Makes an edit of what `field` shows, as if it had just been typed.
 * @param {Field} field
 */
export const adoptEdit = (field) => {
  const edit = hold(editOf(field));
  noteChange(field);
  for (const type of ["input", "change", "blur", "focusout"]) owe(edit, type);
  return edit;
};

/**
 * Deals with the fields that were changed before this script ran: by the visitor, or by a browser that
 * has put back what they held when the page was left. Only a draft is worth that.
 */
export const beginDelivery = () => {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  // A browser puts nothing back into a page that is swapped in.
  let mayBeRestored = swapper?.nonce === undefined && /back_forward|reload/.test(navigation?.type);
  const takeIn = (/** @type {Element} */ field, /** @type {boolean} */ isRestored) => {
    if (!isField(field) || !field.type || shownIn(field) === servedIn(field)) return;
    if (isRestored && !waits(field.form)) show(field, servedIn(field));
    else adoptEdit(field);
  };
  // Browsers know which fields someone has changed and left.
  for (const field of page.querySelectorAll("input,textarea,select")) takeIn(field, mayBeRestored && !field.matches(":user-valid,:user-invalid,:focus:not([autofocus])"));
  // Chromium puts them back later, and tells of that as of an edit.
  for (const type of ["keydown", "pointerdown", "beforeinput"]) addEventListener(type, () => (mayBeRestored = false), true);
  addEventListener("pageshow", () => setTimeout(() => {
    if (mayBeRestored) for (const field of page.querySelectorAll("input,textarea,select")) if (!edits.get(/** @type {Field} */ (field))?.time) takeIn(field, true);
    mayBeRestored = false;
    deliver();
  }, 100), { once: true });
  for (const type of ["input", "change"]) {
    addEventListener(type, (event) => {
      const field = event.target;
      if (!mayBeRestored || !event.isTrusted || !isField(field) || waits(field.form)) return;
      event.stopImmediatePropagation();
      discard(editOf(field));
      settle();
    }, true);
  }
  addEventListener("focusout", () => setTimeout(deliver), true);
  // In a field that is marked, Enter tries again and Escape gives up.
  addEventListener("keydown", ({ key, target }) => {
    if (!isField(target) || !own(target).hasAttribute("data-sb-unsent")) return;
    const edit = editOf(target);
    if (key === "Escape") discard(edit);
    else if (key === "Enter" && target.matches("input")) {
      // After typing, the browser itself tells of a change.
      for (const type of [...edit.owed.keys()].filter((type) => (edit.isTyping ? type === "input" : isEditEvent(type)))) {
        edit.owed.delete(type);
        owe(edit, type);
      }
    } else return;
    deliver();
  }, true);
  deliver();
};
