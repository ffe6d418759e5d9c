const { transformSync } = require("esbuild");

/** Strips the types; `npm run typecheck` is what checks them. */
exports.process = (text, sourcefile) =>
  transformSync(text, {
    loader: "ts",
    format: "esm",
    target: "es2023",
    sourcemap: "inline",
    sourcefile,
  });
