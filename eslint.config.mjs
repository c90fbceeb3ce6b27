import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error", "prefer-const": "error" } },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
  // These also have functions that run in the page.
  { files: ["tools/browser/*.mjs"], languageOptions: { globals: globals.browser } },
  {
    // These scripts share one scope, and tsc checks the names across them.
    files: ["inst/verifier/*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
];
