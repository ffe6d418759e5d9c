// The other checkers, each with the settings that may be its best.

import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { isOnPath, type Measurement } from "./measure.js";
import type { Instance } from "./sets.js";

export interface Answer {
  readonly states: number;
  readonly holds?: boolean;
}

/** How one peer checks one instance, in a scratch folder. */
export interface Entry {
  /** Commands that compile the model; their time is not counted. */
  readonly compile: readonly (readonly string[])[];
  /** Settings to try, the most promising first; the fastest counts. */
  readonly runs: readonly (readonly string[])[];
  readonly answer: (run: Measurement) => Answer | undefined;
  /** States that its model has and ours has not. */
  readonly extraStates?: number;
}

export interface Peer {
  readonly name: string;
  readonly isInstalled: boolean;
  /** `tableBits` sizes a hash table that fits the instance. It may use up to so many threads. */
  readonly enter: (
    instance: Instance,
    folder: string,
    tableBits: number,
    threads: number,
  ) => Entry | undefined;
}

function answerFrom(text: string, states: RegExp, holds?: boolean): Answer | undefined {
  const found = states.exec(text);
  return found ? { states: Number(found[1]), holds } : undefined;
}

const ltsmin: Peer = {
  name: "LTSmin",
  isInstalled: isOnPath("dve2lts-mc") && isOnPath("divine"),
  enter({ file, isLtl }, folder, tableBits, mostThreads) {
    copyFileSync(file, join(folder, "model.dve"));
    // Its `--por` fails on a model with a property process.
    const runs = [...new Set([mostThreads, 1])].flatMap((threads) =>
      ["table", "tree"].map((store) => [
        ...["dve2lts-mc", `--threads=${threads}`, `-s${tableBits}`, `--state=${store}`],
        ...(isLtl ? [`--strategy=${threads > 1 ? "cndfs" : "ndfs"}`] : []),
        "model.dve2C",
      ]),
    );
    return {
      compile: [["divine", "compile", "--ltsmin", "model.dve"]],
      runs,
      // With a full table it fails, and still prints a count.
      answer: ({ exit, stderr }) =>
        exit === 0 || exit === 1
          ? answerFrom(stderr, /Explored (\d+) states/, isLtl ? exit === 0 : undefined)
          : undefined,
    };
  },
};

const spin: Peer = {
  name: "SPIN",
  isInstalled: isOnPath("spin") && isOnPath("gcc"),
  enter({ name, twin }, folder, tableBits) {
    if (!twin) return undefined;
    copyFileSync(twin, join(folder, "model.pml"));
    const flags = "-O2 -DSAFETY -DNOREDUCE -DNOFAIR -DNOBOUNDCHECK -DBFS -DMEMLIM=16000".split(" ");
    return {
      compile: [
        ["spin", "-o1", "-o2", "-o3", "-a", "model.pml"],
        ["gcc", ...flags, "-w", "-o", "pan", "pan.c"],
      ],
      runs: [["./pan", "-E", "-n", "-c0", `-w${tableBits}`]],
      answer: ({ stdout }) => answerFrom(stdout, /(\S+) states, stored/),
      // That twin takes ten steps to set up its array and start its processes.
      extraStates: name === "fischer.6" ? 10 : 0,
    };
  },
};

const divine: Peer = {
  name: "DiVinE",
  isInstalled: isOnPath("divine"),
  enter({ file, isLtl }, folder, _, threads) {
    copyFileSync(file, join(folder, "model.dve"));
    return {
      compile: [],
      runs: [
        [
          "divine",
          ...(isLtl ? ["owcty", "-n"] : ["metrics"]),
          "-w",
          `${threads}`,
          "-r",
          "model.dve",
        ],
      ],
      answer: ({ stdout }) =>
        answerFrom(stdout, /States-Visited: (\d+)/, isLtl ? /Holds: Yes/.test(stdout) : undefined),
    };
  },
};

export const PEERS: readonly Peer[] = [ltsmin, spin, divine];
