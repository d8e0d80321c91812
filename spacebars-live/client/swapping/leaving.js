// Sees to it that leaving a page loses nothing that was typed or clicked there.

import { bindingsOf, isEditEvent, waits } from "../bindings.js";
import { flush } from "../delays.js";
import { deliver } from "../delivery.js";
import { own, page } from "../dom.js";
import { noteDrafts, noteForms, resumeDrafts, storable, takeDrafts } from "../drafts.js";
import { commit, discard, edits } from "../edits.js";
import { hasUnsentEvents, isIdle } from "../outbox.js";
import { isChoice, isField } from "../values.js";
import { leaveEntries, returnTo, takeEntries } from "./entries.js";
import { KEPT } from "./served.js";

/** For how long an action that the server has been given may hold up the next page. It runs either way. */
export const ANSWER_PATIENCE = 3000;
const POLL_DELAY = 10;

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
 * Leaving the field that has the focus has its text sent.
 * @param {boolean} mayReturn Whether it gets the focus back, unless an action would then run twice.
 */
const leaveField = (mayReturn) => {
  const field = page.activeElement;
  if (!isField(field) || (keptField() && !savesAsItGoes(field))) return;
  own(field).blur();
  const hearsOfLeaving = [field, field.form].some((one) => one && bindingsOf(one).some(({ type }) => /^(blur|focusout)$/.test(type)));
  if (mayReturn && !hearsOfLeaving) own(field).focus({ preventScroll: true });
};

/**
 * Sends what has been typed, and waits for that, for uploads and for the answers.
 * @param {Trip} trip
 * @param {number} deadline When to stop waiting for answers.
 * @param {boolean} isLast Whether the next page is ready. Until then the visitor may type on.
 */
export const finishEvents = async ({ isForced, life }, deadline, isLast) => {
  if (!isLast) leaveField(true);
  const handOver = () => {
    if (isLast) leaveField(false);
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
 * Takes the drafts out of the page that is about to go, and keeps them for Back.
 * @param {PageVisitor} visitor Only they get them back.
 * @returns {(returnedTo: string | undefined, next: PageVisitor) => void} Gives the new page its drafts.
 */
export const putDraftsAway = (visitor) => {
  const entries = takeEntries();
  noteForms();
  noteDrafts(undefined, false);
  const drafts = takeDrafts();
  // Stored now, while each still knows whether an event with it is unanswered.
  const stored = drafts.map((draft) => storable([draft]));
  // An edit that this page has not taken belongs to it, even if its field is kept. The next page may save elsewhere.
  const untaken = [...edits.values()].filter((edit) => savesAsItGoes(edit.field) && (edit.pending || edit.owed.size));
  untaken.forEach(discard);
  return (returnedTo, next) => {
    const isKept = (/** @type {Draft} */ { element }) => element && own(element).isConnected && !untaken.some(({ field }) => field === element);
    leaveEntries(entries, drafts.flatMap((draft, at) => (isKept(draft) ? [] : stored[at])), visitor);
    // A kept field has its text, but the new view has yet to hear of its form.
    noteForms();
    resumeDrafts([...takeDrafts(), ...(returnedTo ? returnTo(returnedTo, next) : [])]);
    deliver();
  };
};

/** So many milliseconds without a key end a stretch of typing. */
const PAUSE = 1000;

let lastTyped = 0;

export const watchTyping = () =>
  addEventListener("input", ({ target }) => {
    if (isField(target) && !isChoice(target) && !own(target).closest(KEPT)) lastTyped = performance.now();
  }, true);

/**
 * Waits for someone who has begun to type in the old page. Their next keys would go to the new one.
 * @param {number} since
 * @param {AbortSignal} signal
 * @returns {Promise<boolean>} Whether anyone has.
 */
export const typingPauses = async (since, signal) => {
  while (lastTyped > since && performance.now() < lastTyped + PAUSE) {
    await new Promise((resolve) => setTimeout(resolve, lastTyped + PAUSE - performance.now()));
    signal.throwIfAborted();
  }
  return lastTyped > since;
};
