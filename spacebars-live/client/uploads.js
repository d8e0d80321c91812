// Sends the files that the server has asked for, in pieces, and shows how far that is.

import { own } from "./dom.js";

const PIECE = 1 << 18;
/** How many pieces may be on their way. Events wait behind them. */
const AHEAD = 4;

/**
 * What to do when the server has written a piece.
 * @type {(() => void) | undefined}
 */
let onWritten;

export const pieceWritten = () => onWritten?.();

/**
 * The bars for the upload of a form, or of a field: those in that form, or else beside the field.
 * @param {any} element
 * @returns {HTMLProgressElement[]}
 */
const barsOf = (element) => {
  const around = element instanceof HTMLFormElement ? element : (element.form ?? element.parentNode ?? element);
  return [...own(around).querySelectorAll("progress[data-sb-upload]")];
};

/**
 * @param {Element} element What the event came from.
 * @param {File[]} files
 * @param {number} limit How many bytes a message may have.
 * @param {Transmit} send
 * @param {(unreadable?: number) => void} done Gets the place of a file that has changed since it was chosen.
 */
export const beginUpload = (element, files, limit, send, done) => {
  const size = Math.min(PIECE, limit);
  const pieces = files.flatMap((file, place) =>
    Array.from({ length: Math.ceil(file.size / size) }, (_, at) => ({ place, blob: file.slice(at * size, (at + 1) * size) })));
  const total = files.reduce((sum, file) => sum + file.size, 0);
  let sent = 0;
  let written = 0;
  let loaded = 0;
  let reading = Promise.resolve();
  /** @param {number} [unreadable] */
  const finish = (unreadable) => {
    onWritten = undefined;
    done(unreadable);
  };
  // A socket that is handed a file which cannot be read just closes.
  const sendPiece = async (/** @type {typeof pieces[0]} */ { place, blob }) => {
    const bytes = await blob.arrayBuffer().catch(() => {});
    if (onWritten !== countPiece) return;
    if (bytes?.byteLength === blob.size) send(bytes);
    else finish(place);
  };
  const advance = () => {
    for (const bar of barsOf(element)) bar.value = bar.max * (total ? loaded / total : 1);
    own(element).dispatchEvent(new CustomEvent("spacebars:progress", { bubbles: true, detail: { loaded, total } }));
    if (written === pieces.length) finish();
    while (sent < Math.min(pieces.length, written + AHEAD)) {
      const piece = pieces[sent++];
      reading = reading.then(() => sendPiece(piece));
    }
  };
  const countPiece = () => {
    loaded += pieces[written++].blob.size;
    advance();
  };
  onWritten = countPiece;
  advance();
};

/**
 * Ends the upload of `element`, however far it is.
 * @param {Element} element
 */
export const dropUpload = (element) => {
  onWritten = undefined;
  for (const bar of barsOf(element)) bar.removeAttribute("value");
};
