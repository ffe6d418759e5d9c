// The part of WebAssembly's binary format that kernels need. Names are those of the specification.

export const UNREACHABLE = 0x00;
export const BLOCK = 0x02;
export const LOOP = 0x03;
export const IF = 0x04;
export const ELSE = 0x05;
export const END = 0x0b;
export const BR = 0x0c;
export const BR_IF = 0x0d;
export const BR_TABLE = 0x0e;
export const RETURN = 0x0f;
export const CALL = 0x10;
export const DROP = 0x1a;
export const LOCAL_GET = 0x20;
export const LOCAL_SET = 0x21;
export const LOCAL_TEE = 0x22;
export const GLOBAL_GET = 0x23;
export const I32_CONST = 0x41;
export const I64_CONST = 0x42;
export const I32_EQZ = 0x45;
export const I32_EQ = 0x46;
export const I32_LT_U = 0x49;
export const I32_CTZ = 0x68;
export const I32_POPCNT = 0x69;
export const I32_ADD = 0x6a;
export const I32_SUB = 0x6b;
export const I32_MUL = 0x6c;
export const I32_OR = 0x72;
export const I32_XOR = 0x73;
export const I32_SHL = 0x74;
export const I64_MUL = 0x7e;
export const I64_SHR_U = 0x88;
export const I32_WRAP_I64 = 0xa7;
export const I64_EXTEND_I32_U = 0xad;
export const I32_ATOMIC_CMPXCHG: readonly number[] = [0xfe, 0x48];

export const F64_LOAD: readonly number[] = [0x2b];
export const F64_STORE: readonly number[] = [0x39];
export const F64_ADD = 0xa0;
export const F64_MUL = 0xa2;
export const F64_ONE_HALF: readonly number[] = [0x44, 0, 0, 0, 0, 0, 0, 0xe0, 0x3f];

export const V128_LOAD: readonly number[] = [0xfd, 0x00];
export const V128_XOR: readonly number[] = [0xfd, 0x51];
export const I32X4_SPLAT: readonly number[] = [0xfd, 0x11];
export const I32X4_EXTRACT_LANE: readonly number[] = [0xfd, 0x1b];
export const I32X4_SHR_U: readonly number[] = [0xfd, 0xad, 0x01];
export const I32X4_MUL: readonly number[] = [0xfd, 0xb5, 0x01];
const V128_ANY_TRUE = [0xfd, 0x53];

// The types of a block or a variable.
export const VOID = 0x40;
export const I32 = 0x7f;
export const V128 = 0x7b;

/** How to read and write an element of 2^`shift` bytes. */
export interface MemoryAccess {
  readonly shift: number;
  readonly load: readonly number[];
  readonly store: readonly number[];
}

export const HALF_WORD: MemoryAccess = { shift: 1, load: [0x2f], store: [0x3b] };
export const WORD: MemoryAccess = { shift: 2, load: [0x28], store: [0x36] };

/** Several words at once. `differ` takes two such values, and gives 1 or 0. */
export interface Chunk extends MemoryAccess {
  readonly differ: readonly number[];
}

/** The longest first. */
export const RUNS: readonly Chunk[] = [
  { shift: 4, load: V128_LOAD, store: [0xfd, 0x0b], differ: [...V128_XOR, ...V128_ANY_TRUE] },
  { shift: 3, load: [0x29], store: [0x37], differ: [0x52] },
  { ...WORD, differ: [0x47] },
];

/** By JavaScript's operator: its precedence, and its instruction on signed words. */
export const BINARY: ReadonlyMap<string, readonly [precedence: number, opcode: number]> = new Map([
  ["||", [1, IF]],
  ["&&", [2, IF]],
  ["|", [3, I32_OR]],
  ["^", [4, I32_XOR]],
  ["&", [5, 0x71]],
  ["===", [6, I32_EQ]],
  ["!==", [6, 0x47]],
  ["<", [7, 0x48]],
  [">", [7, 0x4a]],
  ["<=", [7, 0x4c]],
  [">=", [7, 0x4e]],
  ["<<", [8, I32_SHL]],
  [">>", [8, 0x75]],
  [">>>", [8, 0x76]],
  ["+", [9, I32_ADD]],
  ["-", [9, I32_SUB]],
  ["*", [10, I32_MUL]],
  ["/", [10, 0x6d]],
  ["%", [10, 0x6f]],
]);

/** Appends a number in LEB128. */
export function pushUnsigned(bytes: number[], value: number): void {
  for (; value > 127; value >>>= 7) bytes.push((value & 127) | 128);
  bytes.push(value);
}

export function pushSigned(bytes: number[], value: number): void {
  for (; value > 63 || value < -64; value >>= 7) bytes.push((value & 127) | 128);
  bytes.push(value & 127);
}
