test(async () => {
  const { html, growth, others } = await (await fetch("/data")).json();
  const open = () => {
    document.body.innerHTML = html;
    return spacebars.adopt()[0];
  };
  const textIn = (selector) => [...document.querySelector(selector).childNodes].find((node) => node instanceof Text);

  for (const [from, start, to, end, selected] of [["p", 4, "p", 18, "moon & the sun"], ["h2", 1, "li", 4, "idesWhy: The"]]) {
    const view = open();
    getSelection().setBaseAndExtent(textIn(from), start, textIn(to), end);
    growth.forEach(view.apply);
    same(`${getSelection().getRangeAt(0)}`, selected, `the selection in <${from}>`);
  }

  let view = open();
  const field = document.querySelector("textarea");
  field.focus();
  field.setSelectionRange(4, 8);
  growth.forEach(view.apply);
  same([field.selectionStart, field.selectionEnd, field.value], [4, 8, textIn("p").data], "the textarea");

  view = open();
  growth.slice(0, 20).forEach(view.apply);
  textIn("p").data = textIn("li").data = "translated";
  growth.slice(20).forEach(view.apply);
  const whole = document.querySelector("textarea").value;
  same([textIn("p").data, textIn("li").data], [whole, ` ${whole}`], "text that a script had changed");

  view.apply(others[0]);
  const section = document.querySelector("section");
  section.lastChild.value = "typed";
  view.apply(others[1]);
  same([section.isConnected, section.lastChild.value], [true, ""], "a field beside text that has changed");
  view.apply(others[2]);
  same(section.isConnected, false, "an element with other content");
  return "done";
});
