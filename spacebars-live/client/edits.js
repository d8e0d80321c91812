// Who owns a field.
//
// A field whose template gives it a value shows the server's, unless it holds an edit that the server
// has not answered. An edit is either on its way, a draft that waits for its form to be submitted, or
// marked as unsent. No field is rewritten while someone types in it.
//
// What happens to a field changes its `Edit`: here for typing and patches, in claims.js for answers, and
// in delivery.js and drafts.js for what is sent or shown late. `settle` then decides what it shows.

import { subjectOf } from "./addresses.js";
import { bindingsOf } from "./bindings.js";
import { own, page } from "./dom.js";
import { fieldsIn, unmark } from "./forms.js";
import { setNotice } from "./notices.js";
import { beginSelect, computed, groupOf, isChoice, isField, isGiven, servedIn, show, shownIn } from "./values.js";

/** @type {Map<Field, Edit>} */
export const edits = new Map();

let clock = 0;

/** Orders edits and events. */
export const now = () => ++clock;

/**
 * The form whose submit button is being pressed. It must send what was typed.
 * @type {HTMLFormElement | null | undefined}
 */
let submitting;

let isPatching = false;

/**
 * The field in which an input method is composing a word.
 * @type {EventTarget | null}
 */
let composing = null;

/**
 * Runs `rewrite` once no word is being composed in `fields`. Setting a value would cut that short.
 * @param {Field[]} fields
 * @param {() => void} rewrite
 */
export const afterComposing = (fields, rewrite) => {
  const field = fields.find((one) => one === composing);
  if (field) field.addEventListener("compositionend", () => (rewrite(), settle()), { once: true });
  else rewrite();
};

/**
 * Notes what someone has put into the field of `edit`. A script may have done that with no event.
 * @param {Edit} edit
 */
const look = (edit) => {
  const value = shownIn(edit.field);
  if (isPatching || value === edit.value) return edit;
  // What is replaced or shortened is no longer added to what was sent.
  if (!value.startsWith(edit.sent ?? "")) edit.sent = undefined;
  return Object.assign(edit, { value, isOver: false, isTyping: !isChoice(edit.field) });
};

/**
 * The edit of `field`, which is over if the field shows the server's value.
 * @param {Field} field
 */
export const editOf = (field) => {
  const known = edits.get(groupOf(field).find((one) => edits.has(one)) ?? field);
  if (known) return look(known);
  const before = servedIn(field);
  const value = shownIn(field);
  /** @type {Edit} */
  const edit = { field, value, before, served: servedIn(field, true), time: 0, pending: 0, owed: new Map(), isOver: value === before, isTyping: value !== before && !isChoice(field) };
  edits.set(field, edit);
  return edit;
};

/**
 * Says that the visitor has made `edit`, so that a change by someone else leaves it alone.
 * @param {Edit} edit
 */
export const hold = (edit) => Object.assign(edit, { time: now(), isOver: false });

/**
 * Has the event `type` sent for `edit` as soon as that is possible, unless it has had its turn.
 * @param {Edit} edit
 * @param {string} type
 */
export const owe = (edit, type) => {
  edit.owed.set(type, edit.owed.get(type) ?? "due");
  edit.subject = subjectOf(edit.field);
};

/** @param {Edit} edit */
export const isTypedIn = ({ field, isTyping }) => (isTyping && page.activeElement === field) || (!!submitting && field.form === submitting);

/**
 * Gives up `edit` for the server's value, or for what its field had before.
 * @param {Edit} edit
 */
export const discard = (edit) => {
  edit.owed.clear();
  Object.assign(edit, { isOver: true, isTyping: false });
};

/**
 * Has every field show what it should.
 * @param {number} [asked] After a patch: the time of the visitor's own event that has brought it about.
 * A value that this has changed replaces older edits. A value that others have changed does not.
 */
export const settle = (asked) => {
  if (isPatching) return;
  let hasUnsent = false;
  for (const [field, edit] of edits) {
    if (!own(field).isConnected) {
      edits.delete(field);
      continue;
    }
    if (asked === undefined) look(edit);
    else follow(edit, asked);
    const isFree = !edit.pending && !isTypedIn(edit);
    const served = servedIn(field);
    const resting = isGiven(field) ? served : (edit.before ?? served);
    if (!edit.pending && edit.value === resting) edit.owed.clear();
    if (isFree && !edit.owed.size && [resting, edit.before].includes(edit.value)) edit.isOver = true;
    if (isFree && edit.isOver) {
      edit.owed.clear();
      show(field, resting);
      edit.value = edit.before = shownIn(field);
      if (edit.value === served) edits.delete(field);
    }
    // Text that is being typed is sent when its field is left.
    const isUnsent = [...edit.owed].some(([type, debt]) => debt === "stuck" || (debt === "due" && (type === "input" || !isTypedIn(edit))));
    for (const one of groupOf(field)) own(one).toggleAttribute("data-sb-unsent", isUnsent);
    hasUnsent ||= isUnsent;
  }
  setNotice("edits", hasUnsent);
};

/**
 * Takes in what a patch has done to the field of `edit`.
 * @param {Edit} edit
 * @param {number} asked
 */
const follow = (edit, asked) => {
  const { field } = edit;
  const served = servedIn(field, true);
  if (served !== edit.served) {
    edit.served = served;
    computed.add(field);
    if (edit.time <= asked) {
      edit.isOver = true;
      if (edit.time) unmark(field);
    }
  }
  // A browser chooses as each option arrives, and a field that nobody has touched follows its attribute.
  show(field, edit.value);
  if (isChoice(field) && shownIn(field) !== edit.value && !field.multiple) discard(edit);
  // The option that a browser falls back on may be another one now.
  if (edit.isOver && !edit.time && !edit.wasTaken) edit.before = servedIn(field);
  edit.value = shownIn(field);
};

/**
 * Runs `change`, which changes fields as a patch does.
 * @param {() => void} change
 * @param {number} asked See `settle`.
 */
export const patchFields = (change, asked) => {
  edits.forEach(look);
  isPatching = true;
  try {
    change();
  } finally {
    isPatching = false;
  }
  settle(asked);
};

/**
 * Says that what was typed inside `element` is finished.
 * @param {Node} element
 */
export const commit = (element) => {
  for (const [field, edit] of edits) if (own(element).contains(field) || field.form === element) look(edit).isTyping = false;
};

/**
 * A form's reset knows nothing of a `select`'s `value`.
 * @param {HTMLFormElement} form
 */
export const resetSelects = (form) => fieldsIn(form).forEach((field) => field.options && !edits.has(field) && beginSelect(field));

export const watchFields = () => {
  let lastKey = -Infinity;
  addEventListener("keydown", ({ timeStamp }) => (lastKey = timeStamp), true);
  addEventListener("compositionstart", ({ target }) => (composing = target), true);
  addEventListener("compositionend", () => (composing = null), true);
  for (const type of ["input", "change"]) {
    addEventListener(type, ({ target, timeStamp }) => {
      if (!isField(target) || isPatching) return;
      // A date tells of a change with each digit.
      const isUnfinished = type === "input" || (/date|time|month|week/.test(target.type) && timeStamp - lastKey < 100);
      const edit = editOf(target);
      // A `change` may only repeat an edit that has been answered.
      if (type === "input" || !edit.isOver) hold(edit);
      edit.isTyping = isUnfinished && !isChoice(target) && target.type !== "file";
    }, true);
  }
  addEventListener("reset", (event) => {
    const form = /** @type {HTMLFormElement} */ (event.target);
    for (const field of fieldsIn(form)) if (edits.delete(field)) groupOf(field).forEach((one) => one.removeAttribute("data-sb-unsent"));
    setTimeout(() => {
      if (!event.defaultPrevented) resetSelects(form);
      settle();
    });
  }, true);
  addEventListener("focusout", ({ target }) => {
    // A field keeps the focus when its window loses it, and gets it back when a patch has moved it.
    if (isPatching || page.activeElement === target || !isField(target)) return;
    commit(target);
    // Such a binding has yet to read it.
    const isBound = [target, target.form].some((one) => one && bindingsOf(one).some(({ type }) => type === "focusout"));
    if (isBound) setTimeout(() => settle());
    else settle();
  }, true);
  // The form's data is gathered after this event.
  addEventListener("submit", ({ target }) => {
    commit(/** @type {Node} */ (target));
    setTimeout(() => settle());
  }, true);
  addEventListener("mousedown", ({ target }) => {
    /** @type {HTMLButtonElement | null} */
    const button = target instanceof Element ? own(target).closest("button,input") : null;
    submitting = button?.type === "submit" ? button.form : null;
  }, true);
  addEventListener("mouseup", () => setTimeout(() => {
    submitting = null;
    settle();
  }), true);
};
