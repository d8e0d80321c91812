// Finds the views of a page, and connects each.

import { page } from "./dom.js";
import { isViewStart } from "./places.js";
import { converse } from "./socket.js";
import { follow } from "./streams.js";
import { openView } from "./view.js";

/** @type {WeakMap<Node, View>} */
const adopted = new WeakMap();

/**
 * @param {Comment} anchor
 * @returns {View}
 */
const adoptOne = (anchor) => {
  const apply = openView(anchor);
  /** @type {View} */
  const view = { source: decodeURIComponent(anchor.data.slice("sb:".length)), apply: (patch) => void apply(JSON.parse(patch), Infinity) };
  adopted.set(anchor, view);
  const [, id] = /^socket:(.*)/.exec(view.source) ?? [];
  if (id) {
    // A script may save the page's HTML and bring it back. That copy is no longer as it was rendered.
    anchor.data = anchor.data.replace(/render%3D\w+/g, "");
    converse(id, apply, anchor);
  } else if (view.source) follow(view, anchor);
  return view;
};

/**
 * The views inside `within`, in order. New ones are adopted and connected.
 * @param {Node} within
 */
export const adoptViews = (within) => {
  const views = [];
  const walker = page.createTreeWalker(within, NodeFilter.SHOW_COMMENT);
  for (let node; (node = walker.nextNode()); ) {
    try {
      if (isViewStart(node)) views.push(adopted.get(node) ?? adoptOne(/** @type {Comment} */ (node)));
    } catch (error) {
      reportError(error);
    }
  }
  return views;
};
