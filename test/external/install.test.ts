// The package as a stranger gets it, in an empty folder outside the checkout.

import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { scratchFiles } from "../support/command.js";

const scratch = scratchFiles();
const run = (cwd, program, ...words) =>
  execFileSync(program, words, {
    cwd,
    env: process.env,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
  });

const PROGRAM = `import { check, initialStateOf, InputError, loadModel, stats, translate, type CheckResult } from "dve-check";
const model = loadModel("byte x; process P { state s; init s; trans s -> s { effect x = (x + 1) % 3; }; } system async;");
const [result]: readonly CheckResult[] = (await check(model, [{ kind: "ltl", formula: "G F x == 2" }])).results;
const states: number = (await stats(model, { threads: 2 })).states;
// @ts-expect-error A verdict is one of four words.
const wrong: "maybe" = result.verdict;
console.log(wrong, states, translate("G p").buchi.states, initialStateOf(model).successors()[0].next?.evaluate("x"), new InputError([]).name);
`;

/** A copy of the working tree with a history of its own, so that nothing here is built over. */
function checkout() {
  const folder = scratch("checkout");
  if (existsSync(folder)) return folder;
  run(".", "git", "init", "--quiet", folder);
  const git = (...words) =>
    run(".", "git", `--git-dir=${join(folder, ".git")}`, `--work-tree=${resolve(".")}`, ...words);
  git("add", "--all");
  git(
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--quiet",
    "--message",
    "A copy",
  );
  return folder;
}

const gitUrl = () => `git+${pathToFileURL(checkout())}`;

function tarball() {
  const [{ filename, files }] = JSON.parse(
    run(
      ".",
      "npm",
      "pack",
      "--ignore-scripts",
      "--json",
      "--pack-destination",
      scratch(""),
    ).replace(/^[^[]*/, ""),
  );
  const paths = files.map(({ path }) => path);
  expect(paths).toContain("LICENSE");
  expect(
    paths.filter(
      (path) => !/^(dist\/|models\/|docs\/|LICENSE$|README.md$|package.json$)/.test(path),
    ),
  ).toEqual([]);
  return scratch(filename);
}

test.each([
  ["a tarball, without the optional packages", () => [tarball(), "--omit=optional"]],
  ["a git URL", () => [gitUrl()]],
])(
  "it installs from %s",
  (name, source) => {
    const folder = scratch(name.replace(/\W+/g, "-"));
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{ "type": "module", "private": true }');
    run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...source());
    const dveCheck = (...words) =>
      run(folder, join(folder, "node_modules/.bin/dve-check"), ...words);

    const { file } = JSON.parse(dveCheck("examples", "--json")).examples.find((each) =>
      each.file.endsWith("filter-lock.dve"),
    );
    process.env.DVE_CHECK_SHARE_AT_ONCE = "1";
    expect(
      JSON.parse(
        execFileSync(
          join(folder, "node_modules/.bin/dve-check"),
          [file, "--threads", "2", "--json"],
          { env: process.env, encoding: "utf8" },
        ),
      ).results,
    ).toMatchObject([{ verdict: "holds", threads: 2 }]);
    expect(dveCheck(file, "--ltl", "G F true", "--html", "report.html")).toContain("holds");
    expect(readFileSync(join(folder, "report.html"), "utf8")).toContain("svg");

    dveCheck("playground", "-o", "playground.html");
    expect(readFileSync(join(folder, "playground.html"), "utf8")).toContain("filter-lock.dve");

    writeFileSync(join(folder, "program.ts"), PROGRAM);
    copyFileSync("test/saved/release-program.ts", join(folder, "old.ts"));
    run(
      folder,
      resolve("node_modules/.bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2023",
      "program.ts",
      "old.ts",
    );
    expect(run(folder, process.execPath, "program.js")).toBe("holds 3 1 1 InputError\n");
  },
  300_000,
);

test.each([
  ["a tarball", tarball],
  ["a git URL", gitUrl],
])(
  "it installs globally from %s",
  (name, source) => {
    const prefix = scratch(`global-${name.replace(/\W+/g, "-")}`);
    run(
      ".",
      "npm",
      "install",
      "--global",
      "--prefix",
      prefix,
      "--no-audit",
      "--no-fund",
      "--prefer-offline",
      source(),
    );
    expect(run(".", join(prefix, "bin/dve-check"), "models/peterson.dve")).toContain("holds");
    // Unlike the command, the library needs the dependencies beside it.
    const program = 'console.log((await import("dve-check")).translate("G p").buchi.states)';
    expect(
      run(join(prefix, "lib"), process.execPath, "--input-type=module", "--eval", program),
    ).toBe("1\n");
  },
  300_000,
);

test.each(["20.19.0", "22.12.0", "24"])(
  "one build runs under Node %s",
  (version) => {
    const folder = scratch(`node-${version}`);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{ "type": "module", "private": true }');
    const runtime = `node-${process.platform}-${process.arch}`;
    run(
      folder,
      "npm",
      "install",
      "--no-audit",
      "--no-fund",
      "--prefer-offline",
      "--no-bin-links",
      tarball(),
      `${runtime}@${version}`,
    );
    const node = (...words) =>
      run(folder, join(folder, "node_modules", runtime, "bin/node"), ...words);
    expect(node("--version")).toContain(`v${version}`);

    const words = [
      "node_modules/dve-check/dist/cli/main.cjs",
      "node_modules/dve-check/models/filter-lock.dve",
    ];
    process.env.DVE_CHECK_SHARE_AT_ONCE = "1";
    const { results } = JSON.parse(
      node(
        ...words,
        "--ltl",
        "G F true",
        "--deadlock",
        "--threads",
        "2",
        "--html",
        "page.html",
        "--json",
      ),
    );
    expect(results).toMatchObject([{ verdict: "holds" }, { verdict: "holds", threads: 2 }]);
    expect(
      node("--input-type=module", "--eval", '(await import("dve-check")).translate("G p")'),
    ).toBe("");
  },
  300_000,
);
