import type { CompiledModel } from "../api/load-model.js";
import { unpack } from "../explicit/compiler/layout.js";
import type { Target } from "../explicit/job/assemble.js";
import type { Discovery } from "../explicit/job/exploration.js";
import type { SearchOptions } from "../explicit/job/supervisor.js";
import { shorten } from "../explicit/shorten.js";
import type { Trace } from "../interfaces/results.js";
import type { Atom } from "../logic/formula.js";
import type { State } from "../model/evaluate.js";
import type { Expression } from "../model/expression.js";
import { mapPausing, type Pausing } from "../util/pausing.js";
import { confirmed, faultInProperty, faultInStep, type Finding } from "./findings.js";
import { confirmRun, traceOf, type Run } from "./trace.js";

export interface EvidenceOptions extends SearchOptions {
  /** Find a shortest trace, however long that takes. By default a trace is shortened within a budget. */
  readonly shortest?: boolean;
  /** Describe the automaton of each property in its result, if it is small. */
  readonly showAutomaton?: boolean;
  /** For a formula that holds, find the atoms that do not matter. */
  readonly vacuity?: boolean;
}

export interface Lead {
  readonly found: Discovery;
  /** Whether the search that found it leaves nothing to shorten. */
  readonly isShortest: boolean;
  /** What is wrong where a finite path ends. */
  readonly findingAt: (state: State, claimState: number) => Finding;
}

/** Shortens what a search has found. `shortest` is the answer to that option. */
export async function evidenceFor(
  { model, program }: CompiledModel,
  target: Target,
  { found, isShortest, findingAt }: Lead,
  options: EvidenceOptions,
): Promise<{ found: Discovery; finding: Finding; shortest?: boolean }> {
  const stateOf = (packed: Int32Array): State => unpack(model, program.layout, packed);
  const findingOf = ({ nodes, claimStates, loop }: Discovery): Finding =>
    loop === undefined
      ? findingAt(stateOf(nodes[nodes.length - 1]), claimStates?.at(-1) ?? 0)
      : { verdict: "violated" };

  const { verdict } = findingOf(found);
  const wanted = {
    end: (state: State, claimState: number): boolean =>
      findingAt(state, claimState).verdict === verdict,
    lassos: verdict === "violated" && target.monitor !== undefined,
  };
  const best = isShortest
    ? { found, cutShort: undefined }
    : await shorten(target, found, wanted, options);
  return {
    found: best.found,
    finding: findingOf(best.found),
    shortest: options.shortest ? !best.cutShort : undefined,
  };
}

/** What a search has found, replayed on the interpreter. */
export function* runOf(
  { model, program }: CompiledModel,
  { nodes, loop, steps }: Discovery,
): Pausing<Run> {
  return yield* confirmRun(
    model,
    { nodes: yield* mapPausing(nodes, (node) => unpack(model, program.layout, node)), loop },
    steps?.map((id) => program.actions[id]?.transitions),
  );
}

/** The trace of a search that stops only at a fault, in a step or else in one of the `tests`. */
export function* traceToFault(
  compiled: CompiledModel,
  found: Discovery,
  tests: readonly Expression[],
  atoms?: readonly Atom[],
): Pausing<Finding & { trace: Trace }> {
  const run = yield* runOf(compiled, found);
  const last = run.nodes[run.nodes.length - 1];
  const finding = confirmed(faultInStep(compiled.model, last) ?? faultInProperty(tests, last));
  return { ...finding, trace: yield* traceOf(compiled.model, run, atoms) };
}
