// Keeps a page that answers events connected to its session. socket.rs and session.rs describe the messages.

import { PATIENCE, keepConnected, report, upon, watchdog } from "./connection.js";
import { answered, transmitBy } from "./outbox.js";
import { textFieldsIn } from "./typing.js";

/**
 * @param {string} id What the server has named this page.
 * @param {(operations: any[][]) => void} apply
 */
export const converse = (id, apply) => {
  const url = location.href.replace(/^http([^#]*).*/, "ws$1");
  let ticket = "";
  report(apply, "connecting");
  keepConnected(async () => {
    const life = new AbortController();
    const socket = new WebSocket(url);
    await new Promise((resolve) => {
      const end = () => resolve(undefined);
      const isAlive = watchdog(PATIENCE, end, life.signal);
      upon(["pagehide", "offline"], end, life.signal);
      socket.onclose = end;
      socket.onopen = () => socket.send(`${id} ${ticket}`);
      socket.onmessage = ({ data }) => {
        isAlive();
        if (!data) return;
        const [patch, answers, given] = JSON.parse(data);
        // A new session has forgotten the text that the last one echoed.
        const drafts = ticket && given && given !== ticket ? textFieldsIn(document) : [];
        apply(patch);
        for (const [field, text] of drafts) field.value ||= text;
        answered(answers);
        if (!given) return;
        ticket = given;
        transmitBy((message) => socket.send(message));
        report(apply, "connected");
      };
    });
    life.abort();
    socket.close();
    transmitBy(null);
    report(apply, "disconnected");
    return true;
  });
};
