// Decides which clicks lead to a page that may be swapped in.

import { own, page } from "../dom.js";
import { isModified } from "../keys.js";
import { withoutFragment } from "../navigation.js";
import { follow } from "./trips.js";

/** A link with one of these asks for something that only the browser can do. */
const SPECIAL = "[download],[ping],[referrerpolicy],[rel~=noreferrer i],[rel~=external i]";

/** @param {MouseEvent} event */
const takeClick = (event) => {
  const link = event.composedPath().find((node) => node instanceof Element && own(node).matches("a[href],area[href]"));
  if (!(link instanceof HTMLAnchorElement || link instanceof HTMLAreaElement)) return;
  if (event.defaultPrevented || event.button || isModified(event) || link.isContentEditable) return;
  const target = link.getAttribute("target") ?? page.querySelector("base[target]")?.getAttribute("target");
  if (link.matches(SPECIAL) || link.closest("[data-sb-load]") || !/^(_self)?$/i.test(target ?? "")) return;
  // A `blob:` URL has the page's origin too, and `fetch` refuses one with a user's name.
  if (!link.href.startsWith(`${location.origin}/`)) return;
  if (link.href.startsWith(`${withoutFragment(location.href)}#`)) return;
  // Only the browser can find the text that a fragment quotes.
  if (link.href.includes(":~:")) return;
  if (follow(link, event.detail > 1)) event.preventDefault();
};

export const watchLinks = () =>
  page.addEventListener("click", () => {
    // Added this late, it comes after the page's own listeners and its bindings, which may take the click.
    removeEventListener("click", takeClick);
    addEventListener("click", takeClick);
  });
