import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** A folder may import only from the tiers before its own. Folders of one tier do not import each other. */
const TIERS = [
  ["geometry"],
  ["scene"],
  ["shaders", "storage"],
  ["workers"],
  ["pipeline"],
  ["main"],
  ["api"],
  ["playground", "foundry", "cli"],
];
const RUNS_ANYWHERE = ["geometry", "scene"];
const DOM_GLOBALS = ["window", "document", "navigator", "self", "process", "Buffer"];
const FOUNDRY_GLOBALS = ["game", "canvas", "ui", "foundry", "CONFIG", "Hooks", "PIXI"];

function folderRules(folder, tier) {
  const forbidden = TIERS.slice(tier)
    .flat()
    .filter((other) => other !== folder);
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join("|")})/`,
      message: `src/${folder} may import only from the folders above it in docs/architecture.md.`,
    },
  ];
  const restrictedGlobals = folder === "foundry" ? [] : [...FOUNDRY_GLOBALS];
  if (RUNS_ANYWHERE.includes(folder)) {
    patterns.push({
      regex: "^(pixi|rxjs|comlink|node:)",
      message: `src/${folder} must run unchanged in Node, a worker and a page.`,
    });
    restrictedGlobals.push(...DOM_GLOBALS);
  }
  if (folder === "pipeline") {
    patterns.push({
      regex: "^pixi|/(shaders|compositor)/",
      message: "src/pipeline must bring no PixiJS to its caller.",
    });
  }
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": ["error", ...restrictedGlobals],
    },
  };
}

export default defineConfig(
  { ignores: ["dist/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      eqeqeq: ["error", "smart"],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  TIERS.flatMap((folders, tier) => folders.map((folder) => folderRules(folder, tier))),
);
