// Bundles the live client into the files that the crate includes. With `--check`, only proves those current.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { minify } from "terser";

const MAX_GZIPPED = 20_000;

/**
 * Each script's name, its first module, and how many bytes it may have gzipped. script.rs serves them.
 * One with the format "esm" is an extra, which extras.js loads.
 * @type {{name: string, entry: string, limit: number, format?: "esm"}[]}
 */
const SCRIPTS = [
  { name: "client", entry: "main.js", limit: MAX_GZIPPED },
  { name: "scrolling", entry: "scrolling.js", limit: 3300, format: "esm" },
  { name: "swapping", entry: "swapping/main.js", limit: MAX_GZIPPED + 6300 },
];

const live = join(import.meta.dirname, "../spacebars-live");

for (const { name, entry, limit, format } of SCRIPTS) {
  const file = `${name}.min.js`;
  const shipped = join(live, "src", file);
  const [bundle] = buildSync({
    entryPoints: [join(live, "client", entry)],
    tsconfigRaw: { compilerOptions: { alwaysStrict: true } },
    bundle: true,
    format,
    minify: true,
    target: "es2022",
    write: false,
  }).outputFiles;
  // This second pass saves a twentieth.
  const { code: text = "" } = await minify(bundle.text, { ecma: 2020, module: !!format, compress: { passes: 3 } });

  if (!process.argv.includes("--check")) writeFileSync(shipped, text);
  else if (readFileSync(shipped, "utf8") !== text) throw new Error(`${file} is out of date: run \`npm run build\` in tools/`);

  const size = gzipSync(text).length;
  console.log(`${file}: ${text.length} bytes, ${size} gzipped`);
  if (size > limit) throw new Error(`${file} may be at most ${limit} bytes gzipped`);
}
