// A line between a browser and a server on this machine, which can be slow, hold back answers, or be cut.

import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout as rest } from "node:timers/promises";

export class Relay {
  /** Gives the milliseconds that the next piece takes. */
  delay = () => 0;
  isCut = false;
  /** Whether what the server says waits, until `mend`. */
  isHolding = false;
  /** How many pieces are on their way. */
  busy = 0;
  #sockets = new Set();
  #server = createServer((near) => this.#join(near));

  constructor(port) {
    this.port = port;
  }

  async listen() {
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    return `http://127.0.0.1:${this.#server.address().port}`;
  }

  #join(near) {
    if (this.isCut) return near.destroy();
    const far = connect(this.port, "127.0.0.1");
    for (const [from, to] of [[near, far], [far, near]]) {
      let line = Promise.resolve();
      const pass = (work) => {
        const due = Date.now() + this.delay();
        this.busy++;
        line = line.then(async () => {
          if (due > Date.now()) await rest(due - Date.now());
          while (from === far && this.isHolding && !to.destroyed) await rest(5);
          if (!to.destroyed) work();
          this.busy--;
        });
      };
      this.#sockets.add(from.setNoDelay());
      from.on("data", (piece) => pass(() => to.write(piece)));
      from.on("error", () => {});
      from.on("close", () => {
        this.#sockets.delete(from);
        pass(() => to.end());
      });
    }
  }

  /** Drops what is on its way, and refuses everything until `mend`. */
  cut() {
    this.isCut = true;
    for (const socket of this.#sockets) socket.destroy();
  }

  mend() {
    this.isCut = this.isHolding = false;
  }

  close() {
    this.cut();
    this.#server.close();
  }
}
