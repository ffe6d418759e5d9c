// A SPIN never claim, as a property process. Every statement but a jump is one step, and a claim that
// comes to its end, or to a false assertion, accepts whatever follows.

import { splitLtlFile, type Definition } from "../../logic/ltl-file.js";
import type { Expression, ExpressionPool } from "../../model/expression.js";
import type { Process, Transition } from "../../model/system.js";
import { withoutComments } from "../../text/comments.js";
import { refuse } from "../../text/diagnostics.js";
import { Source, type Span } from "../../text/source.js";
import { isAcceptLabel, parseNever, withDots, type Statement } from "./never-syntax.js";

/** Where control is: before a statement, with what comes after it and after the innermost `do`. */
interface Point {
  readonly statement: Statement;
  next: Point | undefined;
  readonly afterLoop: Point | undefined;
  /** The first points of its options, or of its body. */
  readonly entries: Point[];
}

interface Move {
  readonly guard: Expression;
  /** Nothing is the end. */
  readonly to: Point | undefined;
}

export class NeverClaim {
  /** Its `#define` lines. */
  readonly definitions: readonly Definition[];
  private readonly labelled = new Map<string, Point>();
  private readonly first: Point | undefined;

  constructor({ source }: Span, processes: readonly string[]) {
    const text = withoutComments(source.text);
    const spanOf = (kept: string): Span => ({
      source: new Source(source.file, kept),
      offset: 0,
      end: kept.length,
    });
    const only = (directives: boolean): string =>
      text.replace(/.+/g, (line) =>
        /^\s*#\s*define\b/.test(line) === directives ? line : " ".repeat(line.length),
      );
    this.definitions = splitLtlFile(spanOf(withDots(only(true)))).definitions;
    this.first = this.link(parseNever(spanOf(only(false)), processes), undefined, undefined);
  }

  process(read: (guard: Span) => Expression, pool: ExpressionPool): Process {
    const points = [this.afterJumps(this.first)];
    const locations = [];
    for (const [from, point] of points.entries()) {
      const moves = point
        ? this.movesOf(point, read, pool)
        : [{ guard: pool.constant(1), to: undefined }];
      const transitions = moves.map(({ guard, to }): Transition => {
        const target = this.afterJumps(to);
        if (!points.includes(target)) points.push(target);
        return {
          id: -1,
          process: -1,
          from,
          to: points.indexOf(target),
          guard,
          effects: [],
          cost: [0, 1],
          time: 1,
          line: 0,
        };
      });
      locations.push({
        name: `${from}`,
        isCommitted: false,
        isAccepting: !point || isAccepting(point),
        assertions: [],
        transitions,
      });
    }
    return { name: "never", locations, initial: 0 };
  }

  /** Gives the first point of a sequence. */
  private link(
    sequence: readonly Statement[],
    after: Point | undefined,
    afterLoop: Point | undefined,
  ): Point | undefined {
    return sequence.reduceRight((next: Point | undefined, statement) => {
      const point: Point = { statement, next, afterLoop, entries: [] };
      const [onward, exit] = statement.kind === "do" ? [point, next] : [next, afterLoop];
      for (const body of statement.bodies)
        point.entries.push(this.link(body, onward, exit) as Point);
      for (const label of statement.labels) {
        if (this.labelled.has(label.text)) refuse(label, `the label "${label.text}" stands twice`);
        this.labelled.set(label.text, point);
      }
      return point;
    }, after);
  }

  /** Of a `goto` or a `break`. */
  private targetOf({ statement: { target }, afterLoop }: Point): Point | undefined {
    if (!target) return afterLoop;
    return this.labelled.get(target.text) ?? refuse(target, `there is no label "${target.text}"`);
  }

  /** A jump is a step only if it has an accept label, or goes round in a circle. */
  private afterJumps(point: Point | undefined): Point | undefined {
    for (
      const seen = new Set<Point>();
      point?.statement.kind === "jump" && !isAccepting(point) && !seen.has(point);
      point = this.targetOf(point)
    )
      seen.add(point);
    return point;
  }

  private movesOf(point: Point, read: (guard: Span) => Expression, pool: ExpressionPool): Move[] {
    const { statement, next, entries } = point;
    const condition = (of: Statement): Expression =>
      of.condition ? read(of.condition) : pool.constant(1);
    const asserting = (test: Expression, assertion: Statement): Move[] => [
      { guard: pool.binary("&&", test, condition(assertion)), to: next },
      { guard: pool.binary("&&", test, pool.unary("!", condition(assertion))), to: undefined },
    ];
    switch (statement.kind) {
      case "jump":
        return [{ guard: pool.constant(1), to: this.targetOf(point) }];
      case "guard":
      case "else":
        return [{ guard: condition(statement), to: next }];
      case "assert":
        return asserting(pool.constant(1), statement);
      case "atomic": {
        const [[guard, assertion]] = statement.bodies;
        return asserting(condition(guard), assertion);
      }
      case "if":
      case "do": {
        const isElse = (entry: Point): boolean => entry.statement.kind === "else";
        const moves = entries
          .filter((entry) => !isElse(entry))
          .flatMap((entry) => this.movesOf(entry, read, pool));
        const none = pool.unary(
          "!",
          pool.join("||", [pool.constant(0), ...moves.map(({ guard }) => guard)]),
        );
        return [
          ...moves,
          ...entries.filter(isElse).map((entry) => ({ guard: none, to: entry.next })),
        ];
      }
    }
  }
}

function isAccepting({ statement }: Point): boolean {
  return statement.labels.some(isAcceptLabel);
}
