// Checks the API reference that `cargo doc` has built: node check-reference.js target/doc
//
// Every link, anchor and picture within it must exist, and every type must have an example.
// rustdoc itself checks only the paths of items.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** @param {string} html @param {RegExp} pattern */
const all = (html, pattern) => [...html.matchAll(pattern)].map((match) => match[1]);

/** Whether a link leads to a file, and to an element in it if it names one. @param {URL} url */
function exists(url) {
  const path = fileURLToPath(url);
  // In the pages of sources, a script reads ranges of lines.
  if (!existsSync(path) || !url.hash || path.endsWith(".rs.html")) return existsSync(path);
  const ids = all(readFileSync(path, "utf8"), / id="([^"]*)"/g);
  return ids.map(decodeURIComponent).includes(decodeURIComponent(url.hash.slice(1)));
}

/** @param {string} page */
function faultsOf(page) {
  // rustdoc lists the blanket impls of other crates last, with those crates' own links.
  const [html] = readFileSync(page, "utf8").split('<h2 id="blanket-implementations"');
  if (html.includes('http-equiv="refresh"')) return [];
  const content = html.slice(html.indexOf('id="main-content"'));
  const faults = all(content, /<(?:a|img)\b[^>]* (?:href|src)="([^"]*)"/g)
    .filter((link) => !/^(https?|data):/.test(link))
    .filter((link) => /^[a-z]+:/.test(link) || !exists(new URL(link, pathToFileURL(page))))
    .map((link) => `the link ${link} is dead`);
  const isType = /\b(struct|enum|trait|type)\.\w+\.html$/.test(page);
  const [introduction] = content.split('class="section-header"');
  if (isType && !introduction.includes("rust-example-rendered")) faults.push("there is no example");
  return faults.map((fault) => `${page}: ${fault}`);
}

const folder = join(process.argv[2], "spacebars");
const pages = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".html"));
const faults = pages.flatMap((name) => faultsOf(join(folder, name)));
console.log([...faults, `${faults.length} faults in ${pages.length} pages`].join("\n"));
if (faults.length > 0 || pages.length === 0) process.exitCode = 1;
