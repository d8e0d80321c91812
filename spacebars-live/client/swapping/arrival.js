// What a browser does by itself around a load: it shows that it is loading, scrolls, moves the focus and says the title.

import { own, page } from "../dom.js";
import { entry, focusStart, notePosition, positions, scrollToStart } from "../navigation.js";
import { MOST_ENTRIES, withStorage } from "./entries.js";

const STORED = "spacebars-positions";

/** These selectors lose to any that a page writes. A page that comes soon shows no bar. */
const STYLE =
  ":where([data-sb-loading])::before{content:'';position:fixed;inset:0 auto auto 0;z-index:9999;width:0;height:3px;background:#27c;" +
  "animation:sb-loading 10s .2s cubic-bezier(0,.8,.1,1) forwards}" +
  "@keyframes sb-loading{to{width:95%}}" +
  "sb-announcer{position:fixed;top:0;width:1px;height:1px;overflow:hidden;clip-path:inset(50%);white-space:nowrap}";

/** A content security policy has nothing against this kind of sheet. */
const sheet = new CSSStyleSheet();

/** Screen readers follow only a region that was there before its text. So it stands beside the body. */
const announcer = Object.assign(page.createElement("sb-announcer"), { ariaLive: "assertive", ariaAtomic: "true" });

/** @param {boolean} isLoading */
export const showLoading = (isLoading) => {
  page.documentElement.toggleAttribute("data-sb-loading", isLoading);
  if (!isLoading) return;
  if (!sheet.cssRules.length) sheet.replaceSync(STYLE);
  if (!page.adoptedStyleSheets.includes(sheet)) page.adoptedStyleSheets.push(sheet);
  if (!announcer.isConnected) page.documentElement.append(announcer);
  announcer.textContent = "";
};

/** @param {[number, number] | undefined} position Where the page was scrolled to, if the visitor has come back to it. */
export const scrollFor = (position) => {
  if (position) scrollTo({ left: position[0], top: position[1], behavior: "instant" });
  else scrollToStart();
};

/**
 * @param {[number, number] | undefined} position See `scrollFor`.
 * @param {Element | undefined} field The one that the visitor is typing in.
 */
export const showArrival = (position, field) => {
  // An `autofocus` may have scrolled the page since.
  if (position || location.hash) scrollFor(position);
  const target = /** @type {HTMLElement | null} */ (location.hash && !position ? page.querySelector(":target") : null);
  const candidates = /** @type {HTMLElement[]} */ (field?.isConnected ? [field] : target ? [] : [...page.querySelectorAll("[autofocus]")]);
  const takesFocus = (/** @type {HTMLElement} */ element) => {
    own(element).focus({ preventScroll: !!position || element === field });
    return page.activeElement === element;
  };
  if (!candidates.some(takesFocus)) focusStart(target);
  announcer.textContent = page.title || page.querySelector("h1")?.textContent || location.pathname;
  notePosition();
  for (const old of [...positions.keys()].slice(0, -4 * MOST_ENTRIES)) positions.delete(old);
};

/** Notes how far each entry is scrolled. After a reload, the entries around this one are still this document's. */
export const beginPositions = () => {
  withStorage(() => {
    for (const [entry, position] of JSON.parse(sessionStorage.getItem(STORED) ?? "[]")) positions.set(entry, position);
  });
  // Firefox forgets the position of an entry that has been swapped in, if it must load that.
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const position = navigation?.type === "back_forward" && positions.get(entry());
  if (position) addEventListener("load", () => scrollX || scrollY || scrollFor(position));
  addEventListener("pagehide", () => withStorage(() => sessionStorage.setItem(STORED, JSON.stringify([...positions]))));
  addEventListener("scroll", notePosition);
};
