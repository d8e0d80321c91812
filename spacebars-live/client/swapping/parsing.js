// Parses a fetched page for this document, whose policy has another nonce than the page has.
//
// None of its scripts run. The server has seen to it that the document has run the same ones.

import { own } from "../dom.js";
import { newSecret, nonce, trusted } from "../policy.js";

/**
 * The padding of base64 may have been escaped.
 * @param {string} text
 */
const unpadded = (text) => text.replace(/=+$/, "");

/**
 * `text`, with the document's nonce in place of `given`. Both have the same length.
 * @param {string} text
 * @param {string | undefined} given
 */
export const withOwnNonce = (text, given) => (given && nonce ? text.replaceAll(unpadded(given), unpadded(nonce)) : text);

/**
 * Every element in `root`, also those in templates.
 * @param {Document | DocumentFragment} root
 * @returns {Element[]}
 */
const elementsIn = (root) =>
  [...own(root).querySelectorAll("*")].flatMap((element) => (element instanceof HTMLTemplateElement ? [element, ...elementsIn(element.content)] : element));

/**
 * Whether the nonce is only where the template has put it. Raw HTML that leaves a tag open swallows the next
 * tag, with the comment that `parsePage` has put before that.
 * @param {Document} parsed
 * @param {string} secret The text of those comments, which are removed.
 */
const isNonceInPlace = (parsed, secret) => {
  for (const element of elementsIn(parsed)) {
    const { previousSibling: mark, localName } = own(element);
    if (mark instanceof Comment && mark.data === secret) mark.remove();
    else if (/^(script|style|link)$/.test(localName) && own(element).getAttribute("nonce") === nonce) return false;
  }
  return !own(parsed).documentElement.outerHTML.includes(secret);
};

/**
 * @param {Fetched} fetched
 * @returns {Document | undefined} Nothing if its raw HTML could come by the document's nonce.
 */
export const parsePage = ({ html, nonce: given }) => {
  const secret = newSecret();
  if (nonce) {
    if (given !== nonce && html.includes(unpadded(nonce))) return;
    const tag = /<(?:script|style|link)(?:\s[^<]*?)?\snonce=["']?([^\s"'<>&=]+)/gi;
    html = withOwnNonce(html, given).replace(tag, (whole, value) => (value === unpadded(nonce ?? "") ? `<!--${secret}-->${whole}` : whole));
  }
  const parsed = new DOMParser().parseFromString(trusted(html), "text/html");
  if (nonce && !isNonceInPlace(parsed, secret)) return;
  // This parser takes scripts to be off, and so has made elements of what a load takes for text.
  for (const element of own(parsed).querySelectorAll("noscript")) element.textContent = element.innerHTML;
  return parsed;
};
