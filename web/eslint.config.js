"use strict";

const globals = require("globals");

module.exports = [
  require("@eslint/js").configs.recommended,
  { languageOptions: { sourceType: "commonjs" } },
  { files: ["web/{page,wheel,workers}.js", "tests/**"], languageOptions: { globals: globals.browser } },
  { files: ["web/*worker.js"], languageOptions: { globals: { ...globals.worker, ...globals.serviceworker } } },
  { files: ["web/{bench,browser,eslint.config,lint-workflows}.js", "tests/**"], languageOptions: { globals: globals.node } },
];
