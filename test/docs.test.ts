import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { check, loadModel } from "../src/index.js";
import { dveCheck } from "./support/command.js";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((page) => page.endsWith(".md"))
    .map((page) => `docs/${page}`),
];
const blocks = (language) =>
  pages.flatMap((page) =>
    [
      ...readFileSync(page, "utf8").matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, "g")),
    ].map(([, text]) => text),
  );
const timeless = (text) => text.replace(/\b\d+\.\d\d\b/g, "T").trimEnd();

test.each(blocks("console").map((block) => block.split(/\n([^]*)/)))(
  "%s prints what the manual shows",
  (line, output) => {
    const words = line.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ""));
    expect(timeless(dveCheck(...words.slice(2)).stdout)).toBe(timeless(output));
  },
);

test("the manual's model is a model", async () => {
  const [text] = blocks("dve");
  expect(
    (await check(loadModel(text), [{ kind: "ltl", formula: "F G total == 3" }])).results[0].verdict,
  ).toBe("holds");
});

test("the tutorial quotes the example models as they are", () => {
  const [lost, fixed] = blocks("dve").slice(-2);
  expect(readFileSync("models/wakeup-lost.dve", "utf8")).toContain(lost);
  expect(readFileSync("models/wakeup.dve", "utf8")).toContain(fixed);
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  for (const [, path, anchor] of readFileSync(page, "utf8").matchAll(
    /\]\(([\w./-]*)(?:#([\w-]+))?\)/g,
  )) {
    const text = readFileSync(path ? join(dirname(page), path) : page, "utf8");
    const anchors = [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
    if (anchor) expect(anchors).toContain(anchor);
  }
});
