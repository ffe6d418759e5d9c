export type ValueType = "byte" | "int";

export interface Range {
  readonly min: number;
  readonly max: number;
}

export const TYPE_RANGES: Readonly<Record<ValueType, Range>> = {
  byte: { min: 0, max: 255 },
  int: { min: -32768, max: 32767 },
};

/**
 * Anything that holds values: a declared variable, a constant array, the location of a process,
 * or a part of a channel's buffer. A scalar has one value.
 */
export interface Variable {
  /** Its position in `System.variables`. */
  readonly id: number;
  readonly role: "data" | "constant" | "location" | "buffer" | "message";
  /** As written where it is declared; a location has the name of its process. */
  readonly name: string;
  /** The name of the process that declares it. */
  readonly owner?: string;
  readonly isArray: boolean;
  /** What it may hold without a fault. */
  readonly range: Range;
  /** One value for each element. */
  readonly initial: readonly number[];
  /** Where its values begin in a state of the interpreter. */
  readonly slot: number;
  readonly locationNames?: readonly string[];
}

/** One value for each slot of the variables. */
export type State = Int32Array;

/** The name by which traces and other processes know a variable. */
export function qualifiedName({ owner, name, role }: Variable): string {
  return owner === undefined || role === "location" ? name : `${owner}->${name}`;
}

/** The cast that makes a value fit a declared variable. */
export function typeOf({ range }: Variable): ValueType {
  return range.min < 0 ? "int" : "byte";
}
