// Keeps the drafts of the pages that have been left, by their entries of the history.
//
// They are also stored in the tab, since Back swaps those pages in after a reload too.

import { withoutFragment } from "../navigation.js";
import { isSameVisitor } from "./visitors.js";

const STORED = "spacebars-left";

/** Browsers keep no more entries of the history. */
export const MOST_ENTRIES = 50;

/**
 * A page has further entries once links to its fragments have been followed.
 * @type {{entries: string[], visitor: PageVisitor, drafts: Draft[]}[]}
 */
let left = [];

/**
 * Those of the page that is showing.
 * @type {string[]}
 */
let shown = [];

/** @param {string} entry One of the page that is showing. Some browsers have only its URL. */
export const noteEntry = (entry) => void (shown = [...new Set([...shown, withoutFragment(entry)])].slice(-MOST_ENTRIES));

/** What stands for all entries of the page that is showing. */
export const firstEntry = () => shown[0];

/** Gives the entries so far, which no longer lead to what is showing. */
export const takeEntries = () => shown.splice(0);

/** @param {() => void} work */
export const withStorage = (work) => {
  try {
    work();
  } catch {
    // What cannot be stored lasts as long as this document.
  }
};

const store = () =>
  withStorage(() => {
    sessionStorage.removeItem(STORED);
    const some = left.filter(({ drafts }) => drafts.length);
    if (some.length) sessionStorage.setItem(STORED, JSON.stringify(some));
  });

/** Takes up what another document of this tab has stored. */
export const readLeft = () => withStorage(() => (left = JSON.parse(sessionStorage.getItem(STORED) ?? "[]")));

export const forgetLeft = () => {
  left = [];
  store();
};

/**
 * Keeps the `drafts` of the page that has just gone.
 * @param {string[]} entries
 * @param {Draft[]} drafts
 * @param {PageVisitor} visitor Only they get them back.
 */
export const leaveEntries = (entries, drafts, visitor) => {
  const others = left.filter((other) => !other.entries.some((entry) => entries.includes(entry)));
  left = [...others, { entries, visitor, drafts }].slice(-MOST_ENTRIES);
  store();
};

/**
 * Gives the drafts that `visitor` has left at `entry`.
 * @param {string} entry
 * @param {PageVisitor} visitor
 */
export const returnTo = (entry, visitor) => {
  const found = left.find(({ entries }) => entries.includes(withoutFragment(entry)));
  if (!found || !isSameVisitor(found.visitor, visitor)) return [];
  left = left.filter((other) => other !== found);
  found.entries.forEach(noteEntry);
  store();
  return found.drafts;
};
