const type = (text) => document.execCommand("insertText", false, text);
const tick = () => new Promise((resolve) => setTimeout(resolve, 20));
const warnings = [];
console.warn = (text) => warnings.push(text);

// Each gets the elements by their ids, and `start`, which adopts the view and gives what takes its next step.
const cases = {
  a_lost_place_affects_no_other({ widget, kept }, start, isEarly) {
    if (isEarly) widget.textContent = "theirs";
    const next = start();
    widget.textContent = "theirs";
    next();
    const told = warnings.length;
    next();
    same([widget.innerHTML, kept.className, kept.textContent], ["theirs", "3", "3"], "the page");
    same([told > 0, warnings.length], [true, told], "each loss is reported once");
  },

  a_copy_moves_no_place({ first, kept }, start, isEarly) {
    const copy = () => first.after(first.cloneNode(true));
    if (isEarly) copy();
    const next = start();
    if (!isEarly) copy();
    next();
    same([first.textContent, kept.previousSibling.textContent, kept.textContent], ["3", "251", "4"], "the page");
  },

  translated_text_is_replaced({ text }, start) {
    const next = start();
    text.childNodes[1].replaceWith(Object.assign(document.createElement("font"), { textContent: "eins" }));
    next();
    same(text.textContent, "two", "the text");
  },

  names_hide_nothing({ form }, start) {
    const next = start();
    next();
    same([form.title, form.textContent], ["2", "2"], "the form");
    next();
    same(form.isConnected, false, "the form is gone");
  },

  async a_select_shows_its_value({ form, select }, start) {
    const next = start();
    same(select.value, "y", "at first");
    next();
    same(select.value, "x", "with no such option");
    next();
    same(select.value, "z", "once it has arrived");
    select.value = "x";
    next();
    same(select.value, "x", "the user's choice");
    form.reset();
    await tick();
    same(select.value, "z", "after a reset");
  },

  async a_late_echo_waits({ form, field, area }, start) {
    const next = start();
    field.focus();
    type("hello");
    field.setSelectionRange(4, 4);
    next();
    same([field.value, field.selectionStart, area.value], ["hello", 4, "he"], "while typing");
    next();
    let sent;
    form.onsubmit = () => !(sent = field.value);
    form.requestSubmit();
    await tick();
    same([sent, field.value], ["hello", "HELLO"], "when submitted");
    area.focus();
    area.select();
    type("mine");
    next();
    same([field.value, area.value], ["last", "mine"], "in the next field");
    area.blur();
    same(area.value, "last", "when left");
  },

  editable_text_is_not_doubled({ field }, start) {
    const next = start();
    field.focus();
    type("hello");
    next();
    same([field.textContent, getSelection().anchorOffset], ["hello", 5], "while typing");
    field.blur();
    same(field.textContent, "he", "when left");
    next();
    same(field.textContent, "other", "afterwards");
  },

  only_our_classes_and_styles_change({ text }, start, isEarly) {
    const next = isEarly ? undefined : start();
    text.classList.add("theirs");
    text.style.color = "red";
    (next ?? start())();
    same([[...text.classList].sort(), text.style.top, text.style.left, text.style.color], [["own", "theirs", "two"], "2px", "", "red"], "the element");
  },

  a_modal_dialog_gives_the_page_back({ modal, field }, start) {
    const next = start();
    modal.close();
    modal.showModal();
    next();
    field.focus();
    same([modal.open, document.activeElement === field], [false, true], "the page");
  },

  a_pre_starts_as_its_string_output({ text }, start) {
    const next = start();
    for (const expected of ["last", "\nfirst\nlast"]) {
      same(text.textContent, expected, "the text");
      next();
    }
    same(text.textContent, "first\nlast", "the text");
  },
};

test(async () => {
  const { name, html, steps } = await (await fetch("/data")).json();
  const { body } = document;
  for (const kind of ["patch", "sync"]) {
    // Another script may act before the client starts.
    for (const isEarly of [false, true]) {
      body.innerHTML = html;
      warnings.length = 0;
      const start = () => {
        const [[view], left] = [spacebars.adopt(), [...steps]];
        return () => view.apply(left.shift()[kind]);
      };
      const elements = [...body.querySelectorAll("[id]")].map((element) => [element.id, element]);
      await cases[name](Object.fromEntries(elements), start, isEarly);
    }
  }
  return "done";
});
