// Gives the document the body of a new page, in which the parts with `data-sb-keep` keep their elements.
//
// A kept part takes on the text, the attributes and the comments of the part that it stands in for. So the
// new page's view finds its places there as it would after a load.

import { touch } from "../changes.js";
import { childrenOf, own, page } from "../dom.js";
import { isViewStart } from "../places.js";
import { copies } from "../values.js";
import { followBase, noteBase, savesElsewhere } from "./meanings.js";
import { KEPT, isServed, noteServed, takeAttributes } from "./served.js";

/** Changing one of these could give it powers that the new markup does not have, or has no effect. */
const REPLACED = "script,style,link,template";

/**
 * Unlike `insertBefore`, `moveBefore` keeps the focus, frames, popovers and modal dialogs.
 * @param {Node} node
 * @param {Node} parent
 * @param {Node | null} next
 */
const move = (node, parent, next) => {
  const canMove = "moveBefore" in Element.prototype && own(node).getRootNode() === document;
  // Chromium forgets to lay out other new elements if one is moved before their styles are known.
  if (canMove) getComputedStyle(page.body).getPropertyValue("display");
  own(/** @type {Element} */ (parent))[canMove ? "moveBefore" : "insertBefore"](node, next);
};

/** @param {Element} element @param {string[]} names */
const spell = (element, ...names) => JSON.stringify([own(element).localName, ...names.map((name) => own(element).getAttribute(name))]);

/**
 * What tells elements of one kind apart, the surest first. So one more element does not shift the state of the rest.
 * @type {((element: Element) => string | null | undefined)[]}
 */
const SIGNS = [
  (element) => spell(element, "src", "href", "placeholder", "aria-label") + own(element).textContent,
  (element) => [...own(element).querySelectorAll("[id],[name]")].map((inner) => spell(inner, "id", "name")).join(),
  (element) => own(element).querySelector("summary,legend,label,h2,h3,h4")?.textContent,
  (element) => own(element).getAttribute("class"),
  () => "any",
];

/**
 * The children of `parent` that could stay. Two can stand for each other if they have the same `kind`, and
 * are not in rows with different keys.
 * @param {Element} parent
 */
const candidatesIn = (parent) => {
  /** @type {string[]} */
  const rows = [];
  return childrenOf(parent).flatMap((node) => {
    if (node instanceof Comment && node.data.startsWith("sb{")) rows.push(node.data.split(".").at(-1) ?? "");
    if (node instanceof Comment && node.data.startsWith("sb}")) rows.pop();
    if (node instanceof Text) return { node: /** @type {ChildNode} */ (node), kind: `#${node.data}`, row: "" };
    if (!(node instanceof Element) || !isServed(node) || own(node).matches(REPLACED)) return [];
    const kind = spell(node, "id", "name", "type", "data-sb-keep");
    return { node, kind, row: rows.join("") };
  });
};

/**
 * For each child of `fresh` that has one, the child of `old` that stays in its place.
 * @param {Element} old
 * @param {Element} fresh
 */
const pair = (old, fresh) => {
  /** @type {Map<ChildNode, ChildNode>} */
  const pairs = new Map();
  const taken = new Set();
  const sides = [old, fresh].map(candidatesIn);
  // A page that is not live has no keys.
  const hasRows = sides.every((side) => side.some(({ row }) => row));
  for (const signOf of SIGNS) {
    const keyOf = (/** @type {typeof sides[0][0]} */ { node, kind, row }) => {
      const sign = node instanceof Element ? signOf(node) : "text";
      return sign ? [kind, hasRows && row, sign].join() : "";
    };
    /** @type {Map<string, ChildNode[]>} */
    const free = new Map();
    for (const one of sides[0].filter(({ node }) => !taken.has(node)).reverse()) {
      const key = keyOf(one);
      if (key) free.get(key)?.push(one.node) ?? free.set(key, [one.node]);
    }
    for (const one of sides[1].filter(({ node }) => !pairs.has(node))) {
      const found = free.get(keyOf(one))?.pop();
      if (!found || savesElsewhere(found, one.node)) continue;
      pairs.set(one.node, found);
      taken.add(found);
    }
  }
  return pairs;
};

/**
 * Leaves the content of `old` to its script. The new view is shown that of `fresh`, so that it misses no place.
 * @param {Element} old
 * @param {Element} fresh
 * @returns {Element} What holds that content, until the view has been adopted.
 */
const ignore = (old, fresh) => {
  const walker = page.createTreeWalker(old, NodeFilter.SHOW_COMMENT);
  const comments = [];
  while (walker.nextNode()) comments.push(/** @type {Comment} */ (walker.currentNode));
  // A view that the script has put there lives on.
  if (!comments.some(isViewStart)) for (const comment of comments) if (comment.data.startsWith("sb")) comment.remove();
  const holder = page.createElement("template");
  for (const node of childrenOf(fresh)) holder.content.append(node);
  own(old).prepend(holder);
  return holder;
};

/**
 * Makes `old` show what `fresh` does.
 * @param {Element} old
 * @param {Element} fresh
 * @param {Element[]} holders Gets what `ignore` gives.
 */
const morph = (old, fresh, holders) => {
  const isIgnored = [old, fresh].every((one) => own(one).hasAttribute("data-sb-ignore"));
  takeAttributes(old, fresh);
  followBase(old);
  if (isIgnored) return void holders.push(ignore(old, fresh));
  const pairs = pair(old, fresh);
  const wanted = childrenOf(fresh).map((node) => pairs.get(node) ?? node);
  const [before, after] = [childrenOf(old), wanted].map((nodes) => nodes.filter((node) => !(node instanceof Comment)));
  if (before.length !== after.length || before.some((node, at) => node !== after[at])) touch(old);
  copies.delete(old);
  const staying = new Set(wanted);
  for (const node of childrenOf(old)) if (!staying.has(node)) own(node).remove();
  let next = own(old).firstChild;
  for (const node of wanted) {
    if (node === next) next = own(node).nextSibling;
    else move(node, old, next);
  }
  for (const [one, kept] of pairs) if (one instanceof Element) morph(/** @type {Element} */ (kept), one, holders);
};

/**
 * Gives what scrolls `part` and the elements in it back to where they are.
 * @param {Element} part
 */
const noteScrolling = (part) => {
  // A feed at its end follows that.
  const follows = (/** @type {Element} */ one) => one.matches("[data-sb-scroll=bottom]") && one.scrollHeight - one.scrollTop - one.clientHeight < 2;
  const all = [part, ...own(part).querySelectorAll("*")].map(own).filter((one) => !follows(one));
  const scrolled = all.map((element) => ({ element, left: element.scrollLeft, top: element.scrollTop })).filter(({ left, top }) => left || top);
  return () => scrolled.forEach(({ element, left, top }) => element.scrollTo({ left, top, behavior: "instant" }));
};

/**
 * @param {HTMLElement} fresh The new page's body.
 * @param {boolean} mayKeep
 * @returns {{holders: Element[], scrollBack(): void}} The holders are to be removed once the new views have been adopted.
 */
export const swapBody = (fresh, mayKeep) => {
  const { body } = page;
  const nameOf = (/** @type {Element} */ part) => spell(part, "data-sb-keep", "id");
  const free = mayKeep ? [...body.querySelectorAll(KEPT)] : [];
  const parts = [...fresh.querySelectorAll(KEPT)];
  parts.forEach(noteServed);
  const kept = parts.flatMap((part) => {
    // One inside a kept part is dealt with as any element there.
    const at = fresh.contains(part) ? free.findIndex((old) => nameOf(old) === nameOf(part) && !savesElsewhere(old, part)) : -1;
    if (at < 0) return [];
    const [old] = free.splice(at, 1);
    const spot = new Text();
    own(part).replaceWith(spot);
    return { old, part, spot, scrollBack: noteScrolling(old) };
  });

  // The parts never leave the document, so what plays in them goes on.
  touch(body);
  const gone = childrenOf(body).filter((node) => !kept.some(({ old }) => old === node));
  for (const { old } of kept) move(old, body, null);
  for (const node of gone) own(node).remove();
  takeAttributes(body, fresh);
  const range = new Range();
  range.selectNodeContents(fresh);
  body.append(range.extractContents());
  /** @type {Element[]} */
  const holders = [];
  for (const { old, part, spot } of kept) {
    move(old, spot.parentNode ?? body, spot);
    spot.remove();
    morph(old, part, holders);
  }
  noteBase();
  return { holders, scrollBack: () => kept.forEach(({ scrollBack }) => scrollBack()) };
};
