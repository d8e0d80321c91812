// Keeps the reader's place in the rows of an element with `data-sb-scroll`, or keeps them at its end.
//
// Measuring makes a browser do its own scroll anchoring first, if it has any. Only what is then left is corrected.

import { boxesOf, jump, scrollerOf, wayLeft } from "./boxes.js";
import { own } from "./dom.js";

/** Zoom makes fractions of a pixel, so an end is reached within this many. */
const NEAR = 2;

/**
 * For a list that is at the very bottom, the scroll position at which it was last seen there.
 * @type {WeakMap<Element, number>}
 */
const atBottom = new WeakMap();

/**
 * The part of a pixel that a list's last correction has left over. Those would add up.
 * @type {WeakMap<Element, number>}
 */
const leftOver = new WeakMap();

/** @param {Element} list */
const endOf = (list) => own(list).getAttribute("data-sb-scroll");

/**
 * Notes whether `list` is at the very bottom. Content that grows does not take it from there, only the reader does.
 * @param {Element} list
 */
const track = (list) => {
  const scroller = scrollerOf(list);
  const isThere = wayLeft(scroller) < NEAR || scroller.scrollTop >= (atBottom.get(list) ?? Infinity);
  if (isThere && endOf(list) === "bottom") atBottom.set(list, scroller.scrollTop);
  else atBottom.delete(list);
};

/** @param {Element} list */
const goToBottom = (list) => {
  const scroller = scrollerOf(list);
  if (wayLeft(scroller) >= 1) jump(scroller, scroller.scrollHeight);
  atBottom.set(list, scroller.scrollTop);
};

/**
 * Keeps lists at their bottom while images load and sizes change.
 * @param {() => Element[]} lists
 * @returns {() => void} Takes on the lists that are new, and sends them to their bottom if they follow that.
 */
export const watchEnds = (lists) => {
  /** @type {Set<Element>} */
  let known = new Set();
  const stay = () => {
    for (const list of lists()) {
      track(list);
      if (atBottom.has(list)) goToBottom(list);
    }
  };
  const sizes = new ResizeObserver(stay);
  document.addEventListener("load", stay, true);
  addEventListener("resize", stay);
  addEventListener("scroll", () => lists().forEach(track), true);
  return () => {
    const all = new Set(lists());
    const added = [...all].filter((list) => !known.has(list));
    if (added.length || all.size !== known.size) {
      sizes.disconnect();
      for (const list of all) for (const element of [list, scrollerOf(list)]) sizes.observe(element);
    }
    for (const list of added) {
      if (!/^(top|bottom|)$/.test(`${endOf(list)}`)) console.warn('spacebars: `data-sb-scroll` takes "top", "bottom" or no value', list);
      // The reader, or a link to a fragment, may have chosen a place already.
      if (endOf(list) === "bottom" && !scrollerOf(list).scrollTop && !own(list).querySelector(":target")) goToBottom(list);
    }
    known = all;
  };
};

/** @param {RowBox[]} boxes */
const topOf = (boxes) => boxes.reduce((top, box) => Math.min(top, box.top), Infinity);

/** @param {RowBox[]} boxes */
const bottomOf = (boxes) => boxes.reduce((bottom, box) => Math.max(bottom, box.bottom), -Infinity);

/**
 * How far the rows that the reader saw have moved. Nothing if no row is left.
 * @param {RowBox[]} before
 * @param {RowBox[]} after
 * @param {number} height That of what the scroller shows.
 * @param {boolean} hasAnchored Whether the browser has scrolled by itself.
 */
const shiftOf = (before, after, height, hasAnchored) => {
  const now = new Map(after.map((box) => [box.row, box]));
  const firstStart = topOf(before.filter(({ top }) => top >= 0));
  // First a row that fills most of the view, then those that start in it, and then the others, the nearest first.
  const rank = (/** @type {RowBox} */ { top, bottom }) => {
    if (top >= 0) return top;
    return bottom > height / 2 && bottom < firstStart + NEAR ? 1 / top : height - top;
  };
  // A row without a key stays where it is, and gets the content of another.
  const left = before.filter(({ row }) => now.has(row) && !row.label?.endsWith("."));
  /** @param {RowBox} old */
  const moved = ({ row, top, bottom }) => {
    const fresh = now.get(row) ?? { top, bottom };
    const [start, end] = [fresh.top - top, fresh.bottom - bottom];
    // In a row that is taller than the view, only the browser knows which line the reader is at.
    const isTall = top < 0 && bottom > height;
    return hasAnchored && isTall && start * end <= NEAR ? 0 : start;
  };
  const shifts = left.sort((one, other) => rank(one) - rank(other)).slice(0, 4).map(moved);
  // A row that has moved by itself, as to the top of the list, must not take the reader along.
  const isAlone = shifts.length > 2 && Math.abs(shifts[0]) > height / 2 && Math.abs(shifts[0] - shifts[1]) > height / 2;
  return shifts.at(isAlone ? 1 : 0);
};

/**
 * The end of `rows` that `element` is nearer to.
 * @param {Element} element
 * @param {Place[]} rows
 */
const sideOf = (element, rows) => {
  const middle = rows[rows.length >> 1]?.start;
  return middle && middle.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_PRECEDING ? "top" : "bottom";
};

/** @param {Element} list @param {Place[]} rows */
const within = (list, rows) => rows.filter(({ start }) => own(list).contains(start ?? null));

/**
 * The last time that all rows of a list were measured.
 * @type {WeakMap<Element, {allRows: Place[], size: string, scrollTop: number, boxes: RowBox[], ends: number[]}>}
 */
const measured = new WeakMap();

/**
 * Where the rows of `list` are. While it has the same rows and size, those near the view and at its ends will do.
 * @param {Element} list
 * @param {Place[]} allRows
 * @param {Element} scroller
 * @param {boolean} [needsAll]
 */
const measure = (list, allRows, scroller, needsAll) => {
  const { scrollTop, scrollHeight, clientWidth, clientHeight } = scroller;
  const size = `${scrollHeight} ${clientWidth}`;
  const last = measured.get(list);
  if (needsAll || last?.allRows !== allRows || last.size !== size) {
    const boxes = boxesOf(within(list, allRows), scroller);
    measured.set(list, { allRows, size, scrollTop, boxes, ends: [topOf(boxes), bottomOf(boxes)] });
    return boxes;
  }
  const way = scrollTop - last.scrollTop;
  const isNear = (/** @type {RowBox} */ { top, bottom }) => bottom > way - clientHeight && top < way + 2 * clientHeight;
  const some = last.boxes.filter((box, at) => !at || isNear(box) || box.top === last.ends[0] || box.bottom === last.ends[1]);
  return boxesOf(some.map(({ row }) => row), scroller);
};

/**
 * Notes where the reader is in `list`, before a patch.
 * @param {Element} list
 * @param {Place[]} allRows
 * @param {boolean} mayMoveRows Any row may then be the nearest that is left.
 * @param {Element} [asker] The element whose coming into view the patch answers.
 * @returns {(allRows: Place[]) => void} Puts them back there.
 */
export const notePlace = (list, allRows, mayMoveRows, asker) => {
  const scroller = scrollerOf(list);
  const { scrollTop, clientHeight } = scroller;
  const before = measure(list, allRows, scroller, mayMoveRows);
  track(list);
  // What the reader has asked for at an end is not news. To follow it would skip it, and ask for more.
  const isPaging = asker && before.length && scrollerOf(asker) === scrollerOf(list) && sideOf(asker, within(list, allRows)) === endOf(list);
  const end = isPaging ? null : endOf(list);
  const wasAtBottom = end === "bottom" && atBottom.has(list);

  /** @param {number} shift */
  const undo = (shift) => {
    const goal = scroller.scrollTop + shift + (leftOver.get(list) ?? 0);
    if (Math.abs(shift) < 0.01) return;
    if (Math.abs(goal - scroller.scrollTop) >= 0.5) jump(scroller, goal);
    leftOver.set(list, Math.abs(goal - scroller.scrollTop) < 1 ? goal - scroller.scrollTop : 0);
  };

  return (allRows) => {
    if (!own(list).isConnected) return;
    if (wasAtBottom) return goToBottom(list);
    const after = measure(list, allRows, scroller);
    if (!after.length || (before.length && topOf(before) >= clientHeight)) return;
    const shift = shiftOf(before, after, clientHeight, scroller.scrollTop !== scrollTop);
    const isPast = before.length && bottomOf(before) <= (end === "bottom" ? clientHeight + NEAR : 0);
    atBottom.delete(list);
    if (end === "top" && topOf(before) > -NEAR) undo(scrollTop - scroller.scrollTop);
    else if (isPast) undo(bottomOf(after) - bottomOf(before));
    // At the very top, what comes in above the whole list is meant to be seen.
    else if (shift !== undefined) undo(scrollTop || before[0].row !== after[0].row ? shift : 0);
    else if (endOf(list) === "bottom" && !isKeyless(before)) goToBottom(list);
    else if (topOf(after) < 0 && !isKeyless(before)) undo(topOf(after));
    track(list);
  };
};

/** @param {RowBox[]} boxes */
const isKeyless = (boxes) => boxes[0]?.row.label?.endsWith(".");
