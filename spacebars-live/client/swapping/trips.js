// Takes the visitor to another page: by a link, a redirect, or Back and Forward. One trip is under way at a time.
//
// The old page stays alive until the new one is ready. A link changes the URL only then. Back has changed it
// already, so `swapper.away` says meanwhile which page is showing.

import { page } from "../dom.js";
import { beginPage, entry, followQuery, notePosition, positions, want, withoutFragment } from "../navigation.js";
import { setNotice } from "../notices.js";
import { scrollFor, showArrival, showLoading } from "./arrival.js";
import { firstEntry, forgetLeft, noteEntry, readLeft, takeEntries } from "./entries.js";
import { fetchPage } from "./fetching.js";
import { prepareHead } from "./head.js";
import { ANSWER_PATIENCE, finishEvents, hasUnsent, keptField, putDraftsAway, typingPauses, watchTyping } from "./leaving.js";
import { parsePage, withOwnNonce } from "./parsing.js";
import { noteScrollers, restoreScrollers } from "./scrollers.js";
import { endPage, endings, swap } from "./swap.js";
import { isSameVisitor, visitorOf } from "./visitors.js";

/** What a page must have in common with this document, as document.rs describes. */
let terms = "";

/** The URL of the page that is showing. */
let shown = new URL(location.href);

/** Whom the page that is showing was made for. */
let visitor = visitorOf(document);

/** Whether it was left with new cookies, which may be another visitor's. Back must then not revive it. */
let isOutdated = false;

const outdate = () => {
  isOutdated = true;
  forgetLeft();
};

/** @type {Trip | undefined} */
let trip;

const finishTrip = () => {
  trip?.link?.removeAttribute("data-sb-pending");
  trip = undefined;
  showLoading(false);
};

const endTrip = () => {
  trip?.life.abort();
  finishTrip();
};

/** Ends the trip with the old page still showing. Its view may have missed a change of the query. */
const stay = () => {
  endTrip();
  if (swapper.followsQuery && !swapper.away) followQuery();
};

/**
 * Leaves `url` to the browser.
 * @param {string} url
 * @param {Trip["cause"]} cause
 */
const load = (url, cause) => {
  endTrip();
  // A reload would leave the entries around this one to a document that may not be able to swap them in.
  if (swapper.away) history.replaceState(null, "", shown);
  swapper.away = undefined;
  const isFragment = url.startsWith(`${withoutFragment(location.href)}#`);
  if (cause === "history") location.replace(url);
  else location.assign(url);
  if (isFragment) location.reload();
};

/**
 * @param {Trip} trip
 * @param {Fetched} fetched
 * @param {Document} fresh
 * @param {() => void} swapHead
 */
const arrive = ({ cause }, { url, nonce }, fresh, swapHead) => {
  const isReturn = cause === "history";
  const position = isReturn ? positions.get(entry()) : undefined;
  const field = keptField();
  const next = visitorOf(fresh);
  const mayKeep = isSameVisitor(visitor, next);
  notePosition();
  if (!swapper.away) noteEntry(entry());
  noteScrollers(firstEntry());
  const restoreDrafts = putDraftsAway(visitor);
  // A page that names nobody hands the name on, with what it has kept.
  visitor = { ...next, name: next.name || (mayKeep ? visitor.name : "") };
  endPage();
  finishTrip();
  if (!isReturn && url !== location.href) history.pushState(null, "", url);
  else if (url !== location.href) history.replaceState(null, "", url);
  shown = new URL(url);
  Object.assign(swapper, { away: undefined, followsQuery: false, nonce });
  beginPage();
  swap(fresh, swapHead, mayKeep, () => scrollFor(position));
  restoreDrafts(isReturn ? entry() : undefined, visitor);
  noteEntry(entry());
  if (isReturn) restoreScrollers(firstEntry());
  showArrival(position, field);
  page.dispatchEvent(new CustomEvent("spacebars:navigated", { bubbles: true, detail: url }));
};

/** @param {Trip} trip */
const travel = async (trip) => {
  const { signal } = trip.life;
  const began = performance.now();
  let deadline = began + ANSWER_PATIENCE;
  // The next page should show what was done on this one.
  await finishEvents(trip, deadline, false);
  const { url, fetched, restoreFlash, hasNewCookies } = await fetchPage(trip.url, terms, signal);
  signal.throwIfAborted();
  const fresh = fetched && parsePage(fetched);
  const swapHead = fresh && (await prepareHead(fresh, url, signal));
  signal.throwIfAborted();
  if (trip.cause === "link" && (await typingPauses(began, signal))) deadline = performance.now() + ANSWER_PATIENCE;
  await finishEvents(trip, deadline, true);
  signal.throwIfAborted();
  if (swapHead) return arrive(trip, fetched, fresh, swapHead);
  restoreFlash?.();
  if (hasNewCookies) outdate();
  load(url, trip.cause);
  // If that is a download, this page goes on.
  if (trip.cause === "link") stay();
};

/**
 * @param {string} url
 * @param {Trip["cause"]} cause
 * @param {Element} [link]
 * @param {boolean} [isForced]
 * @returns {boolean} False if the page's own script wants a load.
 */
const start = (url, cause, link, isForced = false) => {
  const event = new CustomEvent("spacebars:navigate", { bubbles: true, cancelable: true, detail: url });
  if (!(link ?? page).dispatchEvent(event)) return false;
  want();
  trip?.life.abort();
  trip?.link?.removeAttribute("data-sb-pending");
  const begun = (trip = { url, cause, link, isForced, life: new AbortController() });
  link?.setAttribute("data-sb-pending", "");
  setNotice("failed", false);
  showLoading(true);
  travel(begun).catch((error) => {
    if (trip && trip !== begun) return;
    // It has failed halfway through the swap, unless it was only cancelled.
    if (!trip) return void (error?.name === "AbortError" || (reportError(error), location.reload()));
    // The URL, or the view, has moved on, so this page cannot stay.
    if (cause !== "link" || swapper.away) return load(url, cause);
    stay();
    setNotice("failed", true);
  });
  return true;
};

/**
 * @param {HTMLAnchorElement | HTMLAreaElement} link
 * @param {boolean} isDoubleClick
 * @returns {boolean} Whether the click has been dealt with.
 */
export const follow = (link, isDoubleClick) => {
  const isAgain = trip?.link === link && trip.url === link.href;
  // The second click of a double click may land on a link that is kept.
  if (isDoubleClick && (isAgain || link.href === location.href)) return true;
  return start(link.href, "link", link, isAgain && hasUnsent());
};

/**
 * Whether the page that is showing is the one for `url`, or its view will make it so.
 * @param {URL | Location} url
 */
const isShown = ({ pathname, search }) => pathname === shown.pathname && (swapper.followsQuery || search === shown.search);

/** Call this when the URL has changed, and the page stays. */
const noteUrl = () => {
  const url = new URL(location.href);
  // With another query, a view may show another record, whose drafts are not these.
  if (withoutFragment(url.href) !== withoutFragment(shown.href)) takeEntries();
  shown = url;
  noteEntry(entry());
};

const followHistory = () => {
  if (!isShown(location)) return swapper.go(location.href);
  endTrip();
  swapper.away = undefined;
  noteUrl();
};

/** @type {Swapper} */
export const swapper = {
  followsQuery: false,
  go(url, link) {
    const cause = link ? "link" : "history";
    if (!link) swapper.away = shown.pathname;
    if (!start(url, cause, link)) load(url, cause);
  },
  redirect(url, hasNewCookies) {
    if (hasNewCookies) {
      outdate();
      return load(url, "redirect");
    }
    // The visitor has chosen something else since the event that has led to this.
    if (trip && trip.cause !== "redirect") return;
    if (!start(url, "redirect")) load(url, "redirect");
  },
  cancel: endTrip,
  withOwnNonce: (text) => withOwnNonce(text, swapper.nonce),
  whenGone: (anchor, end) => void endings.set(anchor, end),
};

/** @param {string} given The terms of this document. */
export const beginTrips = (given) => {
  terms = given;
  readLeft();
  watchTyping();
  noteEntry(entry());
  addEventListener("popstate", followHistory);
  // A form or another link has begun a load, which is the later choice.
  addEventListener("beforeunload", () => swapper.away || endTrip());
  addEventListener("pagehide", endTrip);
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted) return;
    if (isOutdated) return load(location.href, "history");
    readLeft();
    followHistory();
  });

  const { navigation } = /** @type {any} */ (window);
  navigation?.addEventListener("navigate", (/** @type {any} */ event) => {
    if (event.navigationType !== "traverse" || !event.canIntercept) return;
    // The browser would scroll the old page to where the new one was.
    if (!isShown(new URL(event.destination.url))) event.intercept({ scroll: "manual", focusReset: "manual" });
  });
  // The page's own script may change the URL too.
  navigation?.addEventListener("currententrychange", (/** @type {any} */ event) => {
    if (event.navigationType !== "traverse" && !swapper.away) noteUrl();
  });
};
