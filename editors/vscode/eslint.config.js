// Run from editors/, so that it reaches the tree-sitter grammars too.

const { configs } = require("@eslint/js");

module.exports = [
  configs.recommended,
  // The type checker finds undefined names, and knows which globals there are.
  { languageOptions: { sourceType: "commonjs" }, rules: { "no-undef": "off" } },
];
