// Keeps drafts when their fields go, as they do when a new view knows nothing of an open editor or of
// added rows. Each comes back with its field.

import { addressOf, isSameAddress } from "./addresses.js";
import { LOST } from "./answers.js";
import { TAKES_INPUT, bindingsOf, buttonsOf, waits } from "./bindings.js";
import { adoptEdit } from "./delivery.js";
import { own, page } from "./dom.js";
import { editOf, edits, hold } from "./edits.js";
import { dispatch } from "./events.js";
import { changed, fieldsIn, read } from "./forms.js";
import { isChoice, isField, servedIn, show } from "./values.js";

const STORED = "spacebars-drafts";

/** @type {Draft[]} */
let drafts = [];

/** What the server has said of the visitor whose drafts these are. */
let owner = "";

export let isReloading = false;

/** @param {Element} form */
const bindingOf = (form) => {
  const bindings = bindingsOf(form).filter(({ flags }) => flags & TAKES_INPUT);
  return bindings.find(({ type }) => type === "input") ?? bindings.find(({ type }) => type === "change");
};

/** Call this before a patch that the visitor has not asked for. */
export const noteDrafts = () => {
  for (const [element, edit] of edits) {
    if (edit.time && !edit.isOver) drafts.push({ element, address: addressOf(element), edit, caret: page.activeElement === element ? (element.selectionEnd ?? -1) : undefined });
  }
};

/** Call this before that if the patch is a new view's, which has not heard of any form's draft. */
export const noteForms = () => {
  for (const form of page.forms) {
    const isWaiting = waits(form);
    // A button with a binding of its own may be what saves it. Nobody can tell, so nothing is sent or lost.
    if (!changed.has(form) || !(isWaiting || buttonsOf(form).length)) continue;
    for (const field of fieldsIn(form).filter((field) => changed.has(field))) {
      const edit = hold(editOf(field));
      edit.before = undefined;
      if (!isWaiting) edit.owed.set("change", LOST);
    }
    const binding = isWaiting && bindingOf(form);
    if (binding) drafts.push({ element: form, address: addressOf(form), content: read(form, binding) });
  }
};

/**
 * Text outside such a form may have been only in the old view, as a filter's is. If the new view has
 * none, it stays. It is only marked, since someone else may have emptied that field on purpose.
 * @returns {() => void} What to call after the patch.
 */
export const noteTexts = () => {
  const fields = [...page.querySelectorAll("input,textarea")].filter(isField);
  const texts = fields.filter((field) => changed.has(field) && !isChoice(field)).map((field) => ({ field, text: servedIn(field) }));
  return () => {
    for (const { field, text } of texts) {
      if (!text || servedIn(field) || !field.isConnected || !editOf(field).isOver) continue;
      show(field, text);
      const { owed } = hold(editOf(field));
      for (const type of ["input", "change"]) owed.set(type, LOST);
    }
  };
};

export const forgetDrafts = () => void (drafts = []);

/**
 * Gives each draft back whose field or form is in the page again, or still.
 * @param {Element[]} added The elements that have just come.
 */
export const restoreDrafts = (added) => {
  /** @type {Set<Element>} */
  const free = new Set(added.filter((element) => isField(element) || element instanceof HTMLFormElement));
  /** @type {[Element, Content][]} */
  const forms = [];
  drafts = drafts.filter((draft) => {
    const { element, address, edit, content, caret } = draft;
    const isStill = element && own(element).isConnected;
    if (edit && (isStill || edit.isOver)) return false;
    const found = isStill ? element : [...free].find((other) => other.localName === address.element && isSameAddress(address, addressOf(other)));
    if (!found) return true;
    free.delete(found);
    if (content) forms.push([found, content]);
    else if (edit) restoreField(/** @type {Field} */ (found), edit, caret);
    return false;
  });
  for (const [form, content] of forms) {
    const binding = bindingOf(form);
    changed.add(form);
    if (binding) dispatch(form, { ...binding, debounce: 0, question: "" }, { type: binding.type, target: form }, content);
  }
};

/**
 * @param {Field} field
 * @param {Pick<Edit, "value" | "owed" | "pending">} old
 * @param {number} [caret]
 */
const restoreField = (field, old, caret) => {
  show(field, old.value);
  const edit = adoptEdit(field);
  // What may have run is not sent again.
  for (const type of edit.owed.keys()) if (old.pending && !waits(field.form)) edit.owed.set(type, LOST);
  for (const [type, answer] of old.owed) edit.owed.set(type, answer);
  if (caret === undefined || page.activeElement !== page.body) return;
  own(field).focus();
  if (caret >= 0) field.setSelectionRange(caret, caret);
};

/** Loads the page again, with its drafts but for passwords and files. */
export const reloadWithDrafts = () => {
  isReloading = true;
  const isSecret = (/** @type {Element | undefined} */ field) => field instanceof HTMLInputElement && /password|file/.test(field.type);
  const stored = drafts.filter(({ element }) => !isSecret(element)).map(({ address, edit, content, caret }) => ({
    address,
    caret,
    edit: edit && { value: edit.value, pending: edit.pending, owed: [...edit.owed] },
    content: content && { ...content, controls: content.controls.map(({ field, ...rest }) => (isSecret(field) ? { ...rest, value: "" } : rest)) },
  }));
  try {
    if (stored.length) sessionStorage.setItem(STORED, JSON.stringify([location.href, owner, stored]));
  } catch {
    // The browser may still put some of them back.
  }
  location.reload();
};

/**
 * Says whose page this is, and takes up what a reload has left for them.
 * @param {string} marks
 */
export const beginDrafts = (marks) => {
  owner = marks;
  try {
    const [url, oldMarks, stored] = JSON.parse(sessionStorage.getItem(STORED) ?? "[]");
    sessionStorage.removeItem(STORED);
    if (url !== location.href || !oldMarks.split(".").every((/** @type {string} */ mark) => marks.split(".").includes(mark))) return;
    drafts = stored;
    restoreDrafts([...page.querySelectorAll("*")]);
  } catch {
    // A page without storage has nothing in it.
  }
};
