// Keeps a page that answers events connected to its session. message.rs and reply.rs describe the messages.

import { noteNewView } from "./addresses.js";
import { DONE } from "./answers.js";
import { PATIENCE, keepConnected, report, upon, watchdog } from "./connection.js";
import { flush } from "./delays.js";
import { beginDelivery, deliver } from "./delivery.js";
import { page } from "./dom.js";
import { beginDrafts, disown, isReloading, noteDrafts, noteForms, restoreDrafts } from "./drafts.js";
import { beginEvents, freeForms } from "./events.js";
import { arrive, changeQuery, followQuery, load, onWanted, reconnectBy, redirect, urlToConnect, wanted } from "./navigation.js";
import { placeNotices, setNotice } from "./notices.js";
import { expand, keep, offloaded } from "./offloaded.js";
import { answered, goOffline, holdEvents, isIdle, letterOf, transmitBy } from "./outbox.js";
import { nonce } from "./policy.js";
import { isShutOut, noteReload, reloadOnce } from "./refusal.js";
import { swapper } from "./swapper.js";
import { pieceWritten } from "./uploads.js";

/** For how long a page may be without its server before it says so. */
const GRACE = 1000;

/**
 * What the server may ask for after a patch. "keep" is done before it.
 * @type {Record<string, (...rest: any[]) => unknown>}
 */
const effects = {
  redirect,
  follow: followQuery,
  push: (query) => changeQuery(query, true),
  replace: changeQuery,
  emit: (name, detail) => page.dispatchEvent(new CustomEvent(name, { bubbles: true, detail })),
};

/** Whether a view has had a socket in this document. */
let hasBegun = false;

/**
 * @param {string} source What the server has named this page, and what else it wants to be told.
 * @param {Apply} apply
 * @param {Comment} anchor Where the view starts.
 */
export const converse = (source, apply, anchor) => {
  const [id, about] = source.split(" ");
  let [, marks] = about.split("marks=");
  let ticket = "";
  /** Tells the session whether a patch has been missed. */
  let revision = 0;
  let offlineTimer = 0;
  let hasBeenOffline = false;
  /** @type {WebSocket | undefined} The one that has last been greeted. */
  let current;

  /** @param {Visit} [visit] */
  const hello = (visit) => {
    const cookies = page.cookie.split("; ").map((cookie) => `&cookie=${cookie.split("=")[0]}`);
    return `${id} ${ticket} ${about}&marks=${marks}&revision=${revision}&nonce=${swapper?.nonce ?? nonce ?? ""}${visit ? "&visit" : wanted ? "&stay" : ""}${cookies.join("")}`;
  };

  /**
   * @param {WebSocket} socket
   * @param {any[]} reply
   * @param {Visit} [visit] The one that this is the first reply to.
   */
  const take = (socket, [patch, answers, given, limit, asked = [], newRevision = revision + +!!patch?.length, newMarks = marks, isSameVisitor = true], visit) => {
    const isNewView = given && ticket && given !== ticket;
    // The answer that brought the page may itself have replaced a cookie.
    const isOtherVisitor = given && !isSameVisitor && hasBeenOffline;
    if (given) flush();
    if (given && given !== ticket) noteNewView();
    const checkForms = isNewView && !isOtherVisitor && noteForms();
    const [[number, answer, , hasNews] = []] = given ? [] : answers;
    const done = answer === DONE ? letterOf(number) : undefined;
    // Nobody gives up what they have typed by scrolling.
    const asker = done?.type === "visible" ? undefined : done;
    const checkDrafts = noteDrafts(asker, !!visit);
    if (given && given !== ticket) offloaded.clear();
    for (const effect of asked) if (effect[0] === "keep") keep(socket, effect);
    // If others have changed something too, nobody can tell whose change a value is.
    const added = patch ? apply(offloaded.size ? expand(patch) : patch, visit?.time ?? (asker && !hasNews ? asker.time : 0), done) : [];
    if (isReloading) return;
    revision = newRevision;
    answered(answers);
    if (checkForms) checkForms();
    if (given) {
      transmitBy((message) => socket.send(message), limit, !isNewView, !!visit || isOtherVisitor);
      ticket = given;
      marks = newMarks;
      noteReload(false);
    }
    checkDrafts();
    if (isOtherVisitor) disown();
    if (visit) arrive(visit);
    restoreDrafts(added);
    deliver();
    for (const [name, ...rest] of asked) effects[name]?.(...rest);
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
        if (!wanted || current !== socket) return;
        flush();
        if (isIdle()) end(wanted);
      };
      const isAlive = watchdog(PATIENCE, end, life.signal);
      upon(["pagehide", "offline"], () => end(), life.signal);
      onWanted(visitIfIdle);
      reconnectBy(end);
      swapper?.whenGone(anchor, () => {
        end();
        current?.close();
        clearTimeout(offlineTimer);
        report(apply);
      });
      socket.onopen = () => {
        socket.send(hello(visit));
        socket.onopen = null;
      };
      socket.onclose = () => {
        if (life.signal.aborted) return;
        const goal = visit ?? wanted;
        if (socket.onopen) isShutOut(url, goal).then((is) => is && (!swapper || anchor.isConnected) && (goal ? load(goal) : reloadOnce()));
        end();
      };
      socket.onmessage = ({ data }) => {
        if (current !== socket && life.signal.aborted) return;
        if (!life.signal.aborted) isAlive();
        if (!data) return;
        if (data === "+") return pieceWritten();
        const reply = JSON.parse(swapper?.withOwnNonce(data) ?? data);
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

  freeForms();
  if (!hasBegun) {
    beginEvents();
    beginDelivery();
  }
  hasBegun = true;
  beginDrafts(marks);
  report(apply, "connecting");
  keepConnected(async () => {
    if (swapper && !anchor.isConnected) return false;
    for (let visit; (visit = await connect(visit)); ) holdEvents();
    if (swapper && !anchor.isConnected) return false;
    current?.close();
    current = undefined;
    goOffline();
    hasBeenOffline = true;
    report(apply, "disconnected");
    offlineTimer ||= window.setTimeout(() => setNotice("offline", true), GRACE);
    return true;
  });
};
