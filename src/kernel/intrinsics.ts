import type { ExpressionTranslator, Intrinsic } from "./expressions.js";
import * as op from "./opcodes.js";

/** The `length` of a run of words must be written as a number. */
export const INTRINSICS: ReadonlyMap<string, Intrinsic> = new Map(
  Object.entries({
    imul: instructions("Math.imul", [op.I32_MUL]),

    /** Whether 0 <= a < b. */
    below: instructions("(a, b) => a >>> 0 < b", [op.I32_LT_U]),

    /** Maps a hash to a number below `size`, by its top bits. */
    scale: {
      definition:
        "(hash, size) => ((hash >>> 16) * size + Math.floor(((hash & 0xffff) * size) / 2 ** 16)) / 2 ** 16 | 0",
      translate(translator: ExpressionTranslator): void {
        translator.operands(op.I64_EXTEND_I32_U);
        translator.code.push(op.I64_MUL, op.I64_CONST, 32, op.I64_SHR_U, op.I32_WRAP_I64);
      },
    },

    compareExchange: {
      definition: "(array, index, old, value) => Atomics.compareExchange(array, index, old, value)",
      translate(translator: ExpressionTranslator): void {
        const offset = arrayAndIndex(translator);
        translator.operands();
        translator.memory(op.I32_ATOMIC_CMPXCHG, op.WORD.shift, offset);
      },
    },

    copyWords: {
      definition: `(from, i, to, j, length) => {
        for (let k = 0; k < length; k++) to[j + k] = from[i + k];
      }`,
      translate(translator: ExpressionTranslator): void {
        forEachRun(translator, (run, loadFirst, second) => {
          translator.emit(op.LOCAL_GET, second.local);
          loadFirst();
          translator.memory(run.store, 0, second.offset);
        });
      },
    },

    /** Gives 1 or 0. */
    wordsDiffer: {
      definition: `(a, i, b, j, length) => {
        for (let k = 0; k < length; k++) if (a[i + k] !== b[j + k]) return 1;
        return 0;
      }`,
      translate(translator: ExpressionTranslator): void {
        forEachRun(translator, (run, loadFirst, second) => {
          loadFirst();
          translator.emit(op.LOCAL_GET, second.local);
          translator.memory(run.load, 0, second.offset);
          translator.code.push(...run.differ, op.I32_OR);
        });
      },
    },
  }),
);

function instructions(definition: string, opcodes: readonly number[]): Intrinsic {
  return {
    definition,
    translate(translator: ExpressionTranslator): void {
      translator.operands();
      translator.code.push(...opcodes);
    },
  };
}

function arrayAndIndex(translator: ExpressionTranslator): number {
  const array = translator.tokens.next();
  translator.tokens.expect(",");
  const { offset } = translator.address(array);
  translator.tokens.expect(",");
  return offset;
}

/** Covers two runs of words with the widest instructions that fit, above a 0 on the operand stack. */
function forEachRun(
  translator: ExpressionTranslator,
  visit: (run: op.Run, loadFirst: () => void, second: { local: number; offset: number }) => void,
): void {
  const offsets = [arrayAndIndex(translator), arrayAndIndex(translator)];
  const [first, second] = [translator.declare("#first"), translator.declare("#second")];
  translator.emit(op.LOCAL_SET, second);
  translator.emit(op.LOCAL_SET, first);
  const length = translator.literalBefore(")");
  if (length === undefined) throw translator.tokens.error("expected a number of words");

  translator.constant(0);
  let at = 0;
  for (const run of op.RUNS) {
    const loadFirst = (): void => {
      translator.emit(op.LOCAL_GET, first);
      translator.memory(run.load, 0, offsets[0] + at);
    };
    for (; at + (1 << run.shift) <= 4 * length; at += 1 << run.shift)
      visit(run, loadFirst, { local: second, offset: offsets[1] + at });
  }
}
