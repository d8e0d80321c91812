// Loads code that only some pages need.
//
// An extra is bundled apart, so it shares no state with this script: pass it what it needs. An import
// has the nonce of the script that makes it, and needs no Trusted Type.

import { page } from "./dom.js";

/** The URL of this script. */
export const script = /** @type {HTMLScriptElement | null} */ (page.currentScript)?.src;

/**
 * @param {string} name One of those in script.rs.
 * @returns {Promise<any>} Its exports.
 */
export const loadExtra = (name) => import(`${script}${script?.includes("?") ? "&" : "?"}spacebars-script=${name}`);
