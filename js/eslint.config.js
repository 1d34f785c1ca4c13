import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["js/dist"] },
  js.configs.recommended,
  { files: ["**/*.ts"], extends: [typescript.configs.recommended] },
  // Tests hand functions to the browser.
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  // The step player's two scripts are joined in its page.
  {
    files: ["**/page/picture.js"],
    rules: { "no-unused-vars": ["error", { varsIgnorePattern: "^Picture$" }] },
  },
  { files: ["**/page/player.js"], languageOptions: { globals: { Picture: "readonly" } } },
);
