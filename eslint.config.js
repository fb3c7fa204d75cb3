// Lints every script but those of release 0.1.0, which tsconfig.json lists.

import js from "@eslint/js";
import globals from "globals";
import typeCheck from "./tsconfig.json" with { type: "json" };

export default [
  { ignores: typeCheck.exclude },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      curly: "error",
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: "Users' text must stay text: build nodes with el()." })),
      ],
    },
  },
];
