#!/usr/bin/env node
// Starts the command from one bundle and V8's cache of its bytecode, both made by the build. That
// saves most of the start-up time.

import fs = require("node:fs");
import path = require("node:path");
import url = require("node:url");
import vm = require("node:vm");

type Run = (words: readonly string[], version: string) => Promise<number>;
type Bundle = (load: NodeJS.Require, moduleUrl: string) => { run: Run };

const { version, engines } = JSON.parse(
  fs.readFileSync(path.join(__dirname, "../../package.json"), "utf8"),
) as { version: string; engines: { node: string } };
if (!process.getBuiltinModule) {
  console.error(
    `dve-check: error: this is Node ${process.version}, and dve-check needs ${engines.node}`,
  );
  process.exit(2);
}

const bundleFile = path.join(__dirname, "bundle.js");
// V8 takes the cache of a close version for its own, and then crashes.
const runtime = [process.version, process.versions.v8, process.platform, process.arch].join("-");
const cacheFile = path.join(__dirname, `bundle.${runtime}.cache`);
const script = new vm.Script(fs.readFileSync(bundleFile, "utf8"), {
  filename: bundleFile,
  cachedData: fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined,
});
const { run } = (script.runInThisContext() as Bundle)(require, url.pathToFileURL(bundleFile).href);

if (require.main === module)
  void run(process.argv.slice(2), version).then((code) => (process.exitCode = code));

export = { run, saveCache: (): void => fs.writeFileSync(cacheFile, script.createCachedData()) };
