import {
  applyBinary,
  applyUnary,
  isDivision,
  shortCircuit,
  type BinaryOperator,
  type UnaryOperator,
} from "./operators.js";
import { readsStep, type Term } from "./terms/term.js";
import type { Variable } from "./variable.js";

export type Expression = Constant | Place | Unary | Binary | Predicate;

interface Measured {
  /** Equal for equal expressions of one pool, which are one object. */
  readonly id: number;
  /** The nodes and the height of the expression written out as a tree. */
  readonly size: number;
  readonly depth: number;
}

export interface Constant extends Measured {
  readonly kind: "constant";
  readonly value: number;
}

/** A scalar, or an element of an array. `P.s` is the comparison of a location with a constant. */
export interface Place extends Measured {
  readonly kind: "place";
  readonly variable: Variable;
  /** The constant 0 for a scalar. */
  readonly index: Expression;
}

export interface Unary extends Measured {
  readonly kind: "unary";
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

export interface Binary extends Measured {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** An atom of a formula over a relational system. No system of processes has one. */
export interface Predicate extends Measured {
  readonly kind: "predicate";
  readonly term: Term;
  readonly text: string;
  /** As it was written it reads an input or the next state, even if its term can do without. */
  readonly isOfSteps: boolean;
}

type Unmeasured<E> = E extends Expression ? Omit<E, keyof Measured> : never;

/** Makes expressions, computing what is constant and sharing what is equal. */
export class ExpressionPool {
  /** Private to JavaScript too, so that it stays behind when a system is sent to another thread. */
  readonly #known = new Map<string, Expression>();

  constant(value: number): Expression {
    return this.intern(`${value}`, { kind: "constant", value });
  }

  place(variable: Variable, index: Expression = this.constant(0)): Place {
    return this.intern(`${variable.id}[${index.id}`, { kind: "place", variable, index }) as Place;
  }

  /** The value at a place, which for a constant array may be known already. */
  read(variable: Variable, index: Expression): Expression {
    const isKnown = variable.role === "constant" && index.kind === "constant";
    const value = isKnown ? variable.initial[index.value] : undefined;
    return value === undefined ? this.place(variable, index) : this.constant(value);
  }

  /** The test that a process is at a location. */
  at(location: Variable, position: number): Expression {
    return this.binary("==", this.place(location), this.constant(position));
  }

  unary(operator: UnaryOperator, operand: Expression): Expression {
    if (operand.kind === "constant") return this.constant(applyUnary(operator, operand.value));
    return this.intern(`${operator}(${operand.id}`, { kind: "unary", operator, operand });
  }

  binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
    if (left.kind === "constant") {
      const decided = shortCircuit(operator, left.value);
      if (decided !== undefined) return this.constant(decided);
      if (right.kind === "constant" && !(isDivision(operator) && right.value === 0)) {
        return this.constant(applyBinary(operator, left.value, right.value));
      }
    }
    const key = `${left.id} ${operator} ${right.id}`;
    return this.intern(key, { kind: "binary", operator, left, right });
  }

  predicate(term: Term, text: string, isOfSteps: boolean = readsStep(term)): Expression {
    return this.intern(`?${term.id} ${isOfSteps}`, { kind: "predicate", term, text, isOfSteps });
  }

  /** Joins operands by an associative operator. A long run is balanced, to keep it shallow. */
  join(operator: BinaryOperator, operands: readonly Expression[]): Expression {
    if (operands.length <= 16) return operands.reduce((a, b) => this.binary(operator, a, b));
    const half = operands.length >> 1;
    const left = this.join(operator, operands.slice(0, half));
    return this.binary(operator, left, this.join(operator, operands.slice(half)));
  }

  private intern(key: string, node: Unmeasured<Expression>): Expression {
    let expression = this.#known.get(key);
    if (!expression) {
      let [size, depth] = [1, 1];
      for (const operand of operandsOf(node)) {
        size += operand.size;
        depth = Math.max(depth, operand.depth + 1);
      }
      expression = { ...node, id: this.#known.size, size, depth };
      this.#known.set(key, expression);
    }
    return expression;
  }
}

export function operandsOf(expression: Unmeasured<Expression>): readonly Expression[] {
  switch (expression.kind) {
    case "constant":
    case "predicate":
      return [];
    case "place":
      return [expression.index];
    case "unary":
      return [expression.operand];
    case "binary":
      return [expression.left, expression.right];
  }
}

/** Every distinct part of some expressions, themselves included. */
export function partsOf(expressions: Iterable<Expression>): Set<Expression> {
  const parts = new Set(expressions);
  for (const part of parts) for (const operand of operandsOf(part)) parts.add(operand);
  return parts;
}

/** Whether its form alone leaves room for a bad index or a zero divisor. */
export function canFault(expression: Expression): boolean {
  return [...partsOf([expression])].some((part) => {
    if (part.kind === "predicate") return part.term.canFault;
    if (part.kind === "place") return fixedIndex(part) === undefined;
    if (part.kind !== "binary" || !isDivision(part.operator)) return false;
    return part.right.kind !== "constant" || part.right.value === 0;
  });
}

/** Whether it reads an input or the next state, and so has a value only where a step is taken. */
export function isOfSteps(expression: Expression): boolean {
  return [...partsOf([expression])].some((part) => part.kind === "predicate" && part.isOfSteps);
}

/** The element that a place always means, if its index is constant and in range. */
export function fixedIndex({ variable, index }: Place): number | undefined {
  const isFixed =
    index.kind === "constant" && index.value >= 0 && index.value < variable.initial.length;
  return isFixed ? index.value : undefined;
}

/** The operands of the outermost `&&`s, in the order of their evaluation. */
export function conjunctsOf(expression: Expression): Expression[] {
  if (expression.kind === "binary" && expression.operator === "&&") {
    return [...conjunctsOf(expression.left), ...conjunctsOf(expression.right)];
  }
  return expression.kind === "constant" && expression.value !== 0 ? [] : [expression];
}

/** For what works on systems of processes alone. */
export function misplaced({ text }: Predicate): never {
  throw new Error(`${text} is an atom of a relational system`);
}
