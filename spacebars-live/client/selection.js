// Selects the reader's words again, when a value has kept them but not their nodes.

import { page } from "./dom.js";

/** @type {Range | undefined} What the reader has selected. It follows changes of the page. */
let chosen;

/** Call this before each patch. To ask for each value would make the browser lay the page out each time. */
export const noteSelection = () => {
  const selection = getSelection();
  chosen = selection?.type === "Range" ? selection.getRangeAt(0) : undefined;
};

/**
 * Call this before `place` changes, and any result after.
 * @param {Place} place
 */
export const keepSelection = ({ start, end }) => {
  if (!chosen || !start?.isConnected || !end) return;
  const value = new Range();
  value.setStartAfter(start);
  value.setEndBefore(end);
  const { startContainer, startOffset, endContainer, endOffset } = chosen;
  if (!value.isPointInRange(startContainer, startOffset) || !value.isPointInRange(endContainer, endOffset)) return;
  const words = `${chosen}`;
  value.setEnd(startContainer, startOffset);
  const offset = `${value}`.length;
  return () => {
    if (`${chosen}` === words) return;
    value.setEndBefore(end);
    const places = [`${value}`.lastIndexOf(words, offset), `${value}`.indexOf(words, offset)];
    const [at] = places.filter((at) => at >= 0).sort((one, other) => Math.abs(one - offset) - Math.abs(other - offset));
    if (at === undefined) return;
    /** @param {number} left How many units into the value it is. @returns {[Node, number]} */
    const pointAt = (left) => {
      const walker = page.createTreeWalker(document, NodeFilter.SHOW_TEXT);
      walker.currentNode = start;
      for (let text; (text = /** @type {Text} */ (walker.nextNode())); left -= text.length) if (left <= text.length) return [text, left];
      return [end, 0];
    };
    getSelection()?.setBaseAndExtent(...pointAt(at), ...pointAt(at + words.length));
    noteSelection();
  };
};
