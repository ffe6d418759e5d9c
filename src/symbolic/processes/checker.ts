import type { Claim } from "../../automata/claim.js";
import { claimUnlessTooLarge } from "../../automata/claim-source.js";
import type { Path } from "../../graphs/path.js";
import type {
  Answer,
  Checker,
  Compilation,
  CompileRequest,
  CountOptions,
  Counts,
  EngineOptions,
  EngineSets,
  LinearAnswer,
  RawRun,
} from "../../interfaces/engine.js";
import {
  finalStatesOf,
  hasModalities,
  testsMadeBy,
  type Assumptions,
  type CtlQuestion,
  type LinearProperty,
} from "../../interfaces/question.js";
import {
  searchedSystemOf,
  withRealRun,
  withRealValues,
  type SearchedSystem,
} from "../../interfaces/real-values.js";
import type { RunFinder } from "../../logic/vacuity/ltl-vacuity.js";
import { isToTransitions } from "../../model/fairness.js";
import type { System } from "../../model/system.js";
import { InputError } from "../../text/input-error.js";
import type { Pausing } from "../../util/pausing.js";
import type { Bdd } from "../bdd/node-table.js";
import { runFinderOf } from "../search/run-finder.js";
import { SymbolicSets } from "../search/state-sets.js";
import { Supervisor } from "../search/supervisor.js";
import { countsOf, factsOf, type Tally } from "../search/tally.js";
import { acceptedRun } from "./accepted-run.js";
import { analysisOf, MOST_BITS } from "./analysis.js";
import { compileProcesses } from "./compilation.js";
import { tallyOf } from "./count.js";
import { bitCountOf, Domains, MissingValues } from "./domains.js";
import { Exploration } from "./exploration.js";
import { fairGraphOf } from "./fair-space.js";

import { runToBadState } from "./safety.js";

type Findings<More> = Pick<Answer, "run"> & More;

interface Latest {
  readonly key: string;
  readonly domains: Domains;
  readonly exploration: Exploration;
}

/** Answers the questions about one system of processes. */
export class ProcessChecker implements Checker {
  readonly name: string = "symbolic";
  private readonly supervisor = new Supervisor();
  /** Of the latest question. The next may share it, if that resets the same variables. */
  private latest: Latest | undefined;

  constructor(private readonly system: System) {}

  findViolation(property: LinearProperty, options: EngineOptions): Promise<LinearAnswer> {
    const runFinder = (exploration: Exploration, assumptions: Assumptions) => (): RunFinder =>
      this.runFinder(exploration, assumptions, options);
    return this.answer(property, options, function* (exploration): Pausing<
      Findings<Pick<LinearAnswer, "runFinder">>
    > {
      if ("safety" in property)
        return { run: yield* runToBadState(exploration, property.safety, options.shortest) };
      const run = yield* acceptedRun(
        yield* exploration.allSteps(isToTransitions(property.assumptions.processes)),
        property,
        {
          ...options,
          final: finalStatesOf(property),
        },
      );
      return { run, runFinder: runFinder(exploration, property.assumptions) };
    });
  }

  stateSets(
    question: CtlQuestion,
    options: EngineOptions,
  ): Promise<Answer & { sets?: EngineSets }> {
    const { supervisor } = this;
    return this.answer(question, options, function* (exploration): Pausing<
      Findings<{ sets?: EngineSets }>
    > {
      const run = yield* runToBadState(exploration, {});
      if (run) return { run };
      const within = yield* fairGraphOf(
        yield* exploration.allSteps(
          hasModalities(question) || isToTransitions(question.assumptions.processes),
        ),
        question.assumptions,
      );
      const sets: EngineSets<Bdd, Bdd> = Object.assign(new SymbolicSets(within), {
        *runOf(path: Path<Bdd>): Pausing<RawRun> {
          return yield* withRealValues(exploration.system, yield* within.graph.runOf(path));
        },
        perform: <Result>(work: Pausing<Result>) => supervisor.run(work, options),
      });
      return { sets };
    });
  }

  async count(options: CountOptions): Promise<Counts> {
    let tally: Tally = {};
    const { facts, cutShort, run } = await this.answer(undefined, options, function* (exploration) {
      tally = yield* tallyOf(yield* exploration.wholeSpace());
      return { run: tally.faults ? yield* runToBadState(exploration, {}) : undefined };
    });

    const bits = bitCountOf(this.latest?.exploration.system.domains ?? []);
    return {
      ...countsOf(tally, facts),
      cutShort,
      firstFaulty: run?.nodes.at(-1),
      bytesPerState: Math.ceil(bits / 8),
    };
  }

  compile(request: CompileRequest, options: EngineOptions): Promise<Compilation> {
    const { supervisor } = this;
    return this.answer<Compilation>(
      undefined,
      { ...options, deadVariables: false },
      (exploration) => compileProcesses(exploration, request, supervisor),
    );
  }

  private async answer<More>(
    property: LinearProperty | CtlQuestion | undefined,
    options: EngineOptions,
    work: (exploration: Exploration) => Pausing<Findings<More>>,
  ): Promise<Answer & Partial<More>> {
    const searched = searchedSystemOf(this.system, testsMadeBy(this.system, property), options);
    const { result, cutShort } = await this.supervisor.run(this.withCodes(searched, work), options);
    const facts = {
      ...factsOf(this.latest?.exploration.count ?? 0n),
      deadVariablesReset: searched.resetsDeadVariables || undefined,
    };
    const answer = { facts, cutShort, ...result } as Answer & Partial<More>;
    return answer.run && !options.skipsTrace
      ? (withRealRun(searched, answer, options) as Promise<Answer & Partial<More>>)
      : answer;
  }

  /** Does the work, and again with more codes for as long as it meets values that have none. */
  private *withCodes<Result>(
    system: SearchedSystem,
    work: (exploration: Exploration) => Pausing<Result>,
  ): Pausing<Result> {
    const key = keyOf(system);
    const start = (domains: Domains): Latest => ({
      key,
      domains,
      exploration: new Exploration(analysisOf(system, domains.current), this.supervisor),
    });
    if (this.latest?.key !== key) this.latest = start(new Domains(system, MOST_BITS / 2));
    for (;;) {
      const { domains, exploration }: Latest = this.latest;
      exploration.releaseResults();
      try {
        return yield* work(exploration);
      } catch (error) {
        const isTooDeep = error instanceof RangeError && error.message.includes("call stack");
        if (!isTooDeep && !(error instanceof MissingValues)) throw error;
        // What follows may fail, and the next question must not find this half changed.
        this.latest = undefined;
        if (isTooDeep)
          throw new InputError([
            { message: "the model has more variables than the symbolic engine has stack for" },
          ]);
        domains.widen(error as MissingValues);
        this.latest = start(domains);
      }
    }
  }

  private runFinder(
    exploration: Exploration,
    assumptions: Assumptions,
    options: EngineOptions,
  ): RunFinder {
    function* search(claim: Claim): Pausing<{ run?: RawRun }> {
      exploration.releaseResults();
      return {
        run: yield* acceptedRun(
          yield* exploration.allSteps(isToTransitions(assumptions.processes)),
          { claim, assumptions },
          {},
        ),
      };
    }
    return runFinderOf(async (formula) => {
      const claim = await claimUnlessTooLarge(formula, options.signal);
      return claim && (await this.supervisor.run(search(claim), options)).result;
    });
  }
}

/** The same for systems whose actions do the same. */
function keyOf({ actions }: SearchedSystem): string {
  return JSON.stringify(
    actions.map(({ transitions, updates }) => [
      transitions.map(({ id }) => id),
      updates.map(({ target, value }) => [target.id, value.id]),
    ]),
  );
}
