// For the script of the HTML report. ci/lint says where the packages are.
const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  js.configs.recommended,
  {
    languageOptions: { sourceType: "script", globals: globals.browser },
    rules: {
      curly: "error",
      eqeqeq: "error",
      "max-lines-per-function": ["error", 80],
      "no-restricted-properties": ["error", { property: "innerHTML", message: "Names from the input must stay text." }],
      "prefer-const": "error",
    },
  },
];
