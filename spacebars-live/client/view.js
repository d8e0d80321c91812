// Applies the operations of a patch to the places of one view.

import { asOnePatch, welcome } from "./changes.js";
import { own, page, parseAttributes, parseIn } from "./dom.js";
import { reloadWithDrafts } from "./drafts.js";
import { setAttributes, setText } from "./elements.js";
import { claim, lost, nodesOf, partOf, scan } from "./places.js";
import { ownMarkup } from "./policy.js";
import { arrange, put, remove, setValue } from "./ranges.js";
import { htmlOf, labelOf, piecesOf } from "./trees.js";

/** The path of a view's outermost place. */
const ROOT = "0";

/**
 * Adopts the view that starts at `anchor`.
 * @param {Comment} anchor
 * @returns {Apply}
 */
export const openView = (anchor) => {
  const { top, elements, fault } = scan(anchor.nextSibling, ROOT);
  if (fault) throw fault;
  welcome(elements);
  /** @type {import("./trees.js").Shapes} */
  const shapes = new Map();

  /**
   * Whether `place` can be changed. One that was taken out whole still is, since it may come back.
   * @param {Place} place
   */
  const isUsable = (place) => {
    if (place.isIgnored) return false;
    const node = place.element ?? nodesOf(place)[0];
    const isAway = node && own(node).ownerDocument === anchor.ownerDocument && own(node).getRootNode() !== anchor.getRootNode();
    if ((!node || isAway) && !place.isReported) {
      place.isReported = true;
      console.warn("spacebars: another script has removed a part of the page, which is no longer updated", place.element ?? place.start ?? "");
    }
    return !!node;
  };

  /**
   * New places for `trees`, parsed as they would be beside `neighbour`.
   * @param {Tree[]} trees
   * @param {Place} neighbour
   * @returns {Place[][]}
   */
  const build = (trees, neighbour) => {
    const parent = isUsable(neighbour) && neighbour.start?.parentNode;
    // The outermost elements of a document cannot be replaced.
    const isOutermost = parent === document || parent === page.documentElement;
    if (isOutermost && trees.length) reloadWithDrafts();
    if (!parent || isOutermost) return trees.map((tree) => [{ ...lost(neighbour), label: labelOf(tree), isReported: true }]);
    /** @type {Sources} */
    const sources = {};
    const html = trees.map((tree, at) => htmlOf(tree, `${at}`, shapes, sources)).join("");
    const { top, elements, fault } = scan(parseIn(html, parent).firstChild, "", sources);
    if (fault) reportError(fault);
    welcome(elements);
    return trees.map((_, at) => partOf(top, at));
  };

  /** @param {Place} place @param {Tree} tree */
  const replace = (place, tree) => {
    const [[fresh]] = build([tree], place);
    if (place.start && fresh.start) {
      put(fresh, place.start);
      remove(place);
    }
    claim(Object.assign(place, { start: undefined, end: undefined, element: undefined, text: undefined }, fresh, { outer: place.outer }));
  };

  /**
   * Gives a value, or an element's text, its HTML.
   * @param {Place} place
   * @param {string} html
   */
  const write = (place, html) => {
    if (isUsable(place) && html !== place.source) (place.element ? setText : setValue)(place, html);
    place.source = html;
  };

  /** @param {Place} place @param {Tag} tag */
  const morphElement = (place, { start, text }) => {
    if (!isUsable(place) || !place.element) return;
    const fresh = parseAttributes(start.replace(/^<[^\s/>]*/, ""), place.element);
    const removed = [...(place.attributes?.keys() ?? [])].filter((name) => !fresh.some((other) => other.name === name));
    setAttributes(place, fresh.filter(({ name, value }) => place.attributes?.get(name) !== value), removed);
    if (text !== undefined) write(place, text);
  };

  /** @param {Place} list @param {Tree[]} trees */
  const morphList = (list, trees) => {
    /** @type {Map<string | undefined, number[]>} */
    const positions = new Map();
    list.parts.forEach(([{ label }], at) => positions.get(label)?.push(at) ?? positions.set(label, [at]));
    // An item that has lost its first comment is known only by its position.
    const found = trees.map((tree, at) => positions.get(labelOf(tree))?.shift() ?? (positions.get(undefined)?.includes(at) ? at : -1));
    const made = build(trees.filter((_, at) => found[at] < 0), list).reverse();
    const stays = new Set();
    let last = -1;
    const items = found.map((from, at) => {
      if (from < 0) return made.pop() ?? [];
      if (from > last) stays.add(list.parts[(last = from)]);
      for (const item of list.parts[from]) morph(item, trees[at]);
      return list.parts[from];
    });
    arrange(list, items, stays);
  };

  /**
   * Makes `place` show `tree`, and keeps every node that can stay.
   * @param {Place} place
   * @param {Tree} tree
   */
  const morph = (place, tree) => {
    if (place.isIgnored) return;
    // A place that has lost its own comments may still have parts.
    const isSame = place.label === labelOf(tree) || (place.label === undefined && place.parts.length);
    if (!isSame) return replace(place, tree);
    if (typeof tree === "string") return write(place, tree);
    place.label = labelOf(tree);
    if (!tree[0]) return morphList(place, tree.slice(2));
    piecesOf(tree, shapes).filter((piece) => typeof piece !== "string").forEach((piece, at) => {
      for (const part of partOf(place, at)) {
        if ("tree" in piece) morph(part, piece.tree);
        else morphElement(part, piece);
      }
    });
  };

  /**
   * @param {Place} list
   * @param {any[]} runs Each is a new item's tree, or `[first, count]` of the old items.
   */
  const reorder = (list, ...runs) => {
    if (list.isIgnored) return;
    const isOld = (/** @type {any} */ run) => typeof run[0] === "number";
    const old = (/** @type {number[]} */ [first, count]) => Array.from({ length: Math.abs(count) }, (_, at) => partOf(list, first + at));
    const made = build(runs.filter((run) => !isOld(run)), list).reverse();
    const stays = new Set(runs.filter((run) => isOld(run) && run[1] > 0).flatMap(old));
    arrange(list, runs.flatMap((run) => (isOld(run) ? old(run) : made.splice(-1))), stays);
  };

  /**
   * By the numbers of `Operation` in wire.rs, from 1.
   * @type {((place: Place, ...rest: any[]) => unknown)[]}
   */
  const operations = [
    morph,
    (place, set, ...removed) => isUsable(place) && place.element && setAttributes(place, parseAttributes(set, place.element), removed),
    write,
    reorder,
    morph,
    (place, start, end, middle) => {
      const old = place.source ?? "";
      write(place, old.slice(0, start) + middle + old.slice(old.length - end));
    },
  ];

  /** @param {number[]} path */
  const find = (path) => path.reduce((places, number) => places.flatMap((place) => partOf(place, number)), partOf(top, 0));

  return (patch, asked, asker) =>
    asOnePatch(() => {
      for (const [code, path, ...rest] of patch) {
        try {
          if (code) for (const place of find(path)) operations[code - 1](place, ...rest);
          else shapes.set(path, ownMarkup(rest[0]));
        } catch (error) {
          reportError(error);
        }
      }
    }, asked, asker, patch.some(([code, , tree]) => operations[code - 1] === reorder || (operations[code - 1] === morph && typeof tree !== "string")));
};
