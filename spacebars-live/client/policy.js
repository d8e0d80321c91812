// What a strict content security policy asks of the markup in a patch.
//
// The template's own tags get the document's nonce, and their `style` attributes are set in a way that the policy
// allows. Raw HTML gets neither, so it can do no more in a patch than it could in the first page.

/**
 * The nonce of the document, which is that of this script. An element's name could hide `document.currentScript`.
 * @type {string | undefined}
 */
export const nonce = Reflect.get(Document.prototype, "currentScript", document)?.nonce;

/** The name under which a `style` attribute passes the parser. Raw HTML cannot guess it. */
export const HELD_STYLE = `sb${Math.random().toString(36).slice(2)}`;

const ATTRIBUTE = /([^\s=/>]+)(\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]*))/g;

/** The rest of a start tag, after the first letter of its name. */
const TAG = /(?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*>/.source;

/** A comment, or an element that holds only text, or any other start tag. */
const MARKUP = RegExp(`<!--.*?-->|(<(script|style|textarea|title)(?![\\w-])${TAG})(.*?</\\2)|(<[a-z]${TAG})`, "gis");

/** @type {TrustedPolicy | undefined} */
let policy;

/**
 * `text` as the Trusted Type that a sink asks for, where the browser has those.
 * @param {string} text
 * @param {string} type
 * @returns {string}
 */
export const trusted = (text, type = "TrustedHTML") => {
  const same = (/** @type {string} */ text) => text;
  const rules = { createHTML: same, createScript: same, createScriptURL: same };
  try {
    policy ??= window.trustedTypes?.createPolicy("spacebars", rules);
  } catch {
    // The page allows only other policies, and may have a default one.
    policy = rules;
  }
  return policy?.[type.replace("Trusted", "create")](text) ?? text;
};

/**
 * Attributes that the template has written, with `style` under its held name.
 * @param {string} html
 */
const holdStyle = (html) => html.replace(ATTRIBUTE, (whole, name, value) => (/^style$/i.test(name) ? HELD_STYLE + value : whole));

/**
 * A start tag of the template's, or its attributes, as this document must parse them.
 * @param {string} html
 */
export const ownTag = (html) => (nonce ? holdStyle(html).replace(ATTRIBUTE, (whole, name) => (/^nonce$/i.test(name) ? `nonce="${nonce}"` : whole)) : html);

/**
 * The same for the fixed markup of a shape. A nonce is never fixed.
 * @param {string} html
 */
export const ownMarkup = (html) =>
  nonce ? html.replace(MARKUP, (whole, start, _, text = "", tag = start) => (tag ? holdStyle(tag) + text : whole)) : html;
