// Changes text, and the elements around it, in place. So the reader's selection stays.

import { childrenOf, own } from "./dom.js";

/** Finds the kinds of element that hold state of their own, or that read their content only once. */
const STATEFUL = /^(input|select|textarea|template|video|audio|object|\w+-)|data-sb-/i;

/**
 * How many units two texts have in common at their start, and how many more at their end.
 * @param {string} old
 * @param {string} fresh
 */
const common = (old, fresh) => {
  const most = Math.min(old.length, fresh.length);
  let start = 0;
  let end = 0;
  while (start < most && old[start] === fresh[start]) start++;
  while (start + end < most && old.at(-1 - end) === fresh.at(-1 - end)) end++;
  return [start, end];
};

/**
 * @param {CharacterData} node
 * @param {string} text
 */
export const setData = (node, text) => {
  const [start, end] = common(node.data, text);
  if (node.data !== text) node.replaceData(start, node.length - start - end, text.slice(start, text.length - end));
};

/** @type {WeakMap<Node, string>} */
const kinds = new WeakMap();

/**
 * Notes the attributes in raw HTML, before a script adds a class or the reader opens a `details`.
 * @param {Node} node
 */
export const noteKinds = (node) => {
  if (node instanceof Element) for (const element of [node, ...own(node).querySelectorAll("*")]) kinds.set(element, kindOf(element));
};

/**
 * The name and the attributes that the server gave `node`.
 * @param {Node} node
 */
const kindOf = (node) => {
  const { nodeName, attributes = [] } = own(/** @type {Element} */ (node));
  return kinds.get(node) ?? nodeName + JSON.stringify([...attributes].map(({ name, value }) => [name, value]));
};

/**
 * Makes the nodes `old` equal to `fresh`. Elements stay only if most of their text does, so that
 * other content does not inherit their focus or their scroll position.
 * @param {ChildNode[]} old
 * @param {ChildNode[]} fresh
 * @param {(node: Node) => void} append Adds a node after them.
 */
export const setNodes = (old, fresh, append) => {
  fresh.forEach((node, at) => {
    const before = old[at];
    if (!before) return append(node);
    const isAlike = kindOf(before) === kindOf(node) && !STATEFUL.test(kindOf(node));
    if (isAlike && before instanceof CharacterData) return setData(before, /** @type {CharacterData} */ (node).data);
    const text = `${own(before).textContent}`;
    const [start, end] = common(text, `${own(node).textContent}`);
    if (isAlike && 2 * (start + end) >= text.length) setNodes(childrenOf(before), childrenOf(node), (child) => own(before).appendChild(child));
    else own(before).replaceWith(node);
  });
  for (const node of old.slice(fresh.length)) own(node).remove();
};
