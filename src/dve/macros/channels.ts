// DiVinE's channel macros. Each declares two rendezvous channels, and a process between them.

import { TYPE_RANGES } from "../model.js";
import { computed, numberArgument } from "./builtins.js";
import type { Call, Expander, Macro } from "./expander.js";
import { append, madeUp, partOf, stringOf, type Piece, type Text } from "./text.js";
import { withoutComments } from "../comments.js";

/** Writes the body of the process for the channel `c`. */
type Medium = (c: string, size: (least: number) => number) => string;

function holdingOne(
  c: string,
  loss?: string,
  variables: string = "v",
  delivery: string = "",
): string {
  const moves = [
    `ready -> tr { sync ${c}_in?v; }`,
    ...(loss === undefined ? [] : [`tr -> ready {${loss}}`]),
    `tr -> ready { sync ${c}_out!v; ${delivery}}`,
  ];
  return `byte ${variables};\nstate ready, tr;\ninit ready;\ntrans\n ${moves.join(",\n ")};`;
}

function queueing(c: string, size: number): string {
  const shifts = Array.from(
    { length: size },
    (_, i) => `buf[${i}] = ${i + 1 < size ? `buf[${i + 1}]` : 0}`,
  );
  return `byte buf[${size}];\nbyte buf_act = 0;\nstate q;\ninit q;\ntrans
 q -> q { guard not(buf_act == ${size}); sync ${c}_in?buf[buf_act]; effect buf_act = buf_act+1; },
 q -> q { guard not(buf_act == 0); sync ${c}_out!buf[0]; effect ${shifts.join(", ")}, buf_act = buf_act -1; };`;
}

const MEDIA: Readonly<Record<string, Medium>> = {
  buffer_channel: (c, size) => queueing(c, size(1)),
  async_channel: (c) => holdingOne(c),
  loosy_channel: (c) => holdingOne(c, ""),
  bounded_loosy_channel: (c, size) =>
    holdingOne(
      c,
      ` guard lost < ${size(0)}; effect lost = lost+1; `,
      "v, lost = 0",
      "effect lost = 0; ",
    ),
};

export class MacroChannels {
  /** By name, the number of values in each, as DVE. */
  readonly lengths = new Map<string, string>();
  private readonly processes: Piece[] = [];

  get macros(): [string, Macro][] {
    return Object.entries(MEDIA).map(([name, medium]) => [
      name,
      computed(([c], call, expander) => this.declare(c.trim(), medium, call, expander)),
    ]);
  }

  /** Turns `c!` into `c_in!` and `c?` into `c_out?`, and puts the processes before `system`. */
  complete(text: Text): Text {
    if (this.lengths.size === 0) return text;
    const insertions: { offset: number; pieces: (at: number) => Text }[] = [];

    const direction = /\s*(\?|!(?!=))/y;
    const whole = withoutComments(stringOf(text));
    let isPlaced = false;
    for (const { 0: word, index } of whole.matchAll(/\w+/g)) {
      if (word === "system" && !isPlaced) {
        insertions.push({ offset: index, pieces: () => this.processes });
        isPlaced = true;
      }
      const offset = (direction.lastIndex = index + word.length);
      const sign = this.lengths.has(word) && direction.exec(whole)?.[1];
      if (sign)
        insertions.push({ offset, pieces: (at) => [madeUp(sign === "!" ? "_in" : "_out", at)] });
    }

    const result: Piece[] = [];
    let [start, next] = [0, 0];
    for (const piece of text) {
      let done = 0;
      for (; insertions[next]?.offset < start + piece.text.length; next++) {
        const { offset, pieces } = insertions[next];
        append(result, partOf(piece, done, (done = offset - start)));
        for (const each of pieces(partOf(piece, done, done).at)) append(result, each);
      }
      append(result, partOf(piece, done));
      start += piece.text.length;
    }
    return result;
  }

  private declare(c: string, medium: Medium, call: Call, expander: Expander): string {
    if (!/^[A-Za-z_]\w*$/.test(c))
      expander.refuse(call, `"${call.name}" needs the name of a channel`);
    const size = (least: number): number => {
      const value = call.args.length > 1 ? numberArgument(call, 1, expander) : -1;
      if (value >= least && value <= TYPE_RANGES.byte.max) return value;
      return expander.refuse(
        call,
        `"${call.name}" needs a number of ${least}..${TYPE_RANGES.byte.max} after the name`,
      );
    };
    const process = madeUp(`process channel_${c} {\n${medium(c, size)}\n}\n\n`, call.at);
    expander.countAsOutput(process);
    this.lengths.set(c, `channel_${c}${medium === MEDIA.buffer_channel ? "->buf_act" : ".tr"}`);
    this.processes.push(process);
    return `channel \`${c}_in, ${c}_out';`;
  }
}
