// The second half of the build: joins the compiled command line into the one file that
// src/cli/main.cts starts from.

import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type BuildOptions, type Plugin, type PluginBuild } from "esbuild";
import { COLOURINGS } from "./colourings.js";
import { writeExtension } from "./extension.js";
import { licencesOf } from "./licences.js";

interface Recipe {
  toRecipe(): string;
}

/** Ohm takes 0.1 s to read a grammar, and next to nothing to load one that it has read before. */
const grammarsAsRecipes: Plugin = {
  name: "grammars as recipes",
  setup(bundler: PluginBuild): void {
    // Only Ohm's kernel is needed then. The rest makes grammars of its own at every start.
    bundler.onLoad({ filter: /ohm-js.index\.mjs$/ }, () => ({
      contents: `export { makeRecipe } from "./src/main-kernel.js";
        import { Grammar } from "./src/Grammar.js";
        import { Semantics } from "./src/Semantics.js";
        Semantics.BuiltInSemantics = Semantics.createSemantics(Grammar.BuiltInRules, null);`,
    }));
    // Ohm has checked each grammar here, and would do so again at every start.
    bundler.onLoad({ filter: /ohm-js.src.pexprs-assert\w+\.js$/ }, ({ path }) => ({
      contents: `import { PExpr } from "./pexprs-main.js";
        PExpr.prototype.${/assert\w+(?=\.js$)/.exec(path)?.[0]} = () => {};`,
    }));
    bundler.onLoad(
      { filter: /(dist|src).(text|logic|languages).*grammar\.[jt]s$/ },
      async ({ path }) => {
        const exported = (await import(pathToFileURL(path).href)) as Record<
          string,
          Recipe | (() => Recipe)
        >;
        const [[name, grammar]] = Object.entries(exported);
        const recipe =
          typeof grammar === "function"
            ? `let made; export const ${name} = () => (made ??= makeRecipe(${grammar().toRecipe()}));`
            : `export const ${name} = makeRecipe(${grammar.toRecipe()});`;
        return { contents: `import { makeRecipe } from "ohm-js";\n${recipe}` };
      },
    );
  },
};

/** yargs measures text with libraries that load Unicode tables, which only `--help` needs. Node's `assert` loads its streams. */
const helpersOnDemand: Plugin = {
  name: "helpers on demand",
  setup(bundler: PluginBuild): void {
    const namespace = "on-demand";
    bundler.onResolve({ filter: /^(string-width|cliui|assert)$/ }, ({ path, kind, resolveDir }) =>
      kind === "import-statement" ? { path, namespace, pluginData: resolveDir } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace }, ({ path, pluginData }) => ({
      contents: (path === "assert" ? ["strictEqual", "notStrictEqual"] : ["default"])
        .map(
          (name) =>
            `const ${name}Later = (...values) => require("${path}").${name}(...values);\nexport { ${name}Later as ${name} };`,
        )
        .join("\n"),
      resolveDir: pluginData as string,
    }));
  },
};

const OF_THE_COMMAND = {
  bundle: true,
  platform: "node",
  minifyWhitespace: true,
  define: { "import.meta.url": "moduleUrl" },
  // Loaded on demand.
  external: ["@viz-js/viz", "koffi"],
  metafile: true,
} satisfies BuildOptions;

const { metafile } = await build({
  ...OF_THE_COMMAND,
  entryPoints: ["dist/cli/run.js"],
  outfile: "dist/cli/bundle.js",
  target: "node20",
  format: "iife",
  globalName: "bundled",
  banner: { js: '(function (require, moduleUrl) { "use strict";' },
  footer: { js: "return bundled; })" },
  plugins: [grammarsAsRecipes, helpersOnDemand],
  // A script has no dynamic import, so it uses `require`.
  supported: { "dynamic-import": false },
});

const server = await build({
  ...OF_THE_COMMAND,
  entryPoints: ["dist/cli/lsp/main.js"],
  outfile: "dist/cli/bundle.lsp.cjs",
  banner: {
    js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;',
  },
  plugins: [grammarsAsRecipes],
});

// A worker thread starts sooner from one file too.
for (const entry of [
  "explicit/job/worker-main.js",
  "automata/translator-main.js",
  "api/race-main.js",
  "random/worker-main.js",
]) {
  const file = `dist/${entry}`;
  await build({
    entryPoints: [file],
    outfile: file,
    allowOverwrite: true,
    bundle: true,
    format: "esm",
    plugins: [grammarsAsRecipes],
    external: ["koffi"],
  });
}

const pages = await build({
  entryPoints: [
    { in: "src/page/main.ts", out: "page" },
    { in: "src/page/page.css", out: "page" },
    { in: "src/playground/main.ts", out: "playground" },
    { in: "src/playground/playground.css", out: "playground" },
    { in: "src/playground/worker/main.ts", out: "worker" },
  ],
  outdir: "dist/page",
  define: { COLOURINGS: JSON.stringify(COLOURINGS), "import.meta.url": '"file:///"' },
  plugins: [grammarsAsRecipes],
  external: ["koffi"],
  bundle: true,
  minify: true,
  format: "iife",
  target: ["chrome111", "firefox115", "safari16.4"],
  metafile: true,
});

// Inside an HTML document these would end a script, or hide its end; and other control characters would be changed.
for (const name of ["page", "playground", "worker"]) {
  const file = `dist/page/${name}.js`;
  writeFileSync(
    file,
    readFileSync(file, "utf8").replace(
      /<(?=!--|\/?script)|[^\P{Cc}\n\t]/giu,
      (each) => `\\x${each.charCodeAt(0).toString(16).padStart(2, "0")}`,
    ),
  );
}

await writeExtension(
  "dist/editors",
  (JSON.parse(readFileSync("package.json", "utf8")) as { version: string }).version,
);

writeFileSync("dist/cli/bundle.licences.txt", licencesOf(metafile, server.metafile));
writeFileSync("dist/page/licences.txt", licencesOf(pages.metafile));

// These are in the bundles, and no part of the library.
for (const folder of ["report", "editor"]) rmSync(`dist/${folder}`, { recursive: true });
for (const name of readdirSync("dist/cli"))
  if (!/^(bundle\.|main\.cjs)/.test(name)) rmSync(join("dist/cli", name), { recursive: true });

// V8 caches only the functions that have run, so run the usual commands first.
const warmUp = `
  const { run, saveCache } = require("./dist/cli/main.cjs");
  const model = "models/alternating-bit.dve";
  run([model, "--ltl-file", "models/alternating-bit.ltl", "--deadlock", "--assertions"], "")
    .then(() => run(["stats", model, "--json"], ""))
    .then(() => run(["models/majority-vote.dve", "--threads", "1"], ""))
    .then(() => run(["models/crossing.smv"], ""))
    .then(() => run(["models/semaphore.smv"], ""))
    .then(saveCache);`;
execFileSync(process.execPath, ["--eval", warmUp], { stdio: ["ignore", "ignore", "inherit"] });
chmodSync("dist/cli/main.cjs", 0o755);
