// Puts a new page in place of the one that is showing, all at once.

import { noteNewView } from "../addresses.js";
import { adoptViews } from "../adoption.js";
import { asOnePatch } from "../changes.js";
import { childrenOf, own, page } from "../dom.js";
import { forgetPage } from "../events.js";
import { clearAllNotices } from "../notices.js";
import { offloaded } from "../offloaded.js";
import { dropEvents } from "../outbox.js";
import { swapBody } from "./keeping.js";
import { takeAttributes } from "./served.js";

/**
 * What ends each view that is connected.
 * @type {Map<Comment, () => void>}
 */
export const endings = new Map();

/**
 * Gives `parent` the comments of `fresh`, each before the same element as there.
 * @param {Node} parent The document, or its `<html>`.
 * @param {Node} fresh
 */
const takeComments = (parent, fresh) => {
  for (const node of childrenOf(parent)) if (node instanceof Comment) node.remove();
  /** @type {Node | null} */
  let next = null;
  for (const node of childrenOf(fresh).reverse()) {
    if (node instanceof Comment) next = own(parent).insertBefore(node, next);
    else if (!(node instanceof Text)) next = childrenOf(parent).find((one) => own(one).nodeName === own(node).nodeName) ?? next;
  }
};

/** Drops what is left of the old page's events and notices. */
export const endPage = () => {
  noteNewView();
  offloaded.clear();
  dropEvents();
  clearAllNotices();
};

/**
 * @param {Document} fresh
 * @param {() => void} swapHead
 * @param {boolean} mayKeep Whether the marked parts stay.
 * @param {() => void} scroll Comes before lists look for their ends, and for what is in view.
 */
export const swap = (fresh, swapHead, mayKeep, scroll) => {
  let scrollParts = () => {};
  const { documentElement, body } = own(fresh);
  asOnePatch(() => {
    takeComments(document, fresh);
    takeComments(page.documentElement, documentElement);
    takeAttributes(page.documentElement, documentElement);
    swapHead();
    const { holders, scrollBack } = swapBody(body, mayKeep);
    scrollParts = scrollBack;
    forgetPage();
    for (const [anchor, end] of endings) if (!anchor.isConnected && endings.delete(anchor)) end();
    adoptViews(document);
    for (const holder of holders) holder.remove();
    scroll();
  }, 0);
  scrollParts();
};
