// ESLint stays at version 9 for as long as Debian 12's Node 18 must run it.
import js from "@eslint/js";
import globals from "globals";

export default [js.configs.recommended, { languageOptions: { globals: globals.browser } }];
