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
 * @param {(piece: Blob) => void} send
 * @param {() => void} done
 */
export const beginUpload = (element, files, limit, send, done) => {
  const size = Math.min(PIECE, limit);
  const pieces = files.flatMap((file) => Array.from({ length: Math.ceil(file.size / size) }, (_, at) => file.slice(at * size, (at + 1) * size)));
  const total = files.reduce((sum, file) => sum + file.size, 0);
  let [sent, written, loaded] = [0, 0, 0];
  const advance = () => {
    for (const bar of barsOf(element)) bar.value = bar.max * (total ? loaded / total : 1);
    own(element).dispatchEvent(new CustomEvent("spacebars:progress", { bubbles: true, detail: { loaded, total } }));
    if (written === pieces.length) done();
    while (sent < Math.min(pieces.length, written + AHEAD)) send(pieces[sent++]);
  };
  onWritten = () => {
    loaded += pieces[written++].size;
    advance();
  };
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
