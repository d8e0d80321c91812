const open = (src) => new Promise((resolve) => {
  const frame = Object.assign(document.createElement("iframe"), { src, onload: () => resolve(frame.contentWindow) });
  document.body.append(frame);
});
const state = (page) => page.document.documentElement.dataset.sbConnection;
const shows = (pages, n) => until(`all show ${n}`, () => pages.every((page) => [...page.document.querySelectorAll("output")].every((e) => e.textContent === n)));
const connected = (pages) => until("all are connected", () => pages.every((page) => state(page) === "connected"));
const receivers = async () => Number(await (await fetch("/receivers")).text());

const cases = {
  async ten_pages_of_one_origin_load_and_update() {
    const pages = [];
    while (pages.length < 10) pages.push(await open("/counter"));
    await connected(pages);
    await fetch("/count");
    await shows(pages, "1");
  },

  async the_views_of_a_page_share_a_connection() {
    const page = await open("/many");
    await connected([page]);
    // A view without a connection would ask again and again.
    let asked = 0;
    page.fetch = () => asked++;
    await fetch("/count");
    await shows([page], "1");
    same([asked, (await navigator.locks.query()).held.length], [0, 1], "new requests, and connections");
  },

  async a_hidden_page_holds_no_connection() {
    const before = await receivers();
    const page = await open("/counter");
    await connected([page]);
    const hide = (isHidden) => {
      Object.defineProperty(page.Document.prototype, "hidden", { get: () => isHidden, configurable: true });
      page.document.dispatchEvent(new Event("visibilitychange"));
    };
    same((await receivers()) > before, true, "a visible page is watching");
    hide(true);
    while ((await receivers()) > before);
    await fetch("/count");
    same(state(page), "disconnected", "while hidden");
    hide(false);
    await shows([page], "1");
  },

  async a_page_comes_back_after_http_errors() {
    await fetch("/count");
    const [page, heard] = [await open("/outage"), []];
    await until("it has failed", () => state(page) === "disconnected");
    page.addEventListener("spacebars:connection", ({ detail }) => heard.push(detail));
    await shows([page], "1");
    same([state(page), heard], ["connected", ["connected"]], "the attribute and the events");
    const [first, second, , fourth] = [...page.performance.getEntriesByName(`${origin}/proxied`), { startTime: page.performance.now() }];
    same([second.startTime - first.startTime > 100, fourth.startTime - second.startTime > 700], [true, true], "it waited longer each time");
  },

  async a_base_changes_nothing() {
    const page = await open("/based");
    await connected([page]);
    await fetch("/count");
    await shows([page], "1");
  },
};

test(async () => {
  await cases[document.body.id]();
  return "done";
});
