const $ = (selector) => document.querySelector(selector);
const shows = (selector, text) => until(`${selector} shows ${text}`, () => $(selector).textContent === text);
const advance = (step) => ($("#step").click(), shows("#step", `${step}`));

const withHtmx = async () => {
  // The line that the manual gives.
  addEventListener("spacebars:patched", ({ detail }) => detail.forEach((element) => htmx.process(element)));

  const asks = async (selector, answer) => {
    const requests = () => performance.getEntriesByType("resource").filter(({ name }) => name.includes("/echo/")).length;
    const before = requests();
    $(selector).click();
    await shows("#answer", answer);
    await new Promise((resolve) => setTimeout(resolve, 100));
    same(requests() - before, 1, `the requests of ${selector}`);
  };
  await asks("#changed", "changed-0");
  for (const step of [1, 2]) {
    await advance(step);
    await asks(`#row-${step} .ask`, `row-${step}`);
    await asks("#row-0 .ask", "row-0");
    await asks("#changed", `changed-${step}`);
  }
  const loads = performance.getEntriesByType("resource").filter(({ name }) => name.includes("/loaded/"));
  same(loads.map(({ name }) => name.at(-1)), ["0", "1", "2"], "each row has loaded once");
};

const withAlpine = async () => {
  const counts = async (row, total) => {
    $(`#row-${row} .count`).click();
    await shows(`#row-${row} .count`, total);
  };
  await advance(1);
  await shows("#row-1 .count", "0");
  await counts(1, "1");
  await counts(0, "1");
  // The rows move, and their handlers and classes change.
  await advance(2);
  await counts(0, "3");
  await counts(1, "3");
  await counts(2, "2");
  same([...$("#row-1 .count").classList].sort(), ["count", "late", "used"], "the classes of both");
};

test(async () => {
  await until("connected", () => document.documentElement.dataset.sbConnection === "connected");
  await (document.body.dataset.case === "alpine" ? withAlpine : withHtmx)();
  return "done";
});
