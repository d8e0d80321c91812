test(async () => {
  const inner = frames[0].document;
  const state = () => [...[...document.querySelectorAll("output")].map((e) => e.textContent), inner.title, inner.documentElement.lang, inner.body.className, [...inner.querySelectorAll("input")].map((e) => e.id).join("")].join();
  const reaches = (expected) => until(expected, () => state() === expected);

  await reaches("1,2,one,one,one,ab");
  same(inner.compatMode, "CSS1Compat", "the mode of a live document");
  const field = inner.querySelector("#a");
  field.focus();
  field.value = "typed";
  await say("connected");
  await reaches("1,20,two,two,two,cab");
  say("updated").catch(() => {});
  await reaches("10,20,three,three,three,bda");
  same([inner.activeElement === field, field.value], [true, "typed"], "the field");
  return "resynchronised";
});
