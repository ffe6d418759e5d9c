// An ESLint rule that holds the imports of src/ to the table in docs/internals/architecture.md.

import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import ts from "typescript";

const SOURCE = resolve(import.meta.dirname, "../src");

const BASE = ["util", "host", "memory", "kernel", "graphs"];
const WAIST = [...BASE, "text", "model", "logic", "automata", "interfaces"];

/** What each folder may import besides itself. */
const MAY_IMPORT = {
  ...Object.fromEntries(WAIST.map((folder, i) => [folder, WAIST.slice(0, i)])),
  text: [],
  languages: WAIST,
  explicit: WAIST,
  symbolic: WAIST,
  pushdown: WAIST,
  random: [...WAIST, "explicit"],
  evidence: WAIST,
  export: WAIST,
  api: [...WAIST, "languages", "explicit", "symbolic", "pushdown", "random", "evidence", "export"],
  "index.ts": ["text", "interfaces", "api"],
  editor: ["util", "text", "logic", "api", "index.ts"],
  report: ["util", "index.ts"],
  page: ["index.ts", "report"],
  playground: ["util", "index.ts", "editor", "report", "page"],
  cli: ["util", "host", "index.ts", "editor", "report"],
};

/** Within a folder, a part imports only earlier ones. "." is the folder's own files. */
const PARTS = {
  text: [".", "syntax"],
  model: ["terms", ".", "relational"],
  logic: [".", "ctl", "vacuity"],
  automata: [".", "formats"],
  "languages/dve": ["syntax", "macros", "checking", "lowering", "flat", "."],
  "languages/smv": ["syntax", "values", "."],
  explicit: [
    "store",
    "compiler",
    "search",
    "symmetry",
    "reduction",
    "product",
    "threads",
    "job",
    "cluster",
    "relating",
    ".",
  ],
  "explicit/search": [".", "shortening"],
  symbolic: ["bdd", "mdd", "search", "relational", "processes", "."],
  "symbolic/relational": ["encoding", "steps", "compiler", "."],
  evidence: [".", "relational", "pushdown"],
  api: ["input", "race", "verdicts", "simulation", "graphs", "registry", "."],
  report: [".", "graphs", "page"],
  playground: [".", "worker"],
  cli: ["io", "options", "lsp", "commands", "."],
};

const DRIVERS = /^(cli|host|explicit\/threads|explicit\/cluster)\//;

const nameOf = (file) => relative(SOURCE, file).replaceAll(sep, "/");
const targetOf = (file, specifier) => resolve(dirname(file), specifier.replace(/\.js$/, ".ts"));

function isAllowed(from, to) {
  const [ours, theirs] = [from, to].map((file) => nameOf(file).split("/"));
  const depth = ours.findIndex((name, i) => name !== theirs[i]);
  if (depth === 0) return MAY_IMPORT[ours[0]]?.includes(theirs[0]);
  const [own, other] = [ours, theirs].map((path) => (depth < path.length - 1 ? path[depth] : "."));
  const parts = PARTS[ours.slice(0, depth).join("/")] ?? [];
  return own === other || (parts.includes(other) && parts.indexOf(other) < parts.indexOf(own));
}

/** A circle between folders breaks the table already. */
function leadsBack(file, target) {
  const reached = new Set([target]);
  for (const each of reached) {
    if (dirname(each) !== dirname(file) || !existsSync(each)) continue;
    for (const { fileName } of ts.preProcessFile(readFileSync(each, "utf8")).importedFiles)
      if (fileName.startsWith(".")) reached.add(targetOf(each, fileName));
  }
  return reached.has(file);
}

function problemOf(file, specifier) {
  if (specifier.startsWith("node:") && !DRIVERS.test(nameOf(file)))
    return "Only drivers use Node: the checker must also run in a page.";
  if (!specifier.startsWith(".")) return undefined;
  const target = targetOf(file, specifier);
  if (!isAllowed(file, target)) return "This import runs against the order of the folders.";
  return leadsBack(file, target) ? "This import closes a circle." : undefined;
}

export const imports = {
  create: (context) => ({
    "ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression"(node) {
      const message = node.source?.value && problemOf(context.filename, node.source.value);
      if (message) context.report({ node, message });
    },
  }),
};
