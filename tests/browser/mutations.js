test(async () => {
  const served = await (await fetch("/data")).json();
  document.body.innerHTML = served.html;
  const observer = new MutationObserver(() => {});
  observer.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
  const [view] = spacebars.adopt();
  const names = (sign, nodes) => [...nodes].filter((node) => !(node instanceof Comment)).map((node) => sign + (node.firstElementChild?.id ?? node.nodeName));
  const changes = (name) => {
    view.apply(served[name]);
    return observer.takeRecords().flatMap((record) => {
      if (record.type === "characterData") return `text ${record.target.data}`;
      if (record.type === "attributes") return `${record.target.id}@${record.attributeName}`;
      return [...names("-", record.removedNodes), ...names("+", record.addedNodes)];
    });
  };

  const field = document.querySelector("#r2");
  field.focus();
  field.value = "half-typed";
  field.setSelectionRange(2, 6);
  const expect = (name, expected) => {
    same(changes(name), expected, name);
    same([document.activeElement === field, field.value, field.selectionStart, field.selectionEnd], [true, "half-typed", 2, 6], `the field after ${name}`);
  };

  expect("sync", []);
  expect("text", ["text u"]);
  expect("truthy", []);
  expect("user", ["text m"]);
  expect("tone", ["p@class", "r1@title", "r2@title", "r3@title", "r4@title"]);
  expect("insert", ["+r0"]);
  expect("reorder", ["-r2", "+r2"]);
  delete Element.prototype.moveBefore;
  expect("back", ["-r2", "+r2"]);
  expect("hide", ["-HR"]);

  document.body.innerHTML = served.rearranged;
  same(spacebars.adopt(), [], "views that were rearranged");
  same(/the browser rearranged the markup in <p>/.test(errors.pop()), true, "the error says so");
  return "done";
});
