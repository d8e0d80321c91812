// Asks the server for a page. server/swapping.rs describes its answers.

import { page } from "../dom.js";

const HEADER = "spacebars-swap";
const ACCEPT = "text/html,application/xhtml+xml,*/*;q=0.8";
/** As many as browsers follow. */
const MOST_REDIRECTS = 20;

/**
 * Where a redirect from `from` leads, as a browser would read it.
 * @param {string} location Each of its characters stands for a byte.
 * @param {URL} from
 */
const targetOf = (location, from) => {
  const url = new URL(location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`), from);
  if (/^(javascript|data|blob):/.test(url.protocol)) throw new Error(`spacebars: a redirect cannot lead to ${url.protocol}`);
  if (!location.includes("#")) url.hash = from.hash;
  return url;
};

/** Gives what puts the flash message back, for when the answer that has used it up is not shown. */
export const noteFlash = () => {
  const cookie = page.cookie.split("; ").find((cookie) => cookie.startsWith("spacebars-flash="));
  return () => void (cookie && (page.cookie = `${cookie}; Path=/; Max-Age=60; SameSite=Lax`));
};

/**
 * Fetches `href`, and follows its redirects.
 * @param {string} href
 * @param {string} terms Those of this document.
 * @param {AbortSignal} signal
 * @returns {Promise<{url: string, fetched?: Fetched, restoreFlash?: () => void, hasNewCookies?: boolean}>} Without a page, `url` is to be loaded.
 */
export const fetchPage = async (href, terms, signal) => {
  let url = new URL(href);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    if (!url.href.startsWith(`${location.origin}/`)) return { url: url.href };
    const restoreFlash = noteFlash();
    const answer = await fetch(url, { headers: { accept: ACCEPT, [HEADER]: terms }, redirect: "manual", cache: "no-store", signal });
    const [, verb, detail] = /^(\w*) ?(.*)/.exec(answer.headers.get(HEADER) ?? "") ?? [];
    if (verb === "page") return { url: url.href, fetched: { url: url.href, html: await answer.text(), nonce: detail }, restoreFlash };
    // The answer is from outside `with_script`.
    if (!verb) return { url: url.href, restoreFlash };
    if (verb === "follow" || detail) url = targetOf(detail, url);
    if (verb !== "follow") return { url: url.href, hasNewCookies: !!detail };
  }
  throw new Error("spacebars: too many redirects");
};
