// The FSM Intermediate Format of Clarke, Bose, Browne and Grumberg (1987).

import { cubesOf, type MooreMachine } from "../model/moore-machine.js";

/** Each state has a line with its outputs, and then one for each cube of inputs, with where that leads. */
export function fifLines(
  { name, inputs, outputs, states }: MooreMachine,
  cubeCount: number,
): string[] {
  const activeHigh = (names: readonly string[]): string =>
    names.map((each) => `${each}.H`).join(", ");
  return [
    `NAME = ${name};`,
    `STATES = ${states.length};`,
    `CUBES = ${cubeCount};`,
    `INPUTS = ${activeHigh(inputs)};`,
    `MOORE-OUTPUTS = ${activeHigh(outputs)};`,
    ...states.flatMap((state, number) => [
      `${`#${number}`.padEnd(7)} ${state.outputs}`,
      ...[...cubesOf(state.next)].map(({ values, to }) => {
        const cube = inputs
          .map((_, input) => (values.has(input) ? Number(values.get(input)) : "X"))
          .join("");
        return `${cube.padEnd(7)} ${to}`;
      }),
    ]),
    "#END",
  ];
}
