// Reads the trees of a patch, with the fixed markup of their shapes.

import { ownTag } from "./policy.js";

/** @typedef {Map<string, string>} Shapes */

/**
 * What a fragment or a list is made of: fixed HTML, and its parts.
 * @param {Exclude<Tree, string>} tree
 * @param {Shapes} shapes
 * @returns {(string | {tree: Tree} | Tag)[]}
 */
export const piecesOf = ([shape, , ...slots], shapes) => {
  if (!shape) return slots.map((tree) => ({ tree }));
  const [first, ...marked] = (shapes.get(shape) ?? "").split("\0");
  /** @type {ReturnType<typeof piecesOf>} */
  const pieces = [first];
  /** @type {Tag} */
  let tag = { start: "" };
  /** @type {keyof Tag | undefined} The part of the tag that text goes into. */
  let group;
  for (const piece of marked) {
    const mark = piece[0];
    if (mark === "r") pieces.push({ tree: slots.shift() });
    if (mark === "a" || mark === "b") pieces.push((tag = { [(group = "start")]: "" }));
    if (mark === "t") tag[(group = "text")] = "";
    if (mark === "e") group = undefined;
    const text = (mark === "v" ? slots.shift() : /[=?^]/.test(mark) ? `<!--sb${mark}-->` : mark === "0" ? "\0" : "") + piece.slice(1);
    if (group) tag[group] += text;
    else pieces.push(text);
  }
  return pieces;
};

/** @param {Tree} tree */
export const labelOf = (tree) => (typeof tree === "string" ? "" : `${tree[0]}.${tree[1]}`);

/**
 * The HTML of `tree`, marked as the server marks it.
 * @param {Tree} tree
 * @param {string} path
 * @param {Shapes} shapes
 * @param {Sources} sources Is given those of the tree.
 * @returns {string}
 */
export const htmlOf = (tree, path, shapes, sources) => {
  if (typeof tree === "string") return `<!--sb(${path}-->${(sources[path] = tree)}<!--sb)${path}-->`;
  let parts = 0;
  const content = piecesOf(tree, shapes).map((piece) => {
    if (typeof piece === "string") return piece;
    const inner = `${path}.${parts++}`;
    if ("tree" in piece) return htmlOf(piece.tree, inner, shapes, sources);
    return `<!--sb${piece.text === undefined ? "@" : "#"}${inner}-->${ownTag(piece.start)}${(sources[inner] = piece.text ?? "")}`;
  });
  return `<!--sb{${path} ${labelOf(tree)}-->${content.join("")}<!--sb}${path}-->`;
};
