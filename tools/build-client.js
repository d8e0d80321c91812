// Bundles the live client into the file that the crate includes. With `--check`, only proves that file current.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { minify } from "terser";

const MAX_GZIPPED = 18_500;

const live = join(import.meta.dirname, "../spacebars-live");
const shipped = join(live, "src/client.min.js");
const [bundle] = buildSync({
  entryPoints: [join(live, "client/main.js")],
  tsconfigRaw: { compilerOptions: { alwaysStrict: true } },
  bundle: true,
  minify: true,
  target: "es2022",
  write: false,
}).outputFiles;
// This second pass saves a twentieth.
const { code: text = "" } = await minify(bundle.text, { ecma: 2020, compress: { passes: 3 } });

if (!process.argv.includes("--check")) writeFileSync(shipped, text);
else if (readFileSync(shipped, "utf8") !== text) throw new Error("client.min.js is out of date: run `npm run build` in tools/");

const size = gzipSync(text).length;
console.log(`client.min.js: ${text.length} bytes, ${size} gzipped`);
if (size > MAX_GZIPPED) throw new Error(`the client may be at most ${MAX_GZIPPED} bytes gzipped`);
