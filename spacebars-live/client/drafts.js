// Keeps drafts when their fields go, as they do when a new view knows nothing of an open editor or of
// added rows, or when a field comes to stand for another record. Each comes back with its field.

import { addressOf, hasSameIds, isSameAddress, subjectOf } from "./addresses.js";
import { TAKES_INPUT, bindingsOf, buttonsOf, isEditEvent, waits } from "./bindings.js";
import { adoptEdit } from "./delivery.js";
import { own, page } from "./dom.js";
import { editOf, edits, hold, settle } from "./edits.js";
import { dispatch } from "./events.js";
import { changed, fieldsIn, forgetChanges, read, unmark } from "./forms.js";
import { known } from "./navigation.js";
import { setNotice } from "./notices.js";
import { isChoice, isField, servedIn, show } from "./values.js";

const STORED = "spacebars-drafts";

/** @type {Draft[]} */
let drafts = [];

/** What the server has said of the visitor whose drafts these are. */
let owner = "";

export let isReloading = false;

const heldEdits = () => [...edits.values()].filter((edit) => edit.time && !edit.isOver);

/**
 * Whether `edit` should have reached the server by now, and has not.
 * @param {Edit} edit
 */
const isUnsent = ({ owed }) => [...owed].some(([type, debt]) => type !== "submit" && debt !== "refused");

/** @param {Element} form */
const bindingOf = (form) => {
  const bindings = bindingsOf(form).filter(({ flags }) => flags & TAKES_INPUT);
  return bindings.find(({ type }) => type === "input") ?? bindings.find(({ type }) => type === "change");
};

/**
 * What says whether a patch has given any field of `form` another value.
 * @param {HTMLFormElement | null} form
 */
const watchValues = (form) => {
  const values = (form ? fieldsIn(form) : []).map((field) => ({ field, served: servedIn(field) }));
  return () => values.some(({ field, served }) => servedIn(field) !== served);
};

/**
 * Call this before each patch, and the result once its answers are taken.
 * @param {Letter | undefined} asker The visitor's own event that the patch answers.
 * @param {boolean} isVisit Whether it shows another URL.
 */
export const noteDrafts = (asker, isVisit) => {
  const source = asker?.element;
  const forms = new Map([...new Set(heldEdits().map(({ field }) => field.form))].map((form) => [form, isVisit ? watchValues(form) : undefined]));
  const noted = heldEdits().map((edit) => {
    const { field } = edit;
    const shown = subjectOf(field);
    const caret = page.activeElement === field ? (field.selectionEnd ?? -1) : undefined;
    // The copy keeps its text, whatever the patch does to the field.
    const copy = { ...edit, owed: new Map(edit.owed) };
    /** @type {Draft} */
    const draft = { element: field, address: addressOf(field), query: known, subject: (edit.owed.size && edit.subject) || shown, edit, caret };
    return { draft, edit, copy, shown, hasNewValues: forms.get(field.form) };
  });
  // An editor that the visitor has closed is cancelled. An edit elsewhere, such as a search, cancels nothing that was typed after it.
  const isKept = (/** @type {Edit} */ { field, time }) => !asker || (isEditEvent(asker.type) && time > asker.time && source !== field && source !== field.form);
  drafts.push(...noted.filter(({ edit }) => isKept(edit)).map(({ draft }) => draft));
  return () => {
    for (const { draft, edit, copy, shown, hasNewValues } of noted) {
      const { field } = edit;
      const isGone = !own(field).isConnected;
      const isOfOldUrl = isVisit && (servedIn(field) !== shown.served || hasNewValues?.());
      const isAsked = isVisit || (source && source !== field && source !== field.form);
      if (!isGone && !isOfOldUrl && !(isAsked && !hasSameIds(shown, subjectOf(field)))) {
        // Nothing says that it is another record's, and nothing that it is not.
        if (isVisit && !waits(field.form)) for (const [type, debt] of edit.owed) if (debt === "due") edit.owed.set(type, "stuck");
        continue;
      }
      if (!source && isUnsent(edit) && !waits(field.form)) setNotice("unsent", true);
      if (isGone) continue;
      drafts.push({ ...draft, edit: { ...copy, owed: new Map(edit.owed.size ? edit.owed : copy.owed), pending: edit.pending }, caret: undefined, isSetAside: true });
      unmark(field);
      show(field, servedIn(field));
      edits.delete(field);
      own(field).removeAttribute("data-sb-unsent");
    }
    settle();
  };
};

/** The same for the patch of a new view, which has heard of nothing that was typed. Call this first. */
export const noteForms = () => {
  // A button with a binding of its own may be what saves a form. Nobody can tell, so that one is only held.
  const forms = [...page.forms].filter((form) => changed.has(form) && (waits(form) || buttonsOf(form).length));
  const held = forms.map((form) => {
    const binding = waits(form) && bindingOf(form);
    if (binding) drafts.push({ element: form, address: addressOf(form), query: known, content: read(form, binding) });
    const all = fieldsIn(form).filter((field) => changed.has(field)).map((field) => Object.assign(hold(editOf(field)), { before: undefined }));
    return { all, hasNewValues: watchValues(form) };
  });
  const fields = [...page.querySelectorAll("input,textarea")].filter(isField);
  const texts = fields.filter((field) => changed.has(field) && !isChoice(field)).map((field) => ({ field, text: servedIn(field) }));
  return () => {
    // The form may show another record now, or none of its draft. The mark goes once the view has that.
    for (const { all, hasNewValues } of held) if (hasNewValues()) for (const { owed } of all) owed.set("submit", "stuck");
    // Other text may have been only in the old view, as a filter's is. It is not sent again, since
    // someone else may have emptied that field on purpose.
    for (const { field, text } of texts) {
      if (!text || servedIn(field) || !field.isConnected || !editOf(field).isOver) continue;
      show(field, text);
      const { owed } = Object.assign(hold(editOf(field)), { isTyping: false });
      for (const type of ["input", "change"]) owed.set(type, "stuck");
    }
  };
};

/** Says that the page is another visitor's now. What was typed stays in sight, and is sent only if they do that. */
export const disown = () => {
  drafts = [];
  forgetChanges();
  for (const { owed } of heldEdits()) for (const type of ["submit", ...owed.keys()]) owed.set(type, "stuck");
};

/**
 * @param {Field} field
 * @param {Edit} old
 * @param {Draft} draft
 */
const restoreField = (field, old, { subject, caret }) => {
  show(field, old.value);
  const edit = adoptEdit(field);
  edit.subject = subject;
  // What may have run is not sent again.
  for (const type of edit.owed.keys()) if (old.pending && !waits(field.form)) edit.owed.set(type, "stuck");
  for (const [type, debt] of old.owed) edit.owed.set(type, debt);
  if (caret === undefined || page.activeElement !== page.body) return;
  own(field).focus();
  if (caret >= 0) field.setSelectionRange(caret, caret);
};

/**
 * Whether the new `field` stands for another record than the one that a draft was typed for. Another server
 * has other ids, so its form's first text must differ too, and that says nothing where edits are sent as they are made.
 * @param {Subject} old
 * @param {Field} field
 */
const isOtherRecord = (old, field) => {
  const now = subjectOf(field);
  const isEchoed = [field, field.form].some((one) => one && bindingOf(one));
  return !hasSameIds(old, now) && !isEchoed && !!old.texts?.length && !now.texts.includes(old.texts[0]);
};

/**
 * Gives each draft back whose field or form is in the page again.
 * @param {Element[]} added The elements that have just come.
 */
export const restoreDrafts = (added) => {
  const isThere = (/** @type {Draft} */ { element }) => element && own(element).isConnected;
  drafts = drafts.filter((draft) => !draft.edit || draft.isSetAside || !(draft.edit.isOver || isThere(draft)));
  const candidates = drafts.length ? added.filter((element) => isField(element) || element instanceof HTMLFormElement) : [];
  /** @type {Map<Element, Address>} */
  const free = new Map(candidates.map((element) => [element, addressOf(element)]));
  /** @type {[Element, Content][]} */
  const forms = [];
  drafts = drafts.filter((draft) => {
    const { element, address, query, subject, edit, content } = draft;
    const found = /** @type {Field} */ (isThere(draft) ? element : [...free].find(([, other]) => isSameAddress(address, other))?.[0]);
    if (!found || query !== known || (draft.isSetAside && subject && !hasSameIds(subject, subjectOf(found)))) return true;
    if (subject && found !== element && isOtherRecord(subject, found)) return true;
    free.delete(found);
    if (content) forms.push([found, content]);
    else if (edit) restoreField(found, edit, draft);
    return false;
  });
  for (const [form, content] of forms) {
    const binding = bindingOf(form);
    changed.add(form);
    if (binding) dispatch(form, { ...binding, delay: 0, question: "" }, { type: binding.type, target: form }, content);
  }
};

/**
 * Drafts in a form that outlasts their page, without passwords and files.
 * @param {Draft[]} drafts
 * @returns {any[]}
 */
export const storable = (drafts) => {
  const isSecret = (/** @type {Element | undefined} */ field) => field instanceof HTMLInputElement && /password|file/.test(field.type);
  return drafts.filter(({ element }) => !isSecret(element)).map(({ edit, content, ...rest }) => ({
    ...rest,
    element: undefined,
    edit: edit && { value: edit.value, pending: edit.pending, owed: [...edit.owed] },
    content: content && { ...content, controls: content.controls.map(({ field, ...others }) => (isSecret(field) ? { ...others, value: "" } : others)) },
  }));
};

/** Takes away the drafts of a page that is being left. */
export const takeDrafts = () => drafts.splice(0);

/** @param {Draft[]} stored Those of a page that the visitor has come back to. */
export const resumeDrafts = (stored) => {
  drafts = stored;
  if (stored.length) restoreDrafts([...page.querySelectorAll("*")]);
};

/** Loads the page again, with its drafts. */
export const reloadWithDrafts = () => {
  isReloading = true;
  const stored = storable(drafts);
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
    resumeDrafts(stored);
  } catch {
    // A page without storage has nothing in it.
  }
};
