// Used from the root of the repository, so that it covers all JavaScript.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["src/**"], languageOptions: { globals: globals.browser } },
  { files: [".ci/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ["editors/**"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  // Tree-sitter supplies the words of a grammar, and the type checker knows them.
  { files: ["editors/tree-sitter/**"], rules: { "no-undef": "off" } },
];
