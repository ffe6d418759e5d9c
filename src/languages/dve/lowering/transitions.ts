// A transition as it was written becomes one of the system for each binding, source, channel and message that it may take.

import { operandsOf, partsOf, type Expression, type Place } from "../../../model/expression.js";
import {
  expressionsOf,
  type Assignment,
  type Channel,
  type Failure,
  type Sync,
  type Transition,
  type WrittenTransition,
} from "../../../model/system.js";
import { cellTypesOf, divided, isScalar } from "../../../model/types.js";
import type { Range } from "../../../model/range.js";
import type { Variable } from "../../../model/variable.js";
import { lineAt } from "../../../text/source.js";
import type { Token } from "../../../text/syntax/scanner.js";
import type { CheckedTransition, Receive, Send, Typed } from "../checking/tree.js";
import { writtenOf } from "../syntax/statement-text.js";
import { showBinders, showTerm } from "../syntax/term-text.js";
import type { TransitionSyntax } from "../syntax/tree.js";
import { cellsOfChosen, channelsOf, messageAt } from "./alternatives.js";
import { argumentsOf, forEachBinding } from "./bindings.js";
import type { Lowering } from "./context.js";
import { Effects } from "./effects.js";
import { dataOf, placesAt } from "./references.js";
import { withoutNeedlessTemporaries, type Temporaries } from "./temporaries.js";

/** What is alike for all sources. */
export type Body = Omit<Transition, "id" | "process" | "from" | "to">;

/** A part of a guard, with what it means that it is false. */
interface Conjunct {
  readonly test: Expression;
  readonly text: () => string;
  readonly isOfBinders?: boolean;
}

export class TransitionLowering {
  /** Each place that some statement stores to only sometimes. */
  readonly conditional = new Map<Body, ReadonlyMap<Place, Token>>();
  private readonly written = new Map<TransitionSyntax, WrittenTransition>();
  private bindingCount = 0;

  constructor(
    private readonly lowering: Lowering,
    private readonly temporaries: Temporaries,
  ) {}

  /** At least one, so that reports can speak of a transition that is never possible. */
  bodiesOf(transition: CheckedTransition, isOfTemplate: boolean): Body[] {
    const { lowering } = this;
    const { builder } = lowering;
    const { syntax, binders, guards, sync, from } = transition;
    const bodies: Body[] = [];
    const add = (
      conjuncts: readonly Conjunct[],
      channel?: Channel,
      position: number = 0,
      isOffered: Expression = builder.true,
    ): void => {
      const guard = builder.connect(
        "&&",
        conjuncts.map(({ test }) => test),
      );
      const isPossible = guard !== builder.false;
      if (!isPossible && (bodies.length > 0 || binders.length > 0)) return;
      const body = this.bodyOf(
        transition,
        conjuncts.length === 1 ? conjuncts[0].test : guard,
        channel,
        position,
        isOffered,
      );
      Object.assign(body, { whole: this.bindingCount });
      const isPlain =
        !isOfTemplate && !syntax.name && !syntax.fairness && from.length === 1 && isOfNumbers(body);
      bodies.push(isPlain ? body : Object.assign(body, this.wordsOf(transition, conjuncts)));
    };
    forEachBinding(lowering, binders, (isThere) => {
      this.bindingCount++;
      const first =
        binders.length > 0
          ? [
              {
                test: isThere,
                text: () => `\`${showBinders(syntax.binders)}\` offers no such choice`,
                isOfBinders: true,
              },
            ]
          : [];
      const own = this.conjunctsOf(guards);
      if (!sync) return add([...first, ...own]);
      const channels = channelsOf(lowering, sync.channel);
      const chosen = cellsOfChosen(lowering, channels, 1, () => [builder.true])[0];
      const isKnown = builder.hasValue(chosen);
      for (const { test, item: channel } of channels.options) {
        const isMeant = builder.and(isKnown, test);
        const choice =
          isMeant === builder.true
            ? []
            : [
                {
                  test: isMeant,
                  text: () => `\`${showTerm(sync.channel.syntax)}\` is not ${channel.name}`,
                },
              ];
        for (const [position, matches] of this.positionsIn(channel, sync))
          add(
            [...first, ...choice, ...matches, ...own],
            channel,
            position,
            builder.and(isThere, isMeant),
          );
      }
      // Where no channel is meant, the guard decides whether that is a fault.
      const text = (): string => `\`${showTerm(sync.channel.syntax)}\` is another channel`;
      if (isKnown !== builder.true)
        add([...first, { test: builder.not(isKnown), text }, ...own, { test: chosen, text }]);
    });
    lowering.work.add(
      binders.length > 0 || from.length > 1 ? bodies.length * from.length : 0,
      syntax.start,
    );
    if (bodies.length > 0) return bodies;
    const never = [{ test: builder.false, text: () => "no binding is ever possible" }];
    return [
      {
        guard: builder.false,
        effects: [],
        ...this.figuresOf(transition),
        ...this.wordsOf({ ...transition, binders: [] }, never),
      },
    ];
  }

  private conjunctsOf(guards: readonly Typed[]): Conjunct[] {
    const conjuncts: Conjunct[] = [];
    for (const guard of guards) {
      const test = this.lowering.cellOf(guard);
      conjuncts.push({ test, text: () => `\`${showTerm(guard.syntax)}\` is false` });
      if (test === this.lowering.builder.false) break;
    }
    return conjuncts;
  }

  /** The places of a buffer that a receive may take its message from, each with what must be true of that. */
  private positionsIn(channel: Channel, sync: Send | Receive): [position: number, Conjunct[]][] {
    const { lowering } = this;
    const { builder } = lowering;
    if (!channel.buffer || "items" in sync) return [[0, []]];
    const { capacity } = channel.buffer;
    const { isUnordered } = sync.channel.declaration;
    const messages = Array.from({ length: isUnordered ? capacity : 1 }, (_, i) =>
      messageAt(lowering, channel, i),
    );
    // A binder over this channel has chosen the place already.
    const whole =
      sync.received.length === 1 && sync.patterns.length === 1
        ? lowering.cellsOf(sync.patterns[0].right)
        : [];
    const [cell] = whole;
    const index = cell?.kind === "place" && cell.index.kind === "constant" ? cell.index.value : -1;
    if (index >= 0 && messageAt(lowering, channel, index).every((each, i) => each === whole[i]))
      return index < messages.length ? [[index, []]] : [];
    return messages.map((cells, position) => {
      this.bindReceived(sync, cells);
      const patterns = sync.patterns.map((each) => ({
        test: lowering.cellOf(each),
        text: () => `the message does not match \`${showTerm(each.syntax)}\``,
      }));
      const isFirst = {
        test: builder.not(builder.equal(cells, messages.at(position - 1) as Place[])),
        text: () => "the message before is the same",
      };
      return [position, position > 0 ? [isFirst, ...patterns] : patterns];
    });
  }

  /** A receiver looks at the message of a rendezvous only where it `isOffered`: where its binding and its channel are the right ones. */
  private bodyOf(
    transition: CheckedTransition,
    guard: Expression,
    channel: Channel | undefined,
    position: number,
    isOffered: Expression,
  ): Body {
    const { lowering } = this;
    const { builder, bound } = lowering;
    const { binders, sync } = transition;
    const newTemporary = this.temporaries.supply(sync !== undefined && "received" in sync);
    const effects = new Effects(lowering, newTemporary);
    const received =
      channel && sync && "received" in sync ? this.receipt(channel, sync, newTemporary) : undefined;

    // The step may change the channel that a binder has read.
    const before = binders.map(({ binding }) => bound.get(binding) as Expression[]);
    const bindings: Assignment[] = [];
    const keep = (value: Expression): Expression =>
      value.kind === "constant"
        ? value
        : bindings[
            bindings.push({
              target: builder.pool.place(newTemporary(builder.rangeOf(value))),
              value,
            }) - 1
          ].target;
    binders.forEach(({ binding }, i) => bound.set(binding, before[i].map(keep)));
    let lowered: Sync | undefined;
    if (channel && sync && "items" in sync) {
      lowered = {
        kind: "send",
        channel,
        values: sync.items.flatMap((each) => lowering.cellsOf(each)),
      };
      if (sync.channel.declaration.isUnordered) effects.sortLast(channel);
    } else if (channel && sync && "received" in sync) {
      const targets =
        received?.targets ??
        sync.stores.flatMap(({ target }) =>
          placesAt(lowering, dataOf(lowering, target), target.type),
        );
      lowered = {
        kind: "receive",
        channel,
        targets,
        ...(position > 0 && { position }),
        ...(received?.accepts && { accepts: builder.and(isOffered, received.accepts) }),
      };
      if (received) effects.run(sync.stores);
    }
    if (channel || !sync) effects.run(transition.effects);
    binders.forEach(({ binding }, i) => bound.set(binding, before[i]));

    const body = {
      guard,
      sync: lowered,
      effects: withoutNeedlessTemporaries(builder, effects.assignments),
      ...this.figuresOf(transition),
    };
    const used = bindings.length > 0 ? partsOf(expressionsOf(body)) : undefined;
    const whole = used
      ? { ...body, bindings: bindings.filter(({ target }) => used.has(target)) }
      : body;
    if (effects.conditional.size > 0) this.conditional.set(whole, effects.conditional);
    return whole;
  }

  /** Temporaries for a message; or nothing, if each item can go straight to its variable. */
  private receipt(
    channel: Channel,
    receive: Receive,
    newTemporary: (range: Range) => Variable,
  ): { targets: Place[]; accepts?: Expression } | undefined {
    const { lowering } = this;
    const { builder } = lowering;
    const { received, patterns, stores } = receive;
    if (
      patterns.length === 0 &&
      stores.every(({ value }) => value.kind === "bound" && isScalar(value.type))
    )
      return undefined;
    const targets = received
      .flatMap(({ type }) => cellTypesOf(type))
      .map(({ range }) => builder.pool.place(newTemporary(range)));
    this.bindReceived(receive, targets);
    const isTested = !channel.buffer && patterns.length > 0;
    return {
      targets,
      accepts: isTested
        ? builder.connect(
            "&&",
            patterns.map((each) => lowering.cellOf(each)),
          )
        : undefined,
    };
  }

  private bindReceived({ received }: Receive, cells: readonly Expression[]): void {
    divided(
      cells,
      received.map(({ type }) => type),
    ).forEach((own, i) => this.lowering.bound.set(received[i], own));
  }

  private figuresOf({
    cost,
    time,
    syntax,
  }: CheckedTransition): Pick<Body, "cost" | "time" | "line"> {
    return { cost, time, line: lineAt(syntax.start) };
  }

  private wordsOf(
    { syntax, binders }: CheckedTransition,
    conjuncts: readonly Conjunct[],
  ): Pick<Body, "written" | "arguments" | "failures"> {
    const { builder } = this.lowering;
    const written = this.written.get(syntax) ?? writtenOf(syntax);
    this.written.set(syntax, written);
    const failures = conjuncts.flatMap(({ test, text, isOfBinders }): Failure[] =>
      test === builder.true
        ? []
        : [{ test: builder.not(test), text: text(), arguments: [], isOfBinders }],
    );
    return {
      written,
      arguments: argumentsOf(
        this.lowering,
        binders.map(({ binding }) => binding),
      ),
      failures,
    };
  }
}

/** Whether it reads as it was written. */
function isOfNumbers(body: Body): boolean {
  const isOwn = (part: Expression): boolean =>
    part.kind === "place"
      ? !part.variable.declared && part.variable.role !== "temporary"
      : part.kind !== "conditional" && part.kind !== "checked";
  const isPlain = (part: Expression): boolean => isOwn(part) && operandsOf(part).every(isPlain);
  return expressionsOf(body).every(isPlain);
}
