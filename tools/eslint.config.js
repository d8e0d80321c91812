import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["**/client/**/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["**/refresh.js", "**/later.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["editors/**"], languageOptions: { sourceType: "commonjs" } },
  { files: ["tools/**"], languageOptions: { globals: globals.node } },
  { files: [ "tools/live/*.js"], languageOptions: { globals: globals.browser } },
];
