#!/usr/bin/env node
// Starts the command from one bundle and V8's cache of its bytecode, both made by the build. That
// saves most of the start-up time. Another version of Node ignores the cache and compiles anew.

import fs = require("node:fs");
import path = require("node:path");
import url = require("node:url");
import vm = require("node:vm");

type Run = (words: readonly string[], version: string) => Promise<number>;
type Bundle = (load: NodeJS.Require, moduleUrl: string) => { run: Run };

const bundleFile = path.join(__dirname, "bundle.js");
const cacheFile = path.join(__dirname, "bundle.cache");
const script = new vm.Script(fs.readFileSync(bundleFile, "utf8"), {
  filename: bundleFile,
  cachedData: fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined,
});
const { run } = (script.runInThisContext() as Bundle)(require, url.pathToFileURL(bundleFile).href);

if (require.main === module) {
  const manifest = fs.readFileSync(path.join(__dirname, "../../package.json"), "utf8");
  const { version } = JSON.parse(manifest) as { version: string };
  // A reader that has seen enough, such as `head`, is no error.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  }
  void run(process.argv.slice(2), version).then((code) => (process.exitCode = code));
}

export = { run, saveCache: (): void => fs.writeFileSync(cacheFile, script.createCachedData()) };
