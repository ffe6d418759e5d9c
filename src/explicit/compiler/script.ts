/** V8 optimises small functions sooner, and very large ones never. In characters of source. */
const FUNCTION_SIZE = 5000;

/** Thrown by generated code at a fault. The interpreter then redoes the work, and names it. */
export const BAIL_OUT = new Error("generated code met a fault");

const PRELUDE = `const imul = Math.imul;
function fail() { throw bailOut; }
function divide(a, b) { return b === 0 ? fail() : (a / b) | 0; }
function remainder(a, b) { return b === 0 ? fail() : (a % b) | 0; }`;

/** A statement that runs when a selector has the value `when`. It may advance the counter `n`. */
export interface Case {
  readonly when: number;
  readonly code: string;
}

/**
 * JavaScript under construction. It is made of fixed text and numbers alone: no name or other text
 * of the user's enters it.
 */
export class Script {
  private readonly declarations: string[] = [];

  /** Adds a function, in which `i` and `v` are scratch variables, and gives its name. */
  define(parameters: string, body: string): string {
    const name = `f${this.declarations.length}`;
    this.declarations.push(`function ${name}(${parameters}) {\nlet i = 0, v = 0;\n${body}\n}`);
    return name;
  }

  table(values: readonly number[]): string {
    const name = `k${this.declarations.length}`;
    this.declarations.push(`const ${name} = new Int32Array([${values.join()}]);`);
    return name;
  }

  /** Statements that run the matching cases, in functions of moderate size. Cases come sorted. */
  dispatch(selector: string, cases: readonly Case[]): string {
    const chunks = chunksOf(cases);
    const calls = chunks.map((chunk) => {
      const lines = chunk.map(({ when, code }, i) =>
        when === chunk[i - 1]?.when ? code : `${i > 0 ? "break;\n" : ""}case ${when}:\n${code}`,
      );
      const name = this.define("n, key", `switch (key) {\n${lines.join("\n")}\n}\nreturn n;`);
      const call = `n = ${name}(n, ${selector});`;
      const [first, last] = [chunk[0].when, chunk[chunk.length - 1].when];
      return chunks.length > 1
        ? `if (${selector} >= ${first} && ${selector} <= ${last}) ${call}`
        : call;
    });
    return calls.join("\n");
  }

  /** The whole text, which evaluates to `result`. */
  finish(result: string): string {
    return [PRELUDE, ...this.declarations, `return ${result};`].join("\n");
  }
}

/** Runs a finished script. The arrays become constants of its code, which V8 makes much of. */
export function link<T>(source: string, arrays: Readonly<Record<string, Int32Array>>): T {
  const body = `"use strict";\nconst { ${Object.keys(arrays).join()} } = arrays;\n${source}`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const script = new Function("bailOut", "arrays", body);
  return (script as (bailOut: Error, given: typeof arrays) => T)(BAIL_OUT, arrays);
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
