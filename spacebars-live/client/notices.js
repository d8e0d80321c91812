// Tells the visitor what has gone wrong. A page can restyle, reword or replace each notice.

import { page } from "./dom.js";

/** @type {Record<Notice, string>} */
const WORDS = {
  offline: "You are offline. Reconnecting…",
  unsent: "That was not sent.",
  failed: "That failed.",
  lost: "The connection was lost. That may have been saved; check before you try again.",
  edits: "The marked changes are not saved.",
  frozen: "This page could not be updated.",
};

/** Type selectors lose to any that a page is likely to write. */
const STYLE =
  "sb-notices{position:fixed;inset:0 0 auto;z-index:9999;display:grid;gap:4px;justify-items:center;pointer-events:none}" +
  "sb-notice{padding:8px 16px;font:16px sans-serif;color:#fff;background:#b32}" +
  "sb-notice button{margin-left:12px;padding:0 4px;border:0;font:inherit;color:inherit;background:none;pointer-events:auto}" +
  ":where([data-sb-unsent]){outline:2px dashed #b32}";

/** Those about one event, which can be dismissed. The others last as long as their cause. */
export const PASSING = /** @type {Notice[]} */ (["unsent", "failed", "lost"]);

/**
 * The notices that are showing, with our own element for each.
 * @type {Map<Notice, HTMLElement>}
 */
const showing = new Map();

const tray = page.createElement("sb-notices");

/** @type {CSSStyleSheet | undefined} A content security policy has nothing against this kind. */
let sheet;

/**
 * The page's own template or element for the notice `name`.
 * @param {Notice} name
 * @returns {HTMLElement | null}
 */
const ownFor = (name) => page.querySelector(`[data-sb-notice=${name}]:not(sb-notice)`);

/** @param {Notice} name */
const make = (name) => {
  const notice = Object.assign(page.createElement("sb-notice"), { role: "alert" });
  notice.dataset.sbNotice = name;
  if (name === "frozen") notice.id = "spacebars-failed";
  const given = /** @type {HTMLTemplateElement | null} */ (ownFor(name));
  notice.append(given?.content?.cloneNode(true) ?? WORDS[name]);
  if (PASSING.includes(name)) {
    const ariaLabel = given?.dataset.sbDismiss ?? "Dismiss";
    notice.append(Object.assign(page.createElement("button"), { type: "button", textContent: "×", ariaLabel, onclick: () => setNotice(name, false) }));
  }
  return notice;
};

/** Puts the notices where they can be seen. A patch may have changed that. */
export const placeNotices = () => {
  for (const [name, notice] of showing) {
    const given = ownFor(name);
    if (given && !(given instanceof HTMLTemplateElement)) given.hidden = false;
    else if (!notice.parentNode) tray.append(notice);
  }
  // A modal dialog hides the rest of the page from the pointer and from screen readers.
  const parent = tray.firstChild && (page.querySelector("dialog:modal") ?? page.body);
  if (!parent) tray.remove();
  else if (tray.parentNode !== parent) parent.append(tray);
};

/**
 * @param {Notice} name
 * @param {boolean} isShown
 */
export const setNotice = (name, isShown) => {
  if (showing.has(name) === isShown) return;
  if (isShown) {
    showing.set(name, make(name));
    if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(STYLE);
    if (!page.adoptedStyleSheets.includes(sheet)) page.adoptedStyleSheets.push(sheet);
  } else {
    showing.get(name)?.remove();
    showing.delete(name);
    ownFor(name)?.toggleAttribute("hidden", true);
  }
  placeNotices();
};

export const clearAllNotices = () => [...showing.keys()].forEach((name) => setNotice(name, false));
