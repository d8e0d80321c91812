// Finds out whether a visitor whose socket was refused is still let in.

import { PATIENCE } from "./connection.js";
import { leaving } from "./events.js";

const PROBE = "spacebars-probe";

/**
 * Notes whether this tab has been reloaded since it was last connected.
 * @param {boolean} isReloaded
 * @returns {boolean} Whether that is a change, and could be noted.
 */
export const noteReload = (isReloaded) => {
  try {
    const isChange = !sessionStorage.getItem(PROBE) === isReloaded;
    if (isReloaded) sessionStorage.setItem(PROBE, "1");
    else sessionStorage.removeItem(PROBE);
    return isChange;
  } catch {
    return false;
  }
};

/** Loading the page takes them to where they can sign in. That happens once between connections. */
export const reloadOnce = () => void (!leaving && noteReload(true) && location.reload());

/**
 * Scripts are not told why a socket was refused, so this asks again.
 * @param {string} url
 * @param {Visit} [visit] The page has yet to show its URL, so any answer of its handler is worth loading.
 */
export const isShutOut = async (url, visit) => {
  const options = { method: "HEAD", headers: { [PROBE]: "1" }, signal: AbortSignal.timeout(PATIENCE) };
  const answer = await fetch(url, { ...options, redirect: "manual", cache: "no-store" }).catch(() => {});
  // If only sockets keep failing, a load still works.
  if (!answer || answer.headers.has(PROBE)) return answer && visit && ++visit.failures > 2;
  // A redirect has the status 0.
  return visit ? answer.status <= 500 : [0, 200, 401, 403].includes(answer.status);
};
