// What a strict content security policy asks of the markup in a patch.
//
// The template's own tags get the document's nonce, and their `style` attributes are set in a way that the policy
// allows. Raw HTML gets neither, so it can do no more in a patch than it could in the first page.

/**
 * The nonce of the document, which is that of this script. An element's name could hide `document.currentScript`.
 * @type {string | undefined}
 */
export const nonce = Reflect.get(Document.prototype, "currentScript", document)?.nonce;

/** A name that raw HTML cannot guess. */
export const newSecret = () => `sb${crypto.getRandomValues(new Uint32Array(4)).join("")}`;

/** The name under which a `style` attribute passes the parser. */
export const HELD_STYLE = newSecret();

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
 * A start tag of the template's, or its attributes, as this document must parse them. `holdBack` looks for a
 * tag's nonce only up to the next `<`.
 * @param {string} html
 */
export const ownTag = (html) =>
  nonce ? holdStyle(html).replace(ATTRIBUTE, (whole, name, value) => (/^nonce$/i.test(name) ? `nonce="${nonce}"` : name + value.replaceAll("<", "&lt;"))) : html;

/**
 * `html` without what raw HTML could take by leaving a tag open. A tag that had the nonce gets the comment
 * `SECRET NAME` before it, which such an open tag swallows too. The held styles get `secret` as their name.
 * @param {string} html
 * @param {string} secret New for each parse, since an open tag may show it to anyone.
 */
export const holdBack = (html, secret) =>
  html.replaceAll(HELD_STYLE, secret).replace(/<(script|style|link)(?:\s[^<]*?)?\snonce=["']?([^\s"'<>]+)/gi, (whole, name, given) =>
    // The padding of base64 may have been escaped.
    given.replace(/&#\w+;/g, "=") === nonce ? `<!--${secret} ${name.toLowerCase()}-->${whole.slice(0, -given.length)}-` : whole,
  );

/**
 * The same for the fixed markup of a shape. A nonce is never fixed.
 * @param {string} html
 */
export const ownMarkup = (html) =>
  nonce ? html.replace(MARKUP, (whole, start, _, text = "", tag = start) => (tag ? holdStyle(tag) + text : whole)) : html;

/**
 * A patch that several pages share, with this document's nonce where feed.rs has left a place for it.
 * @param {string} json
 */
export const withNonce = (json) => json.replace(/\\(\\|uFDD0)/g, (whole, code) => (code === "\\" ? whole : (nonce ?? "")));
