import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** What each folder of src/ may import besides itself: see docs/architecture.md. */
const LAYERS = {
  dve: [],
  logic: ["dve"],
  automata: ["dve", "logic", "search"],
  system: ["dve"],
  reduction: ["dve", "system"],
  lint: ["dve", "system"],
  store: [],
  search: ["store"],
  threads: ["store", "search"],
  cluster: ["dve", "store", "search"],
  analysis: [
    "dve",
    "logic",
    "automata",
    "system",
    "lint",
    "reduction",
    "store",
    "search",
    "threads",
    "cluster",
  ],
  report: ["index.js"],
  page: ["index.js", "report"],
  cli: ["index.js", "report"],
};
const MAY_USE_NODE = ["cli", "threads", "cluster"];

const layerRules = Object.entries(LAYERS).map(([folder, allowed]) => {
  const others = [...Object.keys(LAYERS), "index.js"].filter(
    (name) => name !== folder && !allowed.includes(name),
  );
  const patterns = [
    { regex: `^(\\.\\./)+(${others.join("|")})(/|$)`, message: "Imports run one way." },
  ];
  if (!MAY_USE_NODE.includes(folder))
    patterns.push({ regex: "^node:", message: "The checker must also run in a page." });
  return {
    files: [`src/${folder}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
});

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.jest } } },
  {
    files: ["src/**", "bench/**", "build/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["src/**"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      "@typescript-eslint/no-require-imports": ["error", { allowAsImport: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  layerRules,
);
