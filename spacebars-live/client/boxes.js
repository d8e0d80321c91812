// Measures rows, and what scrolls them.

import { own, page } from "./dom.js";

/**
 * The element that scrolls the content of `element`. That may be itself, or the page's root.
 * @param {Element} element
 */
export const scrollerOf = (element) => {
  const root = page.scrollingElement ?? page.documentElement;
  // The window takes over the overflow of the body, unless the root has its own.
  const last = getComputedStyle(page.documentElement).overflowY === "visible" ? page.body : page.documentElement;
  for (let /** @type {Element | null} */ one = element; one && one !== last && one !== root; one = own(one).parentElement) {
    const { scrollHeight, clientHeight } = own(one);
    // What scrolls only sideways has `auto` too, and grows with its content.
    const hasGrown = scrollHeight <= clientHeight && clientHeight > innerHeight;
    if (/auto|scroll/.test(getComputedStyle(one).overflowY) && !hasGrown) return one;
  }
  return root;
};

/**
 * How far `scroller` can still go down.
 * @param {Element} scroller
 */
export const wayLeft = ({ scrollHeight, clientHeight, scrollTop }) => scrollHeight - clientHeight - scrollTop;

/**
 * Whatever `scroll-behavior` says, the reader must not see this happen.
 * @param {Element} scroller
 * @param {number} top
 */
export const jump = (scroller, top) => scroller.scrollTo({ top, behavior: "instant" });

/**
 * The box of the nearest node from `first` on that has one.
 * @param {ChildNode | undefined} first
 * @param {ChildNode | undefined} last
 * @param {"nextSibling" | "previousSibling"} way
 */
const nearestBox = (first, last, way) => {
  for (let node = first ?? null; node && node !== last; node = own(node)[way]) {
    if (node instanceof Comment || (node instanceof Text && !node.data.trim())) continue;
    let box = node instanceof Element ? own(node).getBoundingClientRect() : undefined;
    // Text has no box of its own, nor has an element with `display: contents`.
    if (!box?.height) {
      const range = new Range();
      range.selectNodeContents(node);
      box = range.getBoundingClientRect();
    }
    if (box.height) return box;
  }
};

/**
 * Where those of `rows` are that are shown, from the top of what `scroller` shows.
 * @param {Place[]} rows
 * @param {Element} scroller
 * @returns {RowBox[]}
 */
export const boxesOf = (rows, scroller) => {
  const origin = scroller === page.scrollingElement ? 0 : scroller.getBoundingClientRect().top + scroller.clientTop;
  return rows.flatMap((row) => {
    const first = row.start?.isConnected && nearestBox(row.start, row.end, "nextSibling");
    const last = first && nearestBox(row.end, row.start, "previousSibling");
    return first && last ? { row, top: first.top - origin, bottom: last.bottom - origin } : [];
  });
};
