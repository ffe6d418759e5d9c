// Files that come with dve-check. This runs from the bundle in dist/cli.

import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Example } from "../../report/page/data.js";

export function pageAsset(name: string): string {
  return readFileSync(new URL(`../page/${name}`, import.meta.url), "utf8");
}

export function exampleModels(): (Example & { readonly file: string })[] {
  const folder = fileURLToPath(new URL("../../models/", import.meta.url));
  const names = readdirSync(folder);
  const read = (name: string): string => readFileSync(folder + name, "utf8");
  return names
    .filter((name) => !name.endsWith(".ltl"))
    .map((name) => {
      const companion = name.replace(/\.\w+$/, ".ltl");
      return {
        name,
        file: folder + name,
        text: read(name),
        properties: names.includes(companion) ? read(companion) : undefined,
      };
    });
}
