import type { Bit, Field } from "../../../interfaces/boolean-model.js";
import { bitsFor } from "../../../model/intervals.js";
import { labelText } from "../../../model/terms/signal.js";
import type { BddManager } from "../../bdd/manager.js";
import { FALSE, TRUE, type Bdd } from "../../bdd/node-table.js";
import { folding, mapped, type Circuit } from "./circuit.js";
import type { Group } from "./reduction-groups.js";

/**
 * Numbers the values of each group, and puts for each of its old bits a function of that number. The
 * reachable states and their steps stay as they are. The result is in a new manager, in the same order.
 */
export function reencoded(circuit: Circuit, groups: readonly Group[], bdd: BddManager): Circuit {
  const variablesOf = (fields: readonly Field[]): number[] =>
    fields.flatMap((field) => circuit.fields.get(field) as number[]);
  const groupOf = new Map(
    groups.flatMap((group) => variablesOf(group.fields).map((each) => [each, group])),
  );
  const fields = new Map<Field, number[]>();
  const images = new Map<number, Bdd>();
  const moved = new Map<number, number>();
  const [atFirst, afterSteps]: Bdd[][] = [[], []];

  function encode(group: Group): void {
    const field = fieldOf(group, fields.size + 1);
    const variables = Array.from({ length: field.width }, () => bdd.addPair()).reverse();
    fields.set(field, variables);
    for (const next of [0, 1]) {
      const own = variables.map((each) => each + next);
      const codes = group.values.map((_, code) =>
        bdd.cube(own, (each) => ((code >> own.indexOf(each)) & 1) === 1),
      );
      (next ? afterSteps : atFirst).push(bdd.any(codes));
      variablesOf(group.fields).forEach((old, i) =>
        images.set(old + next, bdd.any(codes.filter((_, code) => group.values[code][i]))),
      );
    }
  }

  for (const variable of circuit.bdd.order.filter((each) => each % 2 === 0)) {
    const group = groupOf.get(variable);
    if (!group) moved.set(variable, bdd.addPair());
    else if (!images.has(variable)) encode(group);
  }
  for (const [old, variable] of moved)
    for (const next of [0, 1]) images.set(old + next, bdd.variable(variable + next));
  const replaced = new Map<Bit, Bdd>();
  for (const [field, variables] of circuit.fields) {
    if (!groupOf.has(variables[0]))
      fields.set(
        field,
        variables.map((each) => moved.get(each) as number),
      );
    else
      variables.forEach((each, position) =>
        replaced.set({ field, position }, images.get(each) as Bdd),
      );
  }

  const composed = mapped(
    circuit,
    folding(circuit.bdd, [FALSE, TRUE], (variable, low, high) =>
      bdd.ite(images.get(variable) as Bdd, high, low),
    ),
  );
  const needed = (functions: Bdd[]): Bdd[] => [...new Set(functions)].filter((f) => f !== TRUE);
  return {
    ...composed,
    ...{ bdd, fields, replaced },
    initial: needed([...atFirst, ...composed.initial]),
    parts: needed([...afterSteps, ...composed.parts]),
  };
}

function fieldOf({ fields, values }: Group, number: number): Field {
  function describe(bits: readonly boolean[]): string {
    let start = 0;
    return fields
      .map(({ name, width, values: labels }) => {
        const code = bits
          .slice(start, (start += width))
          .reduceRight((high, bit) => 2n * high + BigInt(bit), 0n);
        return `${name} = ${typeof labels === "bigint" ? labels + code : labelText(labels[Number(code)])}`;
      })
      .join(" & ");
  }
  return {
    name: `group ${number}`,
    isInput: false,
    width: bitsFor(values.length - 1),
    values: values.map(describe),
  };
}
