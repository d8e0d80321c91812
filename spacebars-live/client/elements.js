// Changes an element's attributes and text, and leaves what other scripts have added.

import { showValue, touch } from "./changes.js";
import { own, page } from "./dom.js";
import { shield } from "./editable.js";
import { listen } from "./events.js";
import { nonce, trusted } from "./policy.js";
import { setData } from "./texts.js";
import { localise } from "./times.js";

/** @param {string} text */
const classesIn = (text) => text.split(/[\t\n\f\r ]+/).filter(Boolean);

/**
 * The classes `actual`, after the server's have gone from `old` to `fresh`.
 * @param {string[]} texts
 */
const mergeClasses = (...texts) => {
  const [actual, old, fresh] = texts.map(classesIn);
  const kept = actual.filter((name) => fresh.includes(name) || !old.includes(name));
  return [...new Set([...kept, ...fresh.filter((name) => !old.includes(name))])].join(" ");
};

/**
 * The same for declarations. Where both have set a property, the later one to do so wins.
 * @param {string[]} texts
 */
const mergeStyles = (...texts) => {
  const [others, old, fresh] = texts.map((cssText) => Object.assign(page.createElement("i").style, { cssText }));
  for (const name of [...old, ...fresh]) {
    const [actual, before, now] = [others, old, fresh].map((style) => style.getPropertyValue(name) + style.getPropertyPriority(name));
    if (actual === before || now !== before) others.removeProperty(name);
  }
  return `${fresh.cssText} ${others.cssText}`;
};

/**
 * @param {Element} element
 * @param {string} name
 * @param {string | undefined} old What the server gave before.
 * @param {Attr} [fresh] Absent if the attribute is removed.
 */
const change = (element, name, old, fresh) => {
  const target = own(/** @type {HTMLElement} */ (element));
  const actual = target.getAttributeNode(name);
  const isShared = (actual?.value ?? "") !== (old ?? "");
  const texts = [actual?.value ?? "", old ?? "", fresh?.value ?? ""];
  const type = window.trustedTypes?.getAttributeType(target.localName, fresh?.localName ?? "", target.namespaceURI, fresh?.namespaceURI ?? null);
  // Browsers hide the nonce of an element in the page, and it must stay hidden.
  if (nonce && name === "nonce") target.nonce = fresh?.value ?? "";
  else if (isShared && name === "class") target.setAttribute(name, mergeClasses(...texts));
  else if (isShared && name === "style") target.style.cssText = mergeStyles(...texts);
  else if (fresh && nonce && name === "style") target.style.cssText = fresh.value;
  else if (fresh && type) target.setAttributeNS(fresh.namespaceURI, name, trusted(fresh.value, type));
  else if (fresh && actual) actual.value = fresh.value;
  else if (fresh) target.setAttributeNode(page.importNode(fresh));
  // Only closing a modal dialog gives the page back.
  else if (name === "open" && element instanceof HTMLDialogElement) element.close();
  else target.removeAttribute(name);
};

/**
 * @param {Place} place
 * @param {Attr[]} set
 * @param {string[]} removed
 */
export const setAttributes = ({ element, attributes }, set, removed) => {
  if (!element || !attributes || !(set.length + removed.length)) return;
  touch(element);
  /** @type {[string, Attr?][]} */
  const changes = set.map((attribute) => [attribute.name, attribute]);
  // These are spelled as the template has them.
  const known = [...attributes.keys()];
  for (const name of removed) changes.push([known.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name]);
  for (const [name, fresh] of changes) {
    change(element, name, attributes.get(name), fresh);
    if (fresh) attributes.set(name, fresh.value);
    else attributes.delete(name);
  }
  listen(element);
  for (const [name, fresh] of changes) {
    if (name === "value" && element instanceof HTMLTextAreaElement) showValue(element);
    if (element instanceof HTMLInputElement) localise(/** @type {Field} */ (element), name);
    // Once it has been set, this no longer follows its attribute.
    if (name === "muted" && element instanceof HTMLMediaElement) element.muted = !!fresh;
    if (name === "contenteditable") shield(element);
  }
};

/**
 * Sets the text of an element that can hold nothing else, such as a `textarea` or a `style`.
 * @param {Place} place
 * @param {string} html
 */
export const setText = (place, html) => {
  const { element } = place;
  if (!element) return;
  const parsed = page.createElementNS(element.namespaceURI, element.localName);
  // A page's parser replaces a NUL here, and that of a fragment may drop it.
  parsed.innerHTML = trusted((element instanceof HTMLTextAreaElement ? html.replace(/^\r?\n|^\r/, "") : html).replaceAll("\0", "\uFFFD"));
  const text = parsed.textContent;
  if (text === place.text) return;
  touch(element);
  const { firstChild } = element;
  if (firstChild instanceof Text && !firstChild.nextSibling) setData(firstChild, text);
  else element.replaceChildren(text);
  place.text = text;
};
