// Keeps the URL and the view in step, and leaves the page when the view says so.

import { own, page } from "./dom.js";
import { flush, isModified } from "./events.js";
import { isConnected, post } from "./outbox.js";
import { commit } from "./typing.js";

/** The query that the view knows. */
let known = "";

/** The name of the last redirect. A page that comes back from the history is told of it again. */
let followed = "";

/**
 * @param {string} url
 * @param {string} cookie The one that carries a flash message, or "".
 * @param {string} name
 */
export const redirect = (url, cookie, name) => {
  if (name === followed) return;
  followed = name;
  if (cookie) page.cookie = cookie;
  location.assign(url);
};

/**
 * @param {string} query
 * @param {boolean} [isNewEntry]
 */
export const changeQuery = (query, isNewEntry) => {
  const url = Object.assign(new URL(location.href), { search: query });
  if (isNewEntry) history.pushState(null, "", Object.assign(url, { hash: "" }));
  else history.replaceState(history.state, "", url);
  known = location.search;
};

/** Tells the view of the query, if that has changed. While offline, the next connection does. */
const tell = () => {
  if (known === location.search || !isConnected()) return;
  known = location.search;
  // What was being typed belongs to the page before.
  commit(page.body);
  post({ element: page.documentElement, id: "?", type: "?", fields: [["", known.slice(1)]], files: [], finish() {} }, true);
};

/** @param {MouseEvent} event */
const followLink = (event) => {
  const link = event.target instanceof Element && own(event.target).closest("a[href]");
  if (!(link instanceof HTMLAnchorElement) || event.defaultPrevented || isModified(event) || !isConnected()) return;
  const isHere = link.origin === location.origin && link.pathname === location.pathname && !link.matches("[download],[target]:not([target=_self])");
  // A link to a place in the page is the browser's.
  if (!isHere || link.href.includes("#")) return;
  event.preventDefault();
  flush();
  if (link.search !== location.search) history.pushState(null, "", link.href);
  tell();
};

/** The URL for a new connection, whose view will know its query. */
export const urlToConnect = () => {
  known = location.search;
  return location.href.split("#")[0];
};

export const followQuery = () => {
  tell();
  addEventListener("popstate", tell);
  addEventListener("click", followLink);
};
