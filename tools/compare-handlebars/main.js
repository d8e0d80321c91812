// Renders generated templates with handlebars.js and with spacebars, and lists those that differ.
//
//     npm run compare -- [COUNT] [FIRST_SEED]

import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Handlebars from "handlebars";
import { data, generate, rustTypes } from "./generate.js";

const [count = 600, first = 0] = process.argv.slice(2).map(Number);
const project = join(import.meta.dirname, "../..");
const crate = join(project, "target/compare-handlebars");
Handlebars.registerHelper("raw", (/** @type {Handlebars.HelperOptions} */ options) => options.fn(undefined));

/** @param {string} source */
function reference(source) {
  try {
    return Handlebars.compile(source)(data);
  } catch (error) {
    return String(error);
  }
}

const cases = Array.from({ length: count }, (_, at) => {
  const typed = at % 2 === 0;
  return { seed: first + at, typed, source: generate(first + at, typed) };
});

rmSync(join(crate, "templates"), { recursive: true, force: true });
for (const folder of ["src", "templates"]) mkdirSync(join(crate, folder), { recursive: true });
for (const { seed, source } of cases) writeFileSync(join(crate, `templates/${seed}.hbs`), source);
writeFileSync(
  join(crate, "Cargo.toml"),
  `[package]\nname = "compare"\nedition = "2024"\n[workspace]\n[profile.dev]\ndebug = false\n[dependencies]
spacebars = { path = ${JSON.stringify(project)} }
serde = { version = "1", features = ["derive"] }
serde_json = { version = "1", features = ["preserve_order"] }\n`,
);
const derives = cases.map(({ seed, typed }) => `#[derive(Template)] #[template(path = "${seed}.hbs")] struct T${seed}<'a>(&'a ${typed ? "Data" : "serde_json::Value"});`);
const renders = cases.map(({ seed, typed }) => `T${seed}(&${typed ? "typed" : "json"}).to_string(),`);
writeFileSync(
  join(crate, "src/main.rs"),
  `#![allow(dead_code)]\nuse spacebars::Template;${rustTypes}\n${derives.join("\n")}
fn main() {
  let text = r#"${JSON.stringify(data)}"#;
  let (typed, json): (Data, serde_json::Value) = (serde_json::from_str(text).unwrap(), serde_json::from_str(text).unwrap());
  println!("{}", serde_json::json!(vec![${renders.join("\n")}]));
}\n`,
);

/** @type {string[]} */
const ours = JSON.parse(execFileSync("cargo", ["run", "--quiet"], { cwd: crate, encoding: "utf8", maxBuffer: 1 << 28, stdio: ["ignore", "pipe", "inherit"] }));
let failed = 0;
cases.forEach(({ seed, source }, at) => {
  const theirs = reference(source);
  if (theirs === ours[at]) return;
  failed += 1;
  console.log(`seed ${seed}\n  template      ${JSON.stringify(source)}\n  handlebars.js ${JSON.stringify(theirs)}\n  spacebars     ${JSON.stringify(ours[at])}`);
});
console.log(`${count - failed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
