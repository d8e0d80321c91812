// Browsers drop a line feed at the start of a `pre`, but not after one of our comments. The server
// puts `<!--sb^-->` where its string output would lose one, and it is dropped here.

import { childrenOf } from "./dom.js";

/**
 * The text that has lost its line feed, in each `pre`.
 * @type {WeakMap<Element, Text>}
 */
const shortened = new WeakMap();

/** @param {Element} pre */
export const dropNewline = (pre) => {
  let mayDrop = false;
  for (const node of childrenOf(pre)) {
    if (node instanceof Comment && node.data.startsWith("sb")) mayDrop ||= node.data === "sb^";
    else if (!(node instanceof Text)) return;
    else if (node.data) {
      if (!mayDrop || node.data[0] !== "\n") return;
      node.deleteData(0, 1);
      return void shortened.set(pre, node);
    }
  }
};

/**
 * Call this before `pre` changes, and the result afterwards.
 * @param {Element} pre
 */
export const watchNewline = (pre) => {
  shortened.get(pre)?.insertData(0, "\n");
  shortened.delete(pre);
  return () => dropNewline(pre);
};
