import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default typescript.config(
  { ignores: ["dist/", ".compiled/", "tincture-output/", "tincture-comparison/"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "VariableDeclarator[id.type='ArrayPattern'][init.type='ArrayExpression']:not(:has(ArrayExpression > SpreadElement))",
          message: "Declare each name on its own line.",
        },
        {
          selector: "ObjectExpression > SpreadElement > ObjectExpression",
          message: "List the fields.",
        },
      ],
    },
  },
);
