// Notes what the first page was served with, and starts to follow links and the history.

import { page } from "../dom.js";
import { swapBy } from "../swapper.js";
import { beginPositions } from "./arrival.js";
import { beginHead } from "./head.js";
import { watchScrollers } from "./scrollers.js";
import { beginServed } from "./served.js";
import { beginTrips, swapper } from "./trips.js";
import { watchLinks } from "./links.js";

/** What document.rs says of the page. */
const { terms = "", html = "", body = "", styles = "" } = page.currentScript?.dataset ?? {};

if (!Object.hasOwn(window, "spacebars")) {
  swapBy(swapper);
  beginHead(styles.split("\n"));
  beginServed(html, body);
  beginPositions();
  beginTrips(terms);
  watchLinks();
  watchScrollers();
}
