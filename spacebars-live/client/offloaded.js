// Keeps the HTML that the server has forgotten. ledger.rs describes the messages.

/** How long a receipt waits, so that one covers many patches. */
const RECEIPT_DELAY = 250;

/**
 * The HTML, by the reference that stands for it in patches.
 * @type {Map<unknown, string>}
 */
export const offloaded = new Map();

/** @type {(() => void) | undefined} Sends the receipt that is due. */
let sendReceipt;

/**
 * @param {WebSocket} socket
 * @param {[string, number, ...[string, string?][]]} effect Each change is a reference with its HTML, or alone if it is no longer used.
 */
export const keep = (socket, [, number, ...changes]) => {
  for (const [reference, html] of changes) {
    if (html === undefined) offloaded.delete(reference);
    else offloaded.set(reference, html);
  }
  if (!sendReceipt) setTimeout(() => (sendReceipt = void sendReceipt?.()), RECEIPT_DELAY);
  sendReceipt = () => socket.send(`0 kept ${number}`);
};

/**
 * A patch, or a part of one, with the HTML in place of each reference.
 * @param {any} part
 * @returns {any}
 */
export const expand = (part) => (Array.isArray(part) ? part.map(expand) : (offloaded.get(part) ?? part));
