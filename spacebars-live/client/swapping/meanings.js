// What an element of a kept part stands for may change with the page, though its markup looks the same.

import { bindingsOf } from "../bindings.js";
import { own, page } from "../dom.js";
import { isServed, servedAttributes } from "./served.js";

/** What relative URLs meant on the page that is showing. Back changes the URL before the page. */
let base = page.baseURI;

export const noteBase = () => void (base = page.baseURI);

/**
 * The action and the arguments that each form was last bound to. A page that is not live does not say.
 * @type {WeakMap<Element, string>}
 */
const actions = new WeakMap();

/** @param {Element} form */
const actionOf = (form) => bindingsOf(form).find(({ type }) => type === "submit")?.id.slice(0, -12);

/**
 * What the server has put into the hidden fields of `form`, which often name its record.
 * @param {Element} form
 */
const hiddenIn = (form) => {
  const fields = [...own(form).querySelectorAll("[type=hidden i]")].filter(isServed).map(servedAttributes);
  return JSON.stringify(fields.map((field) => [field.get("name"), field.get("value")]));
};

/**
 * @param {string | null} url
 * @param {string} against
 */
const resolved = (url, against) => (URL.canParse(url ?? "", against) ? new URL(url ?? "", against).href.split("#")[0] : url);

/**
 * Whether `old` is a form whose draft would go to another record if it stood for `fresh`.
 * @param {Node} old
 * @param {Node} fresh
 */
export const savesElsewhere = (old, fresh) => {
  if (!(old instanceof HTMLFormElement && fresh instanceof HTMLFormElement)) return false;
  if (hiddenIn(old) !== hiddenIn(fresh)) return true;
  const before = actionOf(old) ?? actions.get(old);
  const after = actionOf(fresh);
  if (before) actions.set(old, before);
  if (before || after) return !!before && !!after && before !== after;
  const target = (/** @type {Element} */ form, /** @type {string} */ against) => resolved(own(form).getAttribute("action"), against);
  return own(fresh).matches("[method=post i]") && target(old, base) !== target(fresh, page.baseURI);
};

/**
 * Has `element` load what a relative URL in it now leads to.
 * @param {Element} element
 */
export const followBase = (element) => {
  if (!own(element).matches("img,audio,video,source,track,iframe")) return;
  for (const name of ["src", "srcset", "poster"]) {
    const value = element.getAttribute(name);
    const urls = (name === "srcset" ? value?.split(/,\s/).map((one) => one.trim().split(" ")[0]) : value && [value]) || [];
    if (urls.every((url) => resolved(url, base) === resolved(url, page.baseURI))) continue;
    element.setAttribute(name, value ?? "");
    if (element.matches("source") && element.parentElement instanceof HTMLMediaElement) element.parentElement.load();
  }
};
