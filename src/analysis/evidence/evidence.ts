import type { State } from "../../system/evaluate.js";
import { unpack } from "../../system/layout.js";
import type { Discovery } from "../engine/exploration.js";
import type { Finding } from "./findings.js";
import type { Target } from "../engine/job.js";
import type { CompiledModel } from "../model.js";
import { shorten } from "./shorten.js";
import type { SearchOptions } from "../engine/supervisor.js";
import { replay, type Run } from "./trace.js";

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

/** Shortens what a search has found, and replays it. `shortest` is the answer to that option. */
export async function evidenceFor(
  { model, program }: CompiledModel,
  target: Target,
  { found, isShortest, findingAt }: Lead,
  options: EvidenceOptions,
): Promise<{ run: Run; finding: Finding; shortest?: boolean }> {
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
  const { nodes, loop, steps } = best.found;
  const run = replay(
    model,
    { nodes: nodes.map(stateOf), loop },
    steps?.map((id) => program.actions[id]?.transitions),
  );
  return {
    run,
    finding: findingOf(best.found),
    shortest: options.shortest ? !best.cutShort : undefined,
  };
}
