// The extra for long lists: it keeps the reader's place, and fires the bindings for "visible".

import { notePlace, watchEnds } from "./anchoring.js";
import { own, page } from "./dom.js";
import { watchSight } from "./sight.js";

/**
 * @param {ScrollingNeeds} client
 * @returns {AroundPatch}
 */
export const start = ({ watched, owners, dispatch }) => {
  /** The items of all lists, in the page's order. */
  const findRows = () => {
    const rows = [];
    const walker = page.createTreeWalker(document, NodeFilter.SHOW_COMMENT);
    for (let node; (node = walker.nextNode()); ) {
      const place = owners.get(node);
      if (place?.start === node && place.outer?.label === ".") rows.push(place);
    }
    return rows;
  };
  const lists = () => [...watched].filter((element) => own(element).isConnected && own(element).hasAttribute("data-sb-scroll"));
  const settleEnds = watchEnds(lists);
  const noteSight = watchSight(watched, dispatch);
  let rows = findRows();
  // A list goes to its end first, or what is at its start would count as seen.
  settleEnds();
  noteSight()(rows, rows);

  return (answered, mayMoveRows) => {
    // The first patch on a socket brings the answers that were lost with the one before.
    const isFirst = page.documentElement.dataset.sbConnection !== "connected";
    const waiting = isFirst ? [...watched].find((element) => own(element).hasAttribute("data-sb-pending")) : undefined;
    const asker = answered?.type === "visible" ? answered.element : waiting;
    const before = rows;
    const isOutdated = mayMoveRows || isFirst || !rows[0]?.start?.isConnected;
    const keepers = lists().map((list) => notePlace(list, before, isOutdated, asker));
    const look = noteSight(asker);
    return () => {
      for (const element of watched) if (!own(element).isConnected) watched.delete(element);
      if (isOutdated) rows = watched.size ? findRows() : [];
      for (const keep of keepers) keep(rows);
      settleEnds();
      look(before, rows);
    };
  };
};
