test(async () => {
  let count = 0;
  // Radio buttons of one name must not meet, so each copy has a tree of its own.
  const box = (html) => Object.assign(document.createElement("div"), { innerHTML: html });
  for (const [seed, { html, steps }] of (await (await fetch("/data")).json()).entries()) {
    const live = document.body.appendChild(box(html));
    const [view] = spacebars.adopt(live);
    const rows = () => new Map([...live.querySelectorAll("[data-key]")].map((row) => [row.dataset.key, row]));
    for (const [step, { patch, fresh: rendered }] of steps.entries()) {
      const [before, where] = [rows(), `seed ${seed}, step ${step}`];
      view.apply(patch);
      same(outline(live), outline(box(rendered)), `${where}, after ${patch}`);
      for (const [key, row] of rows()) same(!before.has(key) || before.get(key) === row, true, `${where}: row ${key} is the same node`);
      count++;
    }
    live.remove();
  }
  return `${count} steps`;
});
