// The values that binders go through. A type has each of its values, and a set each value that it
// could hold. A channel has each of its places, whatever is there.

import type { Expression } from "../../../model/expression.js";
import type { Argument } from "../../../model/system.js";
import { cellCountOf, valueCountOf, type Type } from "../../../model/types.js";
import { refuse } from "../../../text/diagnostics.js";
import { MAX_BINDINGS } from "../../../text/limits.js";
import { refuseTerm } from "../checking/checker.js";
import type { Binder, Binding } from "../checking/tree.js";
import { cellsOfChosen, channelsOf, lengthOf, messageAt } from "./alternatives.js";
import type { Lowering } from "./context.js";

export interface Member {
  readonly cells: readonly Expression[];
  /** Whether the binder goes through it. */
  readonly isThere: Expression;
}

/** Puts the messages of an ordered channel into ascending order. They are read only if `isNeeded`. */
export type Sorter = (
  messages: readonly (readonly Expression[])[],
  length: Expression,
  isNeeded: Expression,
) => (readonly Expression[])[];

/** Binds the names to each combination in turn, and calls `visit` with the test that it is one. */
export function forEachBinding(
  lowering: Lowering,
  binders: readonly Binder[],
  visit: (isThere: Expression) => void,
  sort?: Sorter,
): void {
  const { builder, bound, work } = lowering;
  if (binders.length === 0) return visit(builder.true);
  const { name } = binders[0].binding;
  const refuseCount = (): never =>
    refuse(
      { ...name, until: binders[binders.length - 1].binding.name },
      `these binders have more than ${MAX_BINDINGS} combinations of values`,
    );
  const ofTypes = binders.filter(({ domain }) => domain.kind === "type");
  if (
    ofTypes.reduce((product, { binding }) => product * valueCountOf(binding.type), 1) > MAX_BINDINGS
  )
    refuseCount();
  let count = 0;
  function extend(position: number, isThere: Expression): void {
    const binder = binders.at(position);
    if (!binder) return ++count > MAX_BINDINGS ? refuseCount() : visit(isThere);
    const members = membersOf(
      lowering,
      binder,
      refuseCount,
      sort && ((messages, length) => sort(messages, length, isThere)),
    );
    work.rounds(members, name, (member) => {
      const areThere =
        isThere === builder.true ? member.isThere : builder.and(isThere, member.isThere);
      bound.set(binder.binding, member.cells);
      if (areThere !== builder.false) extend(position + 1, areThere);
    });
  }
  work.within(name, () => extend(0, builder.true));
}

/** The values that some names have now. */
export function argumentsOf({ bound }: Lowering, bindings: readonly Binding[]): Argument[] {
  return bindings.map((each) => ({
    name: each.name.text,
    type: each.type,
    cells: bound.get(each) as Expression[],
  }));
}

function membersOf(
  lowering: Lowering,
  { binding, domain }: Binder,
  refuseCount: () => never,
  sort?: (messages: Parameters<Sorter>[0], length: Expression) => ReturnType<Sorter>,
): Member[] {
  const { builder } = lowering;
  const constants = (
    type: Type,
    isThere: (i: number) => Expression = () => builder.true,
  ): Member[] => builder.valuesOf(type).map((cells, i) => ({ cells, isThere: isThere(i) }));
  switch (domain.kind) {
    case "type":
      return constants(binding.type);
    case "set": {
      const bits = lowering.cellsOf(domain.set);
      return constants(binding.type, (i) => bits[i]);
    }
    case "range": {
      const [min, max] = [domain.first, domain.last].map((end) => {
        const cell = lowering.cellOf(end);
        return cell.kind === "constant"
          ? cell.value
          : refuseTerm(
              end.syntax,
              "the ends of a binder's range must be constant; take the whole range, and test the value",
            );
      });
      if (max - min >= MAX_BINDINGS) refuseCount();
      return min > max ? [] : constants({ kind: "number", range: { min, max } });
    }
    case "channel": {
      const { capacity, isUnordered } = domain.channel.declaration;
      const channels = channelsOf(lowering, domain.channel);
      const length = lengthOf(lowering, channels);
      const width = cellCountOf(binding.type);
      const isSorted = isUnordered || sort !== undefined;
      lowering.work.add(capacity * width * (isUnordered ? 1 : capacity), binding.name);
      const stored = Array.from({ length: capacity }, (_, i) =>
        cellsOfChosen(lowering, channels, width, (each) => messageAt(lowering, each, i)),
      );
      const messages = sort && !isUnordered ? sort(stored, length) : stored;
      return messages.map((cells, i) => {
        const rivals = messages.slice(isSorted ? Math.max(0, i - 1) : 0, i);
        const isFirst = rivals.map((other) => builder.not(builder.equal(cells, other)));
        return {
          cells,
          isThere: builder.and(
            builder.pool.binary(">", length, builder.pool.constant(i)),
            ...isFirst,
          ),
        };
      });
    }
  }
}
