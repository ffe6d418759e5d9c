import { append } from "../util/arrays.js";
import { VECTOR, type ExpressionTranslator, type Intrinsic } from "./expressions.js";
import * as op from "./opcodes.js";

/** Odd, and 2^32 over the golden ratio. */
export const MULTIPLIER = 0x9e3779b1;

/** The `length` of a run of words must be written as a number. */
export const INTRINSICS: ReadonlyMap<string, Intrinsic> = new Map(
  Object.entries<Intrinsic>({
    imul: instructions("Math.imul", [op.I32_MUL]),

    trailingZeros: instructions("(a) => (a === 0 ? 32 : 31 - Math.clz32(a & -a))", [op.I32_CTZ]),
    countOnes: instructions("(a) => { let n = 0; for (; a !== 0; a &= a - 1) n++; return n; }", [
      op.I32_POPCNT,
    ]),

    /** Whether 0 <= a < b. */
    below: { ...instructions("(a, b) => a >>> 0 < b", [op.I32_LT_U]), gives: "truth value" },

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

    /** A hash of a multiple of four words, made in four lanes. */
    digest: {
      definition: `(a, at, length, seed) => {
        const mix = (h, word) => (h = Math.imul(h ^ word, ${MULTIPLIER})) ^ h >>> 15;
        let h0 = seed, h1 = seed, h2 = seed, h3 = seed;
        for (let k = at; k < at + length; k += 4) {
          h0 = mix(h0, a[k]); h1 = mix(h1, a[k + 1]); h2 = mix(h2, a[k + 2]); h3 = mix(h3, a[k + 3]);
        }
        const join = (sum, h) => Math.imul(sum, ${MULTIPLIER}) + h | 0;
        return join(join(join(h0, h1), h2), h3);
      }`,
      translate: translateDigest,
    },

    /** Of two floating-point numbers of two words each, into the first place. */
    storeMean: {
      definition: `((words, numbers = new Float64Array(words.buffer)) => (to, i, a, j, b, k) => {
        words[0] = a[j]; words[1] = a[j + 1]; words[2] = b[k]; words[3] = b[k + 1];
        numbers[0] = (numbers[0] + numbers[1]) * 0.5;
        to[i] = words[0]; to[i + 1] = words[1];
      })(new Int32Array(4))`,
      translate(translator: ExpressionTranslator): void {
        const offset = arrayAndIndex(translator);
        translator.memory(op.F64_LOAD, 0, arrayAndIndex(translator));
        translator.memory(op.F64_LOAD, 0, arrayAndIndex(translator, true));
        translator.code.push(op.F64_ADD, ...op.F64_ONE_HALF, op.F64_MUL);
        translator.memory(op.F64_STORE, 0, offset);
        translator.constant(0);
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
          append(translator.code, [...run.differ, op.I32_OR]);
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
      append(translator.code, opcodes);
    },
  };
}

function arrayAndIndex(translator: ExpressionTranslator, isLast: boolean = false): number {
  const array = translator.tokens.next();
  translator.tokens.expect(",");
  const { offset } = translator.address(array);
  if (!isLast) translator.tokens.expect(",");
  return offset;
}

function lengthBefore(translator: ExpressionTranslator, token: string): number {
  const length = translator.literalBefore(token);
  if (length === undefined) throw translator.tokens.error("expected a number of words");
  return length;
}

function translateDigest(translator: ExpressionTranslator): void {
  const { code } = translator;
  const [address, lanes] = [translator.locals.indexOf("#first"), translator.locals.indexOf(VECTOR)];
  const offset = arrayAndIndex(translator);
  const length = lengthBefore(translator, ",");
  translator.tokens.expect(",");
  translator.operands(...op.I32X4_SPLAT);
  translator.emit(op.LOCAL_SET, lanes);
  translator.emit(op.LOCAL_SET, address);
  for (let word = 0; word < length; word += 4) {
    translator.emit(op.LOCAL_GET, lanes);
    translator.emit(op.LOCAL_GET, address);
    translator.memory(op.V128_LOAD, 0, offset + 4 * word);
    code.push(...op.V128_XOR);
    translator.constant(MULTIPLIER);
    code.push(...op.I32X4_SPLAT, ...op.I32X4_MUL, op.LOCAL_TEE, lanes, op.LOCAL_GET, lanes);
    code.push(op.I32_CONST, 15, ...op.I32X4_SHR_U, ...op.V128_XOR, op.LOCAL_SET, lanes);
  }
  code.push(op.LOCAL_GET, lanes, ...op.I32X4_EXTRACT_LANE, 0);
  for (const lane of [1, 2, 3]) {
    translator.constant(MULTIPLIER);
    code.push(op.I32_MUL, op.LOCAL_GET, lanes, ...op.I32X4_EXTRACT_LANE, lane, op.I32_ADD);
  }
}

/** Covers two runs of words with the widest instructions that fit, above a 0 on the operand stack. */
function forEachRun(
  translator: ExpressionTranslator,
  visit: (run: op.Chunk, loadFirst: () => void, second: { local: number; offset: number }) => void,
): void {
  const offsets = [arrayAndIndex(translator), arrayAndIndex(translator)];
  const [first, second] = [
    translator.locals.indexOf("#first"),
    translator.locals.indexOf("#second"),
  ];
  translator.emit(op.LOCAL_SET, second);
  translator.emit(op.LOCAL_SET, first);
  const length = lengthBefore(translator, ")");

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
