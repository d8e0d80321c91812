// Fires the bindings for "visible": when their element comes into view, and again while it stays there and there may be more.

import { bindingsOf } from "./bindings.js";
import { scrollerOf } from "./boxes.js";
import { own, page } from "./dom.js";

/** How many answers in a row may only swap rows for others while nobody scrolls. Then the list is too short for its view. */
const MAX_SWAPS = 4;

const isConnected = () => page.documentElement.dataset.sbConnection === "connected";

/** @param {Element} element */
const sightsOf = (element) => bindingsOf(element).filter(({ type }) => type === "visible");

/**
 * @param {Set<Element>} watched
 * @param {ScrollingNeeds["dispatch"]} dispatch
 * @returns {(asker?: Element) => (before: Place[], after: Place[]) => void} Is called before a patch, and its result after.
 */
export const watchSight = (watched, dispatch) => {
  /**
   * For each element in view, the ids of the bindings that have fired since it came.
   * @type {WeakMap<Element, Set<string>>}
   */
  let fired = new WeakMap();
  let swaps = 0;
  /** @type {{scroller: Element, top: number} | undefined} Where the last answer has left the reader. */
  let left;

  const observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting) fired.delete(target);
    }
    // Of several entries for one element, only the last is still true.
    for (const [target, { isIntersecting }] of new Map(entries.map((entry) => [entry.target, entry]))) {
      // An answer is followed by another look.
      if (!isIntersecting || !isConnected() || swaps >= MAX_SWAPS || own(target).hasAttribute("data-sb-pending")) continue;
      const bindings = sightsOf(target);
      const known = fired.get(target);
      fired.set(target, new Set(bindings.map(({ id }) => id)));
      for (const binding of bindings) if (!known?.has(binding.id)) dispatch(target, binding, { type: "visible", target });
    }
  });

  /** Has the observer say of each element where it is now. What it saw before a patch no longer holds. */
  const look = () => {
    for (const { target, isIntersecting } of observer.takeRecords()) if (!isIntersecting) fired.delete(target);
    observer.disconnect();
    for (const element of watched) if (sightsOf(element).length) observer.observe(element);
  };

  const resume = () => {
    if (swaps >= MAX_SWAPS) look();
    swaps = 0;
  };
  for (const type of ["wheel", "keydown", "pointerdown"]) addEventListener(type, resume, { capture: true, passive: true });
  const hasScrolled = () => left?.scroller.scrollTop !== left?.top;
  addEventListener("scroll", () => hasScrolled() && resume(), true);

  // An event may have been lost with the connection, and a new view knows of none.
  addEventListener("spacebars:connection", (event) => {
    if (/** @type {CustomEvent} */ (event).detail === "disconnected") fired = new WeakMap();
    if (isConnected()) look();
  });

  return (asker) => {
    if (hasScrolled()) swaps = 0;
    const scroller = asker ? scrollerOf(asker) : left?.scroller;
    return (before, after) => {
      const old = before === after ? undefined : new Set(before);
      const added = old ? after.filter((row) => !old.has(row)).flatMap(({ start }) => start ?? []) : [];
      for (const element of added.length ? watched : []) {
        const isInRow = () => after.some(({ start, end }) => start && end && isBefore(start, element) && isBefore(element, end));
        const parent = own(element).closest("table") ?? own(element).parentElement;
        // A job brings its rows after the answer. An element in a row is about that row.
        const isBeside = () => added.some((row) => parent && own(parent).contains(row)) && !isInRow();
        if (fired.has(element) && (element === asker ? added.some((row) => !own(element).contains(row)) : isBeside())) fired.delete(element);
      }
      if (asker && added.length && after.length <= before.length && ++swaps === MAX_SWAPS) {
        console.warn("spacebars: a list keeps loading rows by itself; give it a higher limit, and `data-sb-scroll`", asker);
      }
      left = scroller && { scroller, top: scroller.scrollTop };
      look();
    };
  };
};

/** @param {Node} one @param {Node} other */
const isBefore = (one, other) => own(one).compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING;
