// Keeps the URL and the view in step, and leaves the page when the view says so.
//
// The view is not simply told of a link or of Back. The page opens a new socket at that URL, so that the
// server's router decides as it would for a load. Whatever it does not take there is loaded.

import { OUTSIDE, WINDOW, bindingsOf } from "./bindings.js";
import { PATIENCE } from "./connection.js";
import { own, page } from "./dom.js";
import { commit, now } from "./edits.js";
import { flush } from "./delays.js";
import { beginLeaving } from "./events.js";
import { isModified } from "./keys.js";
import { post } from "./outbox.js";
import { swapper } from "./swapper.js";
import { isField } from "./values.js";

/** The query that the view knows. */
export let known = location.search;

/**
 * Where the visitor wants to go.
 * @type {Visit | undefined}
 */
export let wanted;

/** @type {() => void} */
let tell = () => {};

/** Replaces the socket, which gives the browser a mark if it has lost its own. */
let reconnect = () => {};

/** @param {() => void} listener What is called when there is a visit to make. */
export const onWanted = (listener) => void (tell = listener);

/** @param {() => void} end What ends the socket, so that a new one is opened. */
export const reconnectBy = (end) => void (reconnect = end);

/** The name of the last redirect. A page that comes back from the history is told of it again. */
let followed = "";

/**
 * How far each entry of the history was scrolled. A browser restores that before its content is back.
 * @type {Map<string, [number, number]>}
 */
export const positions = new Map();

export const entry = () => /** @type {any} */ (window).navigation?.currentEntry?.key ?? location.href;

export const notePosition = () => void (wanted || swapper?.away || positions.set(entry(), [scrollX, scrollY]));

/** @param {string} url */
export const withoutFragment = (url) => url.split("#")[0];

const SEALED = "spacebars-cookies";

/**
 * Has the server set cookies that this script cannot read, as sealed.rs describes.
 * @param {string} address
 * @param {string} sealed
 * @returns {Promise<boolean | void>} Whether it has.
 */
export const unseal = (address, sealed) =>
  fetch(new URL(address, location.href), { headers: { [SEALED]: sealed }, cache: "no-store", signal: AbortSignal.timeout(PATIENCE) }).then(
    (answer) => answer.headers.has(SEALED),
    () => {},
  );

/**
 * @param {string} url
 * @param {string} cookie The one that carries a flash message, or "".
 * @param {string} name
 * @param {string} [address] Where to take the `sealed` cookies, if there are any.
 * @param {string} [sealed]
 */
export const redirect = async (url, cookie, name, address, sealed = "") => {
  if (name === followed) return;
  followed = name;
  const { href } = new URL(url, url[0] === "#" ? location.href : page.baseURI);
  const isHere = href.startsWith(`${withoutFragment(location.href)}#`);
  // No page is loaded for a fragment of this one, so the message is this view's.
  if (isHere && !address) {
    const text = encodeURIComponent(decodeURIComponent(cookie.match(/=([^;]*)/)?.[1] ?? ""));
    if (text) post({ element: page.documentElement, id: "flash", type: "", text, time: 0, controls: [], more: {}, finish() {} });
  } else {
    const fail = beginLeaving();
    if (address && !(await unseal(address, sealed))) {
      fail();
      return reconnect();
    }
    if (cookie) page.cookie = cookie;
    // New cookies may stand for another visitor, who must see nothing of this document.
    if (swapper) return swapper.redirect(href, !!address);
  }
  location.assign(href);
  // Only a new view has the new cookies.
  if (isHere && address) location.reload();
};

/**
 * @param {string} query
 * @param {boolean} [isNewEntry]
 */
export const changeQuery = (query, isNewEntry) => {
  // It was meant for the entry that is being left.
  if ((wanted && !wanted.link) || swapper?.away) return;
  const url = Object.assign(new URL(location.href), { search: query });
  notePosition();
  if (isNewEntry) history.pushState(null, "", Object.assign(url, { hash: "" }));
  else history.replaceState(history.state, "", url);
  known = location.search;
  watchHistory();
};

/** @param {Visit} [visit] */
export const want = (visit) => {
  wanted?.link?.removeAttribute("data-sb-pending");
  wanted = visit;
  visit?.link?.setAttribute("data-sb-pending", "");
};

/**
 * @param {string} url
 * @param {HTMLAnchorElement} [link]
 */
const go = (url, link) => {
  swapper?.cancel();
  // What was being typed belongs to the page before. Leaving its field has it sent there.
  if (isField(page.activeElement)) own(page.activeElement).blur();
  flush();
  commit(page.body);
  want({ url, link, time: now(), failures: 0 });
  tell();
};

const followHistory = () => void (swapper?.away || ((wanted || known !== location.search) && go(location.href)));

const watchHistory = () => {
  if (swapper) swapper.followsQuery = true;
  addEventListener("popstate", followHistory);
};

/** @param {MouseEvent} event */
const followLink = (event) => {
  const link = event.target instanceof Element && own(event.target).closest("a[href]");
  if (!(link instanceof HTMLAnchorElement) || event.defaultPrevented || isModified(event)) return;
  // A binding of the link's gets the click after this listener.
  if (bindingsOf(link).some(({ type, flags }) => type === "click" && !(flags & (WINDOW | OUTSIDE)))) return;
  if (swapper && (swapper.away || link.closest("[data-sb-load]"))) return;
  const isHere = link.origin === location.origin && link.pathname === location.pathname && !link.matches("[download],[target]:not([target=_self])");
  // A link to a place in the page is the browser's.
  if (!isHere || (link.href.includes("#") && link.search === location.search)) return;
  event.preventDefault();
  notePosition();
  go(link.href, link);
};

/** Scrolls as a load would, and gives the element that the URL's fragment names. */
export const scrollToStart = () => {
  if (location.hash) location.replace(location.href);
  const target = /** @type {HTMLElement | null} */ (location.hash ? page.querySelector(":target") : null);
  if (!target) scrollTo({ top: 0, left: 0, behavior: "instant" });
  return target;
};

/**
 * Moves the focus to where a reader begins.
 * @param {HTMLElement | null} [target]
 */
export const focusStart = (target) => {
  /** @type {HTMLElement} */
  const start = own(target || page.querySelector("h1") || page.querySelector("main") || page.body);
  if (start.tabIndex < 0 && !start.hasAttribute("tabindex")) {
    start.tabIndex = -1;
    start.addEventListener("blur", () => start.removeAttribute("tabindex"), { once: true });
  }
  start.focus({ preventScroll: true });
};

/**
 * Says that the page now shows what `visit` has asked for.
 * @param {Visit} visit
 */
export const arrive = (visit) => {
  known = new URL(visit.url).search;
  if (visit !== wanted) return;
  want();
  const [left, top] = positions.get(entry()) ?? [scrollX, scrollY];
  if (!visit.link) return scrollTo({ left, top, behavior: "instant" });
  if (visit.url !== location.href) history.pushState(null, "", visit.url);
  // A field has the focus only if the visitor, or an `autofocus`, has put it there since the click.
  if (!isField(page.activeElement)) focusStart(scrollToStart());
  notePosition();
};

/**
 * Gets a whole page for `visit`, unless the visitor wants something else by now.
 * @param {Visit} visit
 */
export const load = (visit) => {
  if (visit !== wanted) return;
  want();
  if (swapper) swapper.go(visit.url, visit.link);
  else if (visit.link) location.assign(visit.url);
  else location.reload();
};

/** The URL for a connection that is no visit. What was typed there is sent before any visit begins. */
export const urlToConnect = () => {
  if (!wanted && !swapper?.away) known = location.search;
  return location.origin + (swapper?.away ?? location.pathname) + known;
};

export const followQuery = () => {
  if (!wanted) followHistory();
  watchHistory();
  addEventListener("click", followLink);
  addEventListener("scroll", notePosition);
};

/** Says that another page is being swapped in, whose view has yet to ask for any of this. */
export const beginPage = () => {
  known = location.search;
  removeEventListener("popstate", followHistory);
  removeEventListener("click", followLink);
};
