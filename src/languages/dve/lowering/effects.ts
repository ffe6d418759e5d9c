// Statements as a list of assignments. One under an `if` becomes `x = test ? value : x`.

import { textOfArguments } from "../../../model/arguments.js";
import type { Expression, Place } from "../../../model/expression.js";
import { exactly } from "../../../model/intervals.js";
import type { Assignment, Channel } from "../../../model/system.js";
import { BOOL, type SetType } from "../../../model/types.js";
import type { Range } from "../../../model/range.js";
import type { Buffer, Variable } from "../../../model/variable.js";
import type { Token } from "../../../text/syntax/scanner.js";
import type { Send, Statement } from "../checking/tree.js";
import { showTerm } from "../syntax/term-text.js";
import { cellsOfChosen, channelsOf, messageAt } from "./alternatives.js";
import { forEachBinding } from "./bindings.js";
import type { Lowering } from "./context.js";
import { failuresOf } from "./failures.js";
import { dataOf, partAt, placesAt, rankOf } from "./references.js";
import { isTemporary } from "./temporaries.js";
import { bindOperands } from "./values.js";

type Cells = readonly Expression[];

export class Effects {
  readonly assignments: Assignment[] = [];
  /** Each place that is stored to only sometimes, with a statement that does. */
  readonly conditional = new Map<Place, Token>();
  /** Whether the statement at hand is run. Nothing that is stored later changes it. */
  private isRun: Expression;

  constructor(
    private readonly lowering: Lowering,
    private readonly newTemporary: (range: Range) => Variable,
  ) {
    this.isRun = lowering.builder.true;
  }

  run(statements: readonly Statement[]): void {
    for (const statement of statements) {
      const before = this.assignments.length;
      this.runOne(statement);
      const isSometimes =
        this.isRun !== this.lowering.builder.true &&
        statement.kind !== "if" &&
        statement.kind !== "for";
      for (const { target } of isSometimes ? this.assignments.slice(before) : [])
        this.conditional.set(target, statement.token);
    }
  }

  /** After a `sync` has appended a message to an unordered channel, moves it to its place. */
  sortLast(channel: Channel): void {
    const { builder } = this.lowering;
    const { length, fields } = channel.buffer as Buffer;
    const last = builder.plus(builder.pool.place(length), -1);
    this.insert(
      channel,
      fields.map((field) => this.kept(builder.pool.place(field, last))),
      last,
    );
  }

  private runOne(statement: Statement): void {
    const { lowering } = this;
    const { builder, bound, work } = lowering;
    switch (statement.kind) {
      case "store": {
        const { target, value } = statement;
        return this.storeAll(
          placesAt(lowering, dataOf(lowering, target), target.type),
          lowering.cellsOf(value),
        );
      }
      case "include":
      case "exclude": {
        const { set, member, kind } = statement;
        const rank = rankOf(lowering, lowering.cellsOf(member), (set.type as SetType).member);
        const [bit] = placesAt(lowering, partAt(lowering, dataOf(lowering, set), BOOL, rank), BOOL);
        return this.store(bit, kind === "include" ? builder.true : builder.false);
      }
      case "if": {
        const test = this.kept(builder.truth(lowering.cellOf(statement.test)));
        this.when(test, () => this.run(statement.ifTrue));
        return this.when(builder.not(test), () => this.run(statement.ifFalse));
      }
      case "for":
        return work.within(statement.token, () => this.loop(statement));
      case "let":
        return void bound.set(
          statement.binding,
          lowering.cellsOf(statement.value).map((cell) => this.kept(cell)),
        );
      case "call":
        return work.within(statement.token, () => {
          work.add(1 + statement.body.length, statement.token);
          bindOperands(lowering, statement, (cell) => this.kept(cell));
          this.run(statement.body);
        });
      case "send":
        return this.send(statement);
      case "assert":
        for (const failure of failuresOf(lowering, statement.condition)) {
          const reason = `the assertion is false${textOfArguments(failure.arguments)}`;
          this.kept(
            builder.checked(failure.test, exactly(0), () => ({ text: failure.text, reason })),
          );
        }
        // It may have a fault where no conjunct is false.
        this.kept(lowering.cellOf(statement.condition));
    }
  }

  /** The members are those at its start. */
  private loop({ binders, body, token }: Statement & { kind: "for" }): void {
    const { bound, work } = this.lowering;
    const rounds: { isThere: Expression; values: Cells[] }[] = [];
    forEachBinding(
      this.lowering,
      binders,
      (test) => {
        const isThere = this.kept(test);
        const values: Cells[] = [];
        this.when(isThere, () => {
          for (const { binding } of binders)
            values.push((bound.get(binding) as Cells).map((cell) => this.kept(cell)));
        });
        rounds.push({ isThere, values });
      },
      (messages, length, isNeeded) => {
        let inOrder = [...messages];
        this.when(isNeeded, () => (inOrder = this.sorted(messages, length)));
        return inOrder;
      },
    );
    work.rounds(rounds, token, ({ isThere, values }) => {
      work.add(Math.max(0, body.length - 1), token);
      binders.forEach(({ binding }, i) => bound.set(binding, values[i]));
      this.when(isThere, () => this.run(body));
    });
  }

  private send({ channel: reference, items }: Send): void {
    const { lowering } = this;
    const { builder } = lowering;
    const { pool } = builder;
    const { isLossy, isUnordered, capacity } = reference.declaration;
    const channels = channelsOf(lowering, reference);
    this.kept(cellsOfChosen(lowering, channels, 1, () => [builder.false])[0]);
    const tests = channels.options.map(({ test }) => this.kept(test));
    const casts = channels.options.at(0)?.item.casts ?? [];
    const message = items
      .flatMap((each) => lowering.cellsOf(each))
      .map((cell, i) => this.kept(casts[i] ? pool.unary(casts[i], cell) : cell));
    lowering.work.add(
      tests.length * message.length * (isUnordered ? capacity : 1),
      reference.syntax.token,
    );

    channels.options.forEach(({ item: channel }, i) =>
      this.when(tests[i], () => {
        const buffer = channel.buffer as Buffer;
        const length = pool.place(buffer.length);
        const room = { min: 0, max: capacity - 1 };
        if (!isLossy)
          this.kept(
            builder.checked(length, room, () => ({
              text: showTerm(reference.syntax),
              reason: "the channel is full",
            })),
          );
        this.when(isLossy ? this.kept(builder.isWithin(length, room)) : builder.true, () => {
          if (isUnordered) this.insert(channel, message, length);
          else
            buffer.fields.forEach((field, cell) =>
              this.store(pool.place(field, capacity === 1 ? builder.false : length), message[cell]),
            );
          this.store(length, builder.plus(length, 1));
        });
      }),
    );
  }

  /** Among the first `length` messages, which are sorted. It goes from the end, so that each is read before it is overwritten. */
  private insert(channel: Channel, message: Cells, length: Expression): void {
    const places = Array.from({ length: (channel.buffer as Buffer).capacity }, (_, i) =>
      messageAt(this.lowering, channel, i),
    );
    const changes = this.insertion(places, message, length);
    for (let i = places.length - 1; i >= 0; i--)
      this.when(changes[i].isChanged, () =>
        places[i].forEach((place, cell) => this.store(place, changes[i].cells[cell])),
      );
  }

  /** For each place: whether the message or its neighbour comes there, and which. */
  private insertion(
    sorted: readonly Cells[],
    message: Cells,
    length: Expression,
  ): { isChanged: Expression; cells: Cells }[] {
    const { builder } = this.lowering;
    const at = (i: number): Expression => builder.pool.constant(i);
    const movesUp = sorted.map((other, i) =>
      i + 1 < sorted.length
        ? this.kept(builder.and(builder.compare(at(i), "<", length), builder.less(message, other)))
        : builder.false,
    );
    return sorted.map((_, i) => ({
      isChanged: this.kept(builder.or(movesUp[i], builder.compare(length, "==", at(i)))),
      cells: message.map((cell, k) =>
        i > 0 ? builder.conditional(movesUp[i - 1], sorted[i - 1][k], cell) : cell,
      ),
    }));
  }

  /** By insertion. Those beyond the length stay where they are. */
  private sorted(messages: readonly Cells[], length: Expression): Cells[] {
    const { builder } = this.lowering;
    return messages.reduce<Cells[]>((earlier, given, count) => {
      const message = given.map((cell) => this.kept(cell));
      const isThere = this.kept(builder.compare(builder.pool.constant(count), "<", length));
      const all = [...earlier, message];
      return this.insertion(all, message, builder.pool.constant(count)).map(
        ({ isChanged, cells }, i) =>
          cells.map((cell, k) =>
            this.kept(builder.conditional(builder.and(isThere, isChanged), cell, all[i][k])),
          ),
      );
    }, []);
  }

  private when(test: Expression, work: () => void): void {
    const outer = this.isRun;
    this.isRun = this.lowering.builder.and(outer, test);
    if (this.isRun !== this.lowering.builder.false) {
      if (outer !== this.lowering.builder.true) this.isRun = this.kept(this.isRun);
      work();
    }
    this.isRun = outer;
  }

  /** Every cell and every index is computed before the first is stored. */
  private storeAll(places: readonly Place[], cells: Cells): void {
    if (places.length === 1) return this.store(places[0], cells[0]);
    const { pool } = this.lowering.builder;
    const targets = places.map(({ variable, index }) => pool.place(variable, this.kept(index)));
    cells.map((cell) => this.kept(cell)).forEach((cell, i) => this.store(targets[i], cell));
  }

  private store(place: Place, value: Expression): void {
    const { isRun } = this;
    const { builder } = this.lowering;
    const { pool } = builder;
    const target = builder.isSafe(place)
      ? place
      : pool.place(place.variable, pool.conditional(isRun, place.index, builder.false));
    this.assignments.push({ target, value: pool.conditional(isRun, value, target) });
  }

  /** The value that an expression has now, whatever is stored later. What is not run cannot fault. */
  private kept(value: Expression): Expression {
    if (value.kind === "constant" || isTemporary(value)) return value;
    const { builder } = this.lowering;
    const range = builder.rangeOf(value);
    const target = builder.pool.place(this.newTemporary(range));
    this.assignments.push({
      target,
      value: builder.isSafe(value)
        ? value
        : builder.pool.conditional(this.isRun, value, builder.pool.constant(range.min)),
    });
    return target;
  }
}
