let frame;
const $ = (id) => frame.contentDocument.getElementById(id);
const state = () => frame.contentDocument?.documentElement?.dataset.sbConnection;
const is = (wanted) => until(wanted, () => state() === wanted);
const logs = (text) => until(`the log is "${text}"`, () => $("log").textContent === text);
const rest = (time) => new Promise((resolve) => setTimeout(resolve, time));
const counts = async () => (await fetch("/counts")).json();
const load = (options) => new Promise((onload) => {
  frame = Object.assign(document.createElement("iframe"), { src: "/page", onload }, options);
  document.body.append(frame);
});
const open = () => load().then(() => is("connected"));

const cases = {
  async without_script_only_a_form_with_its_own_action_is_sent() {
    await load({ sandbox: "allow-forms allow-same-origin" });
    $("text").value = "secret";
    $("form").requestSubmit();
    await rest(500);
    same([frame.contentWindow.location.search, $("text").value], ["", "secret"], "the bound form");
    $("own").requestSubmit();
    await until("the other is sent", () => frame.contentWindow.location.search === "?text=plain");
    await open();
    same($("form").hasAttribute("method"), false, "with script the form is as written");
  },

  async a_cancelled_event_sends_nothing() {
    await open();
    frame.contentWindow.agrees = false;
    $("asks").click();
    $("form").onsubmit = () => false;
    $("form").requestSubmit();
    frame.contentDocument.addEventListener("click", (event) => event.preventDefault(), { once: true });
    $("link").click();
    frame.contentWindow.agrees = true;
    $("asks").click();
    $("asks").addEventListener("click", (event) => event.stopPropagation());
    $("asks").click();
    $("link").click();
    await logs("deleted row deleted link");
  },

  async once_and_modifier_keys_hold_clicks_back() {
    await open();
    $("once").click();
    $("once").click();
    const click = new MouseEvent("click", { ctrlKey: true, bubbles: true, cancelable: true });
    same($("link").dispatchEvent(click), true, "the browser keeps the click");
    $("row").click();
    await logs("paid row");
    $("once").click();
    await logs("paid row paid");
  },

  async a_failed_render_shows() {
    await open();
    $("break").click();
    await is("failed");
    same($("spacebars-failed").offsetHeight > 0, true, "the notice is visible");
    $("break").click();
    await is("connected");
    same($("spacebars-failed"), null, "the notice");
  },

  async a_visitor_who_is_shut_out_is_sent_to_sign_in() {
    await open();
    await fetch("/door/1");
    frame.contentWindow.dispatchEvent(new Event("offline"));
    await until("the redirect is followed", () => frame.contentWindow.location.pathname === "/sent");
  },

  async a_page_that_never_connects_is_reloaded_only_once() {
    await fetch("/door/2");
    await load();
    while ((await counts())[1] < 4) await rest(50);
    same((await counts())[0], 2, "page loads");
  },

  async leaving_opens_no_socket() {
    await open();
    for (const type of ["pagehide", "visibilitychange"]) {
      frame.contentWindow.dispatchEvent(new Event(type));
      await rest(600);
    }
    same(await counts(), [1, 1], "pages and sockets");
    frame.contentWindow.dispatchEvent(new Event("pageshow"));
    await is("connected");
  },

  async long_text_arrives_and_a_refusal_keeps_it() {
    await open();
    $("text").value = "!a=&%+" + "語".repeat(400_000);
    $("form").requestSubmit();
    await logs("400006,false");
    $("text").value = "語".repeat(800_000);
    $("form").requestSubmit();
    await until("it is refused", () => $("message").textContent === "is too long");
    same([$("text").value.length, state()], [800_000, "connected"], "the page");
  },
};

test(async () => {
  await cases[document.body.id]();
  return "done";
});
