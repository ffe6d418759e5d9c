import type { KernelArrays } from "../../kernel/link.js";
import type { Workspace } from "../../kernel/workspace.js";
import { InputError } from "../../text/input-error.js";
import { MAX_CODE_LENGTH } from "../../text/limits.js";

/** In characters of source. A call costs time, but V8 optimises small functions sooner. */
const FUNCTION_SIZE = 30_000;

/** Thrown by generated code at a fault. The interpreter then redoes the work, and names it. */
export const BAIL_OUT = new Error("generated code met a fault");

const PRELUDE = `
function divide(a, b) { return b === 0 ? fail() : b === -1 ? -a | 0 : a / b | 0; }
function remainder(a, b) { return b === 0 ? fail() : b === -1 ? 0 : a % b | 0; }`;

/** A statement that runs when a selector has the value `when`. It may advance the counter `n`. */
export interface Case {
  readonly when: number;
  readonly code: string;
}

/** A finished script, as plain data: a kernel that exports `main`, and the array `constants`. */
export interface Code {
  readonly source: string;
  readonly constants: readonly number[];
}

/**
 * A kernel under construction. It is made of fixed text and numbers alone: no name or other text
 * of the user's enters it.
 */
export class Script {
  private readonly functions: string[] = [];
  private readonly constants: number[] = [];
  private length = 0;

  /** Adds a function, in which `i` and `v` are scratch variables, and gives its name. */
  define(parameters: string, body: string, name: string = `f${this.functions.length}`): string {
    if ((this.length += body.length) > MAX_CODE_LENGTH) {
      const message = `with each binding and each rendezvous pair written out, the steps take more than ${MAX_CODE_LENGTH} characters of code; use smaller types in binders`;
      throw new InputError([{ message }]);
    }
    this.functions.push(`function ${name}(${parameters}) {\nlet i = 0, v = 0;\n${body}\n}`);
    return name;
  }

  /** Adds functions as they are. */
  include(source: string): void {
    this.functions.push(source);
  }

  /** Gives where they begin in `constants`. */
  addConstants(values: readonly number[]): number {
    for (const value of values) this.constants.push(value);
    return this.constants.length - values.length;
  }

  /** Gives what writes the code of the element at an index. */
  table(values: readonly number[]): (index: string) => string {
    const start = this.addConstants(values);
    return (index) => `constants[${index} + ${start}]`;
  }

  /** Statements that run the matching cases, which come sorted. */
  dispatch(selector: string, cases: readonly Case[]): string {
    const chunks = chunksOf(cases);
    const switches = chunks.map((chunk) => {
      const lines = chunk.map(({ when, code }, i) =>
        when === chunk[i - 1]?.when ? code : `${i > 0 ? "break;\n" : ""}case ${when}:\n${code}`,
      );
      return `switch (${chunks.length > 1 ? "key" : selector}) {\n${lines.join("\n")}\n}`;
    });
    if (chunks.length <= 1) return switches.join("");
    const calls = chunks.map((chunk, i) => {
      const name = this.define("n, key", `${switches[i]}\nreturn n;`);
      const [first, last] = [chunk[0].when, chunk[chunk.length - 1].when];
      return `if (below(${selector} - ${first}, ${last - first + 1})) n = ${name}(n, ${selector});`;
    });
    return calls.join("\n");
  }

  /** The same statements, in functions of moderate size. They may use no variable but `n`. */
  sequence(statements: readonly string[]): string {
    const bodies = chunksOf(statements.map((code) => ({ code }))).map((chunk) =>
      chunk.map(({ code }) => code).join("\n"),
    );
    return bodies
      .map((body, i) => (i === 0 ? body : `n = ${this.define("n", `${body}\nreturn n;`)}(n);`))
      .join("\n");
  }

  finish(parameter: string, body: string): Code {
    this.define(parameter, body, "main");
    const main = `export ${this.functions.pop()}`;
    return { source: [PRELUDE, ...this.functions, main].join("\n"), constants: this.constants };
  }
}

export function linkCode(
  code: Code,
  workspace: Workspace,
  arrays: KernelArrays,
): (argument: number) => number {
  const constants = workspace.array(code.constants.length);
  constants.set(code.constants);
  return workspace.link<{ main: (argument: number) => number }>(
    code.source,
    { ...arrays, constants },
    { fail },
  ).main;
}

function fail(): never {
  throw BAIL_OUT;
}

export function chunksOf<T extends { readonly code: string }>(parts: readonly T[]): T[][] {
  const chunks: T[][] = [];
  let size = Infinity;
  for (const part of parts) {
    if (size + part.code.length > FUNCTION_SIZE) {
      chunks.push([]);
      size = 0;
    }
    chunks[chunks.length - 1].push(part);
    size += part.code.length;
  }
  return chunks;
}
