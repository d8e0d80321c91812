test(async () => {
  let count = 0;
  const box = (html) => document.body.appendChild(Object.assign(document.createElement("div"), { innerHTML: html }));
  for (const [seed, { html, steps }] of (await (await fetch("/data")).json()).entries()) {
    const live = box(html);
    const [view] = spacebars.adopt(live);
    const rows = () => new Map([...live.querySelectorAll("[data-key]")].map((row) => [row.dataset.key, row]));
    for (const [step, { patch, fresh }] of steps.entries()) {
      const before = rows();
      view.apply(patch);
      const expected = box(fresh);
      same(outline(live), outline(expected), `seed ${seed}, step ${step}, after ${patch}`);
      for (const [key, row] of rows()) same(!before.has(key) || before.get(key) === row, true, `seed ${seed}, step ${step}: row ${key} is the same node`);
      expected.remove();
      count++;
    }
    live.remove();
  }
  return `${count} steps`;
});
