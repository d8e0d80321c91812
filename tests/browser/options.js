const $ = (id) => document.getElementById(id);
const logs = (text) => until(`the log is "${text}"`, () => $("log").textContent === text);
const send = (id, name, detail) => $(id).dispatchEvent(new CustomEvent(name, { bubbles: true, detail }));

const cases = {
  async a_question_comes_first() {
    const asked = [];
    window.confirm = (question) => asked.push(question) > 1;
    $("sure").click();
    $("sure").click();
    await logs("outside outside sure");
    same(asked[0], 'Delete "a_question_comes_first"?', "the question");
  },

  async events_come_from_where_they_are_asked_for() {
    $("item").click();
    $("field").addEventListener("click", (event) => event.stopPropagation());
    $("field").click();
    for (const id of ["inner", "veil"]) send(id, "dblclick");
    for (const id of ["field", "item"]) $(id).dispatchEvent(new KeyboardEvent("keydown", { key: "/", bubbles: true }));
    dispatchEvent(new Event("online"));
    await logs("outside self slash online");
  },

  async details_go_both_ways() {
    let heard;
    addEventListener("arrived", ({ detail }) => (heard = [detail, $("log").textContent]));
    send("map", "moved", { to: [1.5, 2], name: "a&b=%" });
    await until("the view has answered", () => heard);
    same(heard, [[1.5, 2], '(1.5, 2.0)Some("a&b=%")'], "the event comes after its patch");
    for (const detail of [4, "5", "x"]) send("map", "zoomed", detail);
    send("picker", "picked", { source: "a library" });
    await logs(`${heard[1]} 4 5 wrong 3`);
  },
};

test(async () => {
  await until("connected", () => document.documentElement.dataset.sbConnection === "connected");
  await cases[document.body.dataset.case]();
  return "done";
});
