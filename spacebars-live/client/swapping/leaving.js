// Sees to it that leaving a page loses nothing that was typed or clicked there.

import { bindingsOf, isEditEvent, waits } from "../bindings.js";
import { flush } from "../delays.js";
import { deliver } from "../delivery.js";
import { own, page } from "../dom.js";
import { noteDrafts, noteForms, resumeDrafts, storable, takeDrafts } from "../drafts.js";
import { commit, discard, edits } from "../edits.js";
import { hasUnsentEvents, isIdle } from "../outbox.js";
import { isField } from "../values.js";
import { KEPT } from "./served.js";

/** For how long an action that the server has been given may hold up the next page. It runs either way. */
export const ANSWER_PATIENCE = 3000;
const POLL_DELAY = 10;
/** Browsers keep no more entries of the history. */
export const MOST_ENTRIES = 50;

/**
 * The drafts of the pages that have been left, by their entries of the history.
 * @type {Map<string, Draft[]>}
 */
const left = new Map();

/** Whether something should reach the server and has not. What has failed there does not count. */
export const hasUnsent = () => hasUnsentEvents() || [...edits.values()].some(({ owed }) => [...owed.values()].includes("due"));

/** The field in a kept part that has the focus. */
export const keptField = () => {
  const field = page.activeElement;
  return isField(field) && own(field).closest(KEPT) ? field : undefined;
};

/**
 * Whether the edits of `field` go to the page that it is on.
 * @param {Field} field
 */
const savesAsItGoes = (field) =>
  !waits(field.form) && [field, field.form].some((one) => one && bindingsOf(one).some(({ type }) => isEditEvent(type)));

/**
 * Sends what has been typed, and waits for that, for uploads and for the answers.
 * @param {Trip} trip
 * @param {number} deadline When to stop waiting for answers.
 */
export const finishEvents = async ({ isForced, life }, deadline) => {
  const handOver = () => {
    // Leaving a field has its text sent.
    const field = page.activeElement;
    if (isField(field) && (!keptField() || savesAsItGoes(field))) own(field).blur();
    flush();
    commit(page.body);
    deliver();
  };
  const isBusy = () => !isForced && (hasUnsent() || (!isIdle() && performance.now() < deadline));
  handOver();
  while (isBusy()) {
    while (isBusy()) {
      await new Promise((resolve) => setTimeout(resolve, POLL_DELAY));
      life.signal.throwIfAborted();
    }
    // More may have been typed meanwhile.
    handOver();
  }
};

/**
 * Takes the drafts out of the page that is about to go, and keeps them for its `entry` of the history.
 * @param {string} entry
 * @returns {(returnedTo: string | undefined, isSameVisitor: boolean) => void} Gives the new page its drafts.
 */
export const putDraftsAway = (entry) => {
  noteForms();
  noteDrafts(undefined, false);
  const drafts = takeDrafts();
  // Stored now, while each still knows whether an event with it is unanswered.
  const stored = drafts.map((draft) => storable([draft]));
  // An edit that this page has not taken belongs to it, even if its field is kept. The next page may save elsewhere.
  const untaken = [...edits.values()].filter((edit) => savesAsItGoes(edit.field) && (edit.pending || edit.owed.size));
  untaken.forEach(discard);
  return (returnedTo, isSameVisitor) => {
    const isKept = (/** @type {Draft} */ { element }) => element && own(element).isConnected && !untaken.some(({ field }) => field === element);
    left.delete(entry);
    left.set(entry, drafts.flatMap((draft, at) => (isKept(draft) ? [] : stored[at])));
    for (const old of [...left.keys()].slice(0, isSameVisitor ? -MOST_ENTRIES : undefined)) left.delete(old);
    // A kept field has its text, but the new view has yet to hear of its form.
    noteForms();
    resumeDrafts([...takeDrafts(), ...(left.get(returnedTo ?? "") ?? [])]);
    deliver();
  };
};
