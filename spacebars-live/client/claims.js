// What an event's answer means for the edits that it has carried.

import { DECLINED, DONE, INVALID, OFFLINE, SUPERSEDED } from "./answers.js";
import { isEditEvent, waits } from "./bindings.js";
import { own } from "./dom.js";
import { afterComposing, discard, editOf, edits, hold, now, owe, resetSelects, settle } from "./edits.js";
import { fieldsIn } from "./forms.js";
import { isChoice, isGiven, noteCaret, servedIn, show } from "./values.js";

/**
 * The fields of waiting forms that the server has been seen to give back what they send.
 * @type {WeakSet<Field>}
 */
const echoed = new WeakSet();

/**
 * Takes what was sent out of a field that has been emptied while more was typed after it.
 * @param {Edit} edit
 */
const keepTheRest = (edit) => {
  const { field, sent, value } = edit;
  if (!sent || value === sent || isChoice(field) || !field.type || servedIn(field)) return;
  const restoreCaret = noteCaret(field);
  show(field, value.slice(sent.length));
  restoreCaret(sent.length);
  edit.before = "";
  // Browsers tell of no change that a script has had a hand in.
  owe(edit, "change");
  field.dispatchEvent(new Event("input", { bubbles: true }));
};

/**
 * Resets `form`, but for what has been edited since `time`.
 * @param {HTMLFormElement} form
 * @param {number} time
 */
const clear = (form, time) => {
  const newer = [...new Set(fieldsIn(form).map(editOf))].filter((edit) => edit.time > time && edit.value !== edit.sent);
  // A reset empties the list that a file field has.
  const files = newer.map(({ field }) => [...(field.files ?? [])]);
  const carets = newer.map(({ field }) => noteCaret(field));
  own(form).reset();
  resetSelects(form);
  newer.forEach((edit, at) => {
    edits.set(edit.field, edit);
    show(edit.field, edit.value);
    carets[at]();
    if (files[at].length) edit.field.files = files[at].reduce((all, file) => (all.items.add(file), all), new DataTransfer()).files;
    keepTheRest(edit);
  });
};

/**
 * The action has succeeded. That answers the edit, unless it has only checked a draft.
 * @param {Claim} claim
 */
const succeed = ({ edit, type, value, served, isDraft }) => {
  const { field } = edit;
  if (edit.served === value && served !== value) echoed.add(field);
  if (isDraft && !echoed.has(field)) return;
  // A file field is emptied, so that the same file can be chosen again.
  edit.before = field.type === "file" ? "" : value;
  edit.wasTaken = true;
  if (edit.value === value && !edit.owed.size) edit.isOver = true;
  else if (type !== "input" && isGiven(field)) afterComposing([field], () => keepTheRest(editOf(field)));
};

/**
 * The server has not taken it, or may not have. A choice goes back, and text stays.
 * @param {Claim} claim
 * @param {number} answer
 * @param {boolean} isMarked Whether an `Invalid` names its field.
 */
const fail = ({ edit, type, value, isDraft, isOfForm }, answer, isMarked) => {
  const isInRefusedForm = isOfForm && answer === INVALID;
  const goesBack = answer === DECLINED || edit.field.type === "file" || (isChoice(edit.field) && !isInRefusedForm);
  if (isDraft && isOfForm) edit.isOver = false;
  else if (!goesBack) {
    edit.isOver = false;
    // The other fields of a form that was refused have not been saved either.
    if (isEditEvent(type) || answer === INVALID) edit.owed.set(type, isMarked ? "refused" : "stuck");
  } else if (edit.value === value) discard(edit);
};

/**
 * Says that an event of `element` carries what these `fields` show.
 * @param {Element} element
 * @param {string} type
 * @param {Field[]} fields
 * @returns {(answer: number, invalid: Element[]) => Edit[]} What takes its answer, and gives the edits that it had.
 */
export const claim = (element, type, fields) => {
  const time = now();
  const isOfForm = element instanceof HTMLFormElement;
  const isSubmit = isOfForm && type === "submit";
  const carried = [...new Set(fields.map(editOf))].filter((edit) => !edit.isOver || edit.value !== servedIn(edit.field));
  const isWaiting = !!carried.length && (isSubmit || waits(carried[0].field.form));
  const claims = carried.map((edit) => {
    edit.pending++;
    edit.owed.delete(type);
    if (type !== "input") edit.sent = edit.value;
    return { edit, type, value: edit.value, served: edit.served, isDraft: isWaiting, isOfForm };
  });
  return (answer, invalid) => {
    for (const one of claims) {
      // A script may have changed it meanwhile.
      if (edits.has(one.edit.field)) editOf(one.edit.field);
      one.edit.pending--;
      if (answer === OFFLINE && isEditEvent(type)) owe(Object.assign(hold(one.edit), { isConfirmed: true }), type);
      else if (answer === DONE && !isSubmit) succeed(one);
      else if (answer !== DONE && answer !== SUPERSEDED) fail(one, answer, invalid.includes(one.edit.field));
    }
    if (isSubmit && answer === DONE) afterComposing(fieldsIn(element), () => clear(element, time));
    settle();
    return carried;
  };
};
