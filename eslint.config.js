import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv/", "build/", "dist/"] },
  js.configs.recommended,
  {
    languageOptions: { ecmaVersion: 2022, globals: globals.browser },
    rules: { eqeqeq: ["error", "smart"], "prefer-const": ["error", { destructuring: "all" }], "no-var": "error" },
  },
  // The template puts these into the page as plain scripts, which share their names.
  { files: ["explorer/server/jupyter/**/*.js"], languageOptions: { sourceType: "script" } },
];
