// Loads the extra that follows scrolling, once the page has an element that needs it.

import { dispatch } from "./events.js";
import { loadExtra } from "./extras.js";
import { owners } from "./places.js";

/** @type {Set<Element>} */
const watched = new Set();

/**
 * Called before each patch, and its result after.
 * @type {AroundPatch | undefined}
 */
export let aroundPatch;

let tries = 0;

// Browsers remember an import that has failed, so each try has a URL of its own.
const load = () =>
  loadExtra(`scrolling&${tries++ || ""}`).then(
    ({ start }) => (aroundPatch = start({ watched, owners, dispatch })),
    () => addEventListener("spacebars:connection", load, { once: true }),
  );

/** @param {Element} element It has `data-sb-scroll`, or a binding for "visible". */
export const watch = (element) => {
  watched.add(element);
  if (!tries) load();
};
