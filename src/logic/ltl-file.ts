import { FAIRNESS_KINDS, type FairnessKind } from "../model/fairness.js";
import { COMMENT, withoutComments } from "../text/comments.js";
import { refuse, type Diagnostics } from "../text/diagnostics.js";
import { lineAt, type Span } from "../text/source.js";
import { keywordSuggestion } from "../text/suggestion.js";
import type { Token } from "../text/syntax/scanner.js";

/** A named proposition, as text in the model's language. */
export interface Definition {
  readonly name: Token;
  readonly body: Span;
  /** Its file was not asked for, so whoever uses the name may not know of it. */
  readonly isImplicit?: boolean;
}

/** For a use of a proposition that has the name of something else. */
export function warnOfHiding(
  use: Token,
  { name, isImplicit }: Definition,
  hidden: string,
  diagnostics: Diagnostics,
): void {
  if (isImplicit)
    diagnostics.warn(
      use,
      "hidden-name",
      `"${use.text}" is the proposition of ${name.source.file}, line ${lineAt(name)}, which hides the ${hidden} of that name; rename one of them`,
    );
}

export interface LtlFile {
  readonly definitions: readonly Definition[];
  readonly properties: readonly FileProperty[];
}

export interface FileProperty {
  readonly kind: "ltl" | "ctl" | "invariant" | "deadlock" | "assertions";
  readonly name?: string;
  /** The verdict that it should get, if the file says. */
  readonly expected?: "holds" | "violated" | "fault";
  readonly formula: Span;
  readonly setting: FileSetting;
}

/** What the lines before a property say, as the flags of the same names would. */
export interface FileSetting {
  readonly fairness?: FairnessKind | "none";
  readonly fairWhen: readonly Span[];
  readonly endWhen: readonly Span[];
}

const KINDS = new Map<string, FileProperty["kind"]>([
  ["property", "ltl"],
  ["ltl", "ltl"],
  ["ctl", "ctl"],
  ["invariant", "invariant"],
  ["deadlock", "deadlock"],
  ["assertions", "assertions"],
]);
/** With the kinds of property that each is for. */
const SETTINGS = new Map<string, readonly FileProperty["kind"][]>([
  ["fairness", ["ltl", "ctl"]],
  ["fair-when", ["ltl", "ctl"]],
  ["end-when", ["deadlock"]],
]);
const KEYWORDS = ["define", "expect", ...KINDS.keys(), ...SETTINGS.keys()].map(
  (each) => `#${each}`,
);
const FAIRNESS = [...FAIRNESS_KINDS, "none"] as const;
const VERDICTS = ["holds", "violated", "fault"] as const;
/** SMV has `::`. */
const LABEL = /^([A-Za-z_][\w-]*)\s*:(?![:=])\s*|/;
const NAME = /^([A-Za-z_][\w-]*)\s*|/;

/** Finds the definitions and the properties, without reading them yet. */
export function splitLtlFile({ source }: Span): LtlFile {
  const definitions: Definition[] = [];
  const properties: FileProperty[] = [];
  /** For the next property. */
  let expectation: { verdict: FileProperty["expected"]; offset: number } | undefined;
  let setting: FileSetting = { fairWhen: [], endWhen: [] };
  /** The settings that no property has used yet. */
  let idle: { keyword: string; offset: number }[] = [];
  const refuseUnused = (): void =>
    expectation &&
    refuse({ source, offset: expectation.offset }, 'this "#expect" has no property after it');
  for (const { 0: comment, index: offset } of source.text.matchAll(COMMENT)) {
    if (comment.startsWith("/*") && !comment.slice(2).endsWith("*/"))
      refuse({ source, offset }, 'this comment is never closed with "*/"');
  }

  for (const { 0: line, index: offset } of withoutComments(source.text).matchAll(/\S.*/g)) {
    const end = offset + line.length;
    const [head, keyword] = /^#\s*((?:fair|end)-when\b|\w*)\s*|/.exec(line) as RegExpExecArray;
    const rest = offset + head.length;
    const kind = KINDS.get(keyword);
    if (kind) {
      const hasFormula = kind !== "deadlock" && kind !== "assertions";
      const [label, name] = (hasFormula ? LABEL : NAME).exec(
        line.slice(head.length),
      ) as RegExpExecArray;
      if (!hasFormula && rest + label.length < end)
        refuse({ source, offset: rest + label.length }, `"#${keyword}" takes a name at most`);
      if (name && properties.some((each) => each.name === name))
        refuse({ source, offset: rest }, `two properties are named "${name}"`);
      properties.push({
        kind,
        name,
        expected: expectation?.verdict,
        formula: { source, offset: rest + label.length, end },
        setting,
      });
      expectation = undefined;
      idle = idle.filter((each) => !SETTINGS.get(each.keyword)?.includes(kind));
    } else if (SETTINGS.has(keyword)) {
      setting = changed(setting, keyword, { source, offset: rest, end });
      idle.push({ keyword, offset });
    } else if (keyword === "expect") {
      refuseUnused();
      const verdict = VERDICTS.find((each) => each === line.slice(head.length).trim());
      if (!verdict)
        refuse({ source, offset: rest }, 'expected "holds", "violated" or "fault" after "#expect"');
      expectation = { verdict, offset };
    } else if (keyword === "define") {
      const name = /^[A-Za-z_]\w*/.exec(line.slice(head.length))?.[0];
      if (!name) refuse({ source, offset: rest }, 'expected a name after "#define"');
      const body = { source, offset: rest + name.length, end };
      definitions.push({ name: { kind: "name", text: name, source, offset: rest }, body });
    } else {
      const advice = keywordSuggestion(head.trim(), KEYWORDS);
      refuse(
        { source, offset },
        `expected a line that begins with a word such as "#define", "#property", "#ctl" or "#invariant"${advice}`,
      );
    }
  }
  refuseUnused();
  for (const { keyword, offset } of idle) {
    const what = keyword === "end-when" ? '"#deadlock"' : "formula of LTL or CTL";
    refuse({ source, offset }, `this "#${keyword}" has no ${what} after it`);
  }
  return { definitions, properties };
}

function changed(setting: FileSetting, keyword: string, text: Span): FileSetting {
  if (keyword === "fair-when") return { ...setting, fairWhen: [...setting.fairWhen, text] };
  if (keyword === "end-when") return { ...setting, endWhen: [...setting.endWhen, text] };
  const word = withoutComments(text.source.text).slice(text.offset, text.end).trim();
  const fairness = FAIRNESS.find((each) => each === word);
  if (!fairness) refuse(text, `expected one of ${FAIRNESS.join(", ")} after "#fairness"`);
  return { ...setting, fairness };
}
