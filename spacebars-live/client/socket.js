// Keeps a page that answers events connected to its session. message.rs and reply.rs describe the messages.

import { DONE } from "./answers.js";
import { PATIENCE, keepConnected, report, upon, watchdog } from "./connection.js";
import { beginDelivery, deliver, withhold } from "./delivery.js";
import { page } from "./dom.js";
import { beginDrafts, forgetDrafts, isReloading, noteDrafts, noteForms, noteTexts, restoreDrafts } from "./drafts.js";
import { beginEvents, flush } from "./events.js";
import { arrive, changeQuery, followQuery, load, onWanted, redirect, urlToConnect, wanted } from "./navigation.js";
import { placeNotices, setNotice } from "./notices.js";
import { answered, goOffline, holdEvents, isIdle, timeOf, transmitBy } from "./outbox.js";
import { isShutOut, noteReload, reloadOnce } from "./refusal.js";
import { pieceWritten } from "./uploads.js";

/** For how long a page may be without its server before it says so. */
const GRACE = 1000;

/**
 * What the server may ask for after a patch.
 * @type {Record<string, (...rest: any[]) => unknown>}
 */
const effects = {
  redirect,
  follow: followQuery,
  push: (query) => changeQuery(query, true),
  replace: changeQuery,
  emit: (name, detail) => page.dispatchEvent(new CustomEvent(name, { bubbles: true, detail })),
};

/**
 * @param {string} source What the server has named this page, and what else it wants to be told.
 * @param {Apply} apply
 */
export const converse = (source, apply) => {
  const [id, about] = source.split(" ");
  let [, marks] = about.split("marks=");
  let ticket = "";
  let offlineTimer = 0;
  /** @type {WebSocket | undefined} The one that has last been greeted. */
  let current;

  /** @param {Visit} [visit] */
  const hello = (visit) => {
    const cookies = page.cookie.split("; ").map((cookie) => `&cookie=${cookie.split("=")[0]}`);
    return `${id} ${ticket} ${about}&marks=${marks}${visit ? "&visit" : ""}${cookies.join("")}`;
  };

  /**
   * @param {WebSocket} socket
   * @param {any[]} reply
   * @param {Visit} [visit] The one that this is the first reply to.
   */
  const take = (socket, [patch, answers, given, limit, asked = [], newMarks, isSameVisitor], visit) => {
    const isNewView = given && ticket && given !== ticket;
    if (given) flush();
    if (isNewView && isSameVisitor) noteForms();
    const keepTexts = isNewView && noteTexts();
    const [[number, answer] = []] = given ? [] : answers;
    const time = visit?.time ?? (answer === DONE ? timeOf(number) : 0);
    if (!time) noteDrafts();
    const added = patch ? apply(patch, time) : [];
    if (isReloading) return;
    answered(answers);
    if (keepTexts) keepTexts();
    if (visit || (isNewView && !isSameVisitor)) forgetDrafts();
    if (given) {
      transmitBy((message) => socket.send(message), limit, !isNewView);
      // What one visitor has typed is not sent in another's name.
      if (isNewView && !isSameVisitor) withhold();
      ticket = given;
      marks = newMarks;
      noteReload(false);
    }
    restoreDrafts(added);
    deliver();
    if (visit) arrive(visit);
    for (const [name, ...rest] of asked) effects[name](...rest);
    clearTimeout(offlineTimer);
    offlineTimer = 0;
    setNotice("offline", false);
    report(apply, patch ? "connected" : "failed");
    placeNotices();
  };

  /**
   * Uses one socket, until it ends or there is a visit to make.
   * @param {Visit} [visit]
   * @returns {Promise<Visit | undefined>} That visit.
   */
  const connect = (visit) =>
    new Promise((resolve) => {
      const url = visit?.url.split("#")[0] ?? urlToConnect();
      const socket = new WebSocket(url.replace("http", "ws"));
      const life = new AbortController();
      const end = (/** @type {Visit | undefined} */ next = undefined) => {
        life.abort();
        // The session keeps its socket until the next has come, so that its visitor is not seen to leave.
        if (!next) socket.close();
        resolve(next);
      };
      const visitIfIdle = () => {
        if (wanted && current === socket && isIdle()) end(wanted);
      };
      const isAlive = watchdog(PATIENCE, end, life.signal);
      upon(["pagehide", "offline"], () => end(), life.signal);
      onWanted(visitIfIdle);
      socket.onopen = () => {
        socket.send(hello(visit));
        socket.onopen = null;
      };
      socket.onclose = () => {
        if (life.signal.aborted) return;
        if (socket.onopen) isShutOut(url, visit).then((is) => is && (visit ? load(visit) : reloadOnce()));
        end();
      };
      socket.onmessage = ({ data }) => {
        if (current !== socket && life.signal.aborted) return;
        if (!life.signal.aborted) isAlive();
        if (!data) return;
        if (data === "+") return pieceWritten();
        const reply = JSON.parse(data);
        const isFirst = current !== socket;
        // A first reply without a ticket says that there is no view at this URL.
        if (isFirst && !reply[2]) {
          if (visit) load(visit);
          else reloadOnce();
          return end();
        }
        if (isFirst) current?.close();
        current = socket;
        take(socket, reply, isFirst ? visit : undefined);
        visitIfIdle();
      };
    });

  beginEvents();
  beginDelivery();
  beginDrafts(marks);
  report(apply, "connecting");
  keepConnected(async () => {
    for (let visit; (visit = await connect(visit)); ) holdEvents();
    current?.close();
    current = undefined;
    goOffline();
    report(apply, "disconnected");
    offlineTimer ||= window.setTimeout(() => setNotice("offline", true), GRACE);
    return true;
  });
};
