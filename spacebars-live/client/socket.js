// Keeps a page that answers events connected to its session. message.rs and session.rs describe the messages.

import { PATIENCE, keepConnected, report, upon, watchdog } from "./connection.js";
import { page } from "./dom.js";
import { changeQuery, followQuery, redirect, urlToConnect } from "./navigation.js";
import { answered, transmitBy } from "./outbox.js";
import { textFieldsIn } from "./typing.js";
import { pieceWritten } from "./uploads.js";

const PROBE = "spacebars-probe";

/**
 * Notes whether this tab has been reloaded since it was last connected.
 * @param {boolean} isReloaded
 * @returns {boolean} Whether that is a change, and could be noted.
 */
const noteReload = (isReloaded) => {
  try {
    const isChange = !sessionStorage.getItem(PROBE) === isReloaded;
    if (isReloaded) sessionStorage.setItem(PROBE, "1");
    else sessionStorage.removeItem(PROBE);
    return isChange;
  } catch {
    return false;
  }
};

const reload = () => noteReload(true) && location.reload();

/**
 * Scripts are not told why a socket was refused, so this asks again. If the visitor is no longer let
 * in, loading the page takes them to where they can sign in. That happens once between connections.
 * @param {string} url
 */
const reloadIfShutOut = async (url) => {
  const options = { method: "HEAD", headers: { [PROBE]: "1" }, signal: AbortSignal.timeout(PATIENCE) };
  const answer = await fetch(url, { ...options, redirect: "manual", cache: "no-store" }).catch(() => {});
  // A redirect has the status 0.
  const isShutOut = answer && !answer.headers.has(PROBE) && [0, 200, 401, 403].includes(answer.status);
  if (isShutOut) reload();
};

/**
 * What the server may ask for after a patch.
 * @type {Record<string, (...rest: any[]) => unknown>}
 */
const effects = {
  redirect,
  reload,
  follow: followQuery,
  push: (query) => changeQuery(query, true),
  replace: changeQuery,
  emit: (name, detail) => page.dispatchEvent(new CustomEvent(name, { bubbles: true, detail })),
};

/**
 * @param {string} source What the server has named this page, and its flash message if it has one.
 * @param {(operations: any[][]) => void} apply
 */
export const converse = (source, apply) => {
  const [id, ...flash] = source.split(" ");
  let ticket = "";
  report(apply, "connecting");
  keepConnected(async () => {
    const url = urlToConnect();
    const life = new AbortController();
    const socket = new WebSocket(url.replace("http", "ws"));
    let hasOpened = false;
    await new Promise((resolve) => {
      const end = () => resolve(undefined);
      const isAlive = watchdog(PATIENCE, end, life.signal);
      upon(["pagehide", "offline"], end, life.signal);
      socket.onclose = () => {
        if (!hasOpened && !life.signal.aborted) reloadIfShutOut(url);
        end();
      };
      socket.onopen = () => {
        hasOpened = true;
        socket.send([id, ticket, ...(ticket ? [] : flash)].join(" "));
      };
      socket.onmessage = ({ data }) => {
        isAlive();
        if (!data) return;
        if (data === "+") return pieceWritten();
        const [patch, answers, given, limit, asked = []] = JSON.parse(data);
        // A new session has forgotten the text that the last one echoed.
        const drafts = ticket && given && given !== ticket ? textFieldsIn(document) : [];
        if (patch) apply(patch);
        for (const [field, text] of drafts) field.value ||= text;
        answered(answers);
        if (given) {
          ticket = given;
          noteReload(false);
          transmitBy((message) => socket.send(message), limit);
        }
        for (const [name, ...rest] of asked) effects[name](...rest);
        report(apply, patch ? "connected" : "failed");
      };
    });
    life.abort();
    socket.close();
    transmitBy(null);
    report(apply, "disconnected");
    return true;
  });
};
