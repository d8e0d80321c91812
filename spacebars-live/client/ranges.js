// Changes what stands between the two comments of a place.

import { touch } from "./changes.js";
import { childrenOf, own, parseIn } from "./dom.js";
import { claim, nodesOf } from "./places.js";
import { nonce } from "./policy.js";
import { keepSelection } from "./selection.js";
import { noteKinds, setNodes } from "./texts.js";

/**
 * Moves `place` to before `next`.
 * @param {Place} place
 * @param {ChildNode} next
 */
export const put = (place, next) => {
  const parent = next.parentNode;
  if (!parent) return;
  touch(parent);
  for (const node of nodesOf(place)) {
    // Unlike `insertBefore`, `moveBefore` keeps focus, animations and frames.
    const canMove = "moveBefore" in Element.prototype && own(node).getRootNode() === document && next.isConnected;
    own(parent)[canMove ? "moveBefore" : "insertBefore"](node, next);
  }
};

/** @param {Place} place */
export const remove = (place) => {
  touch(place.start?.parentNode ?? null);
  for (const node of nodesOf(place)) own(node).remove();
};

/** @param {Element} element */
const withoutNonces = (element) => own(element).outerHTML.replace(/ nonce="[^"]*"/g, "");

/**
 * Whether `old` can stay in place of `fresh`. Browsers hide the nonces of what is in the page, and its scripts must not run again.
 * @param {Node} old
 * @param {Node} fresh
 */
const isSame = (old, fresh) =>
  own(old).isEqualNode(fresh) || (nonce && old instanceof Element && fresh instanceof Element && withoutNonces(old) === withoutNonces(fresh));

/**
 * Makes a value show `html`.
 * @param {Place} place
 * @param {string} html
 */
export const setValue = (place, html) => {
  const { end } = place;
  if (!end) return;
  const isPlain = !/[<&\r\0]/.test(html);
  const fresh = isPlain ? [new Text(html)] : childrenOf(parseIn(html, end.parentNode));
  const old = nodesOf(place).slice(1, -1);
  // A `pre` may have dropped the line feed that makes two texts differ.
  if (own(end.parentNode ?? end) instanceof HTMLPreElement) touch(end.parentNode);
  if (old.length ? old.length === fresh.length && old.every((node, at) => isSame(node, fresh[at])) : !html) return;
  touch(end.parentNode);
  const reselect = keepSelection(place);
  fresh.forEach(noteKinds);
  // A script runs again, and expects new elements.
  if (/<script/i.test(html)) for (const node of old.splice(0)) own(node).remove();
  setNodes(old, fresh, (node) => end.before(node));
  reselect?.();
};

/**
 * Gives a list these items, and moves those that do not stay.
 * @param {Place} list
 * @param {Place[][]} items
 * @param {Set<Place[]>} stays
 */
export const arrange = (list, items, stays) => {
  const kept = new Set(items);
  list.parts.forEach((item) => kept.has(item) || item.forEach(remove));
  list.parts = items;
  claim(list);
  let next = list.end;
  if (!next || !nodesOf(list).length) return;
  for (const item of [...items].reverse()) {
    const [place] = item;
    if (!stays.has(item)) put(place, next);
    // An item that has lost a comment, or has been carried off, shows no position.
    if (place.start?.parentNode === next.parentNode && place.end?.parentNode === next.parentNode) next = place.start;
  }
};
