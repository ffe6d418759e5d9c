import type { Claim } from "../../automata/claim.js";
import { claimUnlessTooLarge } from "../../automata/claim-source.js";
import type { Path } from "../../graphs/path.js";
import { prepare } from "../../host/within-limits.js";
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
  Remarks,
} from "../../interfaces/engine.js";
import { LassoStaysOpen } from "../../interfaces/engine.js";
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
  withRealValues,
  type SearchedSystem,
} from "../../interfaces/real-values.js";
import type { RunFinder } from "../../logic/vacuity/ltl-vacuity.js";
import type { System } from "../../model/system.js";
import type { Pausing } from "../../util/pausing.js";
import type { Bdd } from "../bdd/node-table.js";
import { runFinderOf } from "../search/run-finder.js";
import { SymbolicSets } from "../search/state-sets.js";
import { Supervisor } from "../search/supervisor.js";
import { countsOf, factsOf, type Tally } from "../search/tally.js";
import { acceptedRun } from "./accepted-run.js";
import { analysisOf } from "./analysis.js";
import { compileProcesses } from "./compilation.js";
import { tallyOf } from "./count.js";
import { bitCountOf, Domains, MissingValues } from "./domains.js";
import { earlyRun } from "./early-run.js";
import { Reachability } from "./exploration.js";
import { fairGraphOf } from "./fair-space.js";
import { tellsActionsApart } from "./fairness.js";
import { runToBadState } from "./safety.js";
import { cutShort, exhausted, found, mapFound, type Ending } from "../../interfaces/ending.js";

type Work<Known> = (exploration: Reachability) => Pausing<Ending<RawRun, Known>>;

/** In a model that would take more, counters start with fewer values. */
const BITS_OF_THE_FIRST_GUESS = 1000;

interface Latest {
  readonly key: string;
  readonly domains: Domains;
  readonly exploration: Reachability;
}

/** Answers the questions about one system of processes. */
export class ProcessChecker implements Checker {
  private readonly supervisor = new Supervisor();
  /** Of the latest question. The next may share it, if that resets the same variables. */
  private latest: Latest | undefined;

  constructor(private readonly system: System) {}

  findViolation(property: LinearProperty, options: EngineOptions): Promise<LinearAnswer> {
    const runFinder = (exploration: Reachability, assumptions: Assumptions) => (): RunFinder =>
      this.runFinder(exploration, assumptions, options);
    const { system, supervisor } = this;
    return this.answer<Remarks>(property, options, function* (exploration) {
      if ("safety" in property) {
        const run = yield* runToBadState(exploration, property.safety, options.shortest);
        return run ? found(run) : exhausted({});
      }
      const areSingle = tellsActionsApart(system, property);
      const wishes = { ...supervisor.wishesOf(options), final: finalStatesOf(property) };
      const run =
        (yield* earlyRun(exploration, property, areSingle, wishes)) ??
        (yield* acceptedRun(yield* exploration.allSteps(areSingle), property, wishes));
      return run
        ? found(run)
        : exhausted({ runFinder: runFinder(exploration, property.assumptions) });
    });
  }

  stateSets(question: CtlQuestion, options: EngineOptions): Promise<Answer<EngineSets>> {
    const { supervisor, system } = this;
    return this.answer<EngineSets>(question, options, function* (exploration) {
      const run = yield* runToBadState(exploration, {});
      if (run) return found(run);
      const within = yield* fairGraphOf(
        yield* exploration.allSteps(hasModalities(question) || tellsActionsApart(system, question)),
        question.assumptions,
      );
      const sets: EngineSets<Bdd, Bdd> = Object.assign(new SymbolicSets(within), {
        *runOf(path: Path<Bdd>): Pausing<RawRun> {
          return yield* withRealValues(exploration.system, yield* within.graph.runOf(path));
        },
        perform: <Result>(work: Pausing<Result>) => supervisor.run(work, options),
      });
      return exhausted(sets);
    });
  }

  async count(options: CountOptions): Promise<Counts> {
    let tally: Tally = {};
    const answer = await this.answer(undefined, options, function* (exploration) {
      tally = tallyOf(yield* exploration.wholeSpace());
      const run = tally.faults ? yield* runToBadState(exploration, {}) : undefined;
      return run ? found(run) : exhausted(undefined);
    });

    const bits = bitCountOf(this.latest?.exploration.system.domains ?? []);
    return {
      ...countsOf(tally, answer),
      firstFaulty: answer.kind === "found" ? answer.found.nodes.at(-1) : undefined,
      bytesPerState: Math.ceil(bits / 8),
    };
  }

  compile(request: CompileRequest, options: EngineOptions): Promise<Compilation> {
    const { supervisor } = this;
    return this.answer(undefined, { ...options, deadVariables: false }, (exploration) =>
      compileProcesses(exploration, request, supervisor),
    );
  }

  private async answer<Known>(
    property: LinearProperty | CtlQuestion | undefined,
    options: EngineOptions,
    work: Work<Known>,
  ): Promise<Answer<Known>> {
    const { result: searched, cutShort: early } = await prepare(
      searchedSystemOf(this.system, testsMadeBy(this.system, property), options),
      options,
    );
    if (early) return { ...cutShort(early), facts: factsOf(0n) };
    const ending = await this.supervisor.search(this.withCodes(searched, work), options);
    const exploration = this.latest?.exploration;
    const counting = options.countsSteps && ending.kind !== "cutShort" && exploration?.stepCount();
    const steps = counting ? (await this.supervisor.run(counting, options)).result : undefined;
    const facts = {
      ...factsOf(exploration?.count ?? 0n),
      ...(options.countsSteps && { transitions: Number(steps ?? 0) }),
      deadVariablesReset: searched.resetsDeadVariables || undefined,
    };
    const answer = { ...ending, facts };
    if (options.skipsTrace) return answer;
    const real = await mapFound(answer, (run) => withRealValues(searched, run), options);
    // A shortest lasso that has had to be unrolled may not be a shortest one of the real states.
    if (options.shortest && real.kind === "found" && answer.kind === "found")
      if (real.found.nodes.length > answer.found.nodes.length) throw new LassoStaysOpen();
    return { ...real, facts: answer.facts };
  }

  /** Does the work, and again with more codes for as long as it meets values that have none. */
  private *withCodes<Result>(
    system: SearchedSystem,
    work: (exploration: Reachability) => Pausing<Result>,
  ): Pausing<Result> {
    const key = keyOf(system);
    const start = (domains: Domains): Latest => ({
      key,
      domains,
      exploration: new Reachability(analysisOf(system, domains.current), this.supervisor),
    });
    if (this.latest?.key !== key) this.latest = start(new Domains(system, BITS_OF_THE_FIRST_GUESS));
    for (;;) {
      const { domains, exploration }: Latest = this.latest;
      exploration.releaseResults();
      try {
        return yield* work(exploration);
      } catch (error) {
        if (!(error instanceof MissingValues)) throw error;
        // What follows may fail, and the next question must not find this half changed.
        this.latest = undefined;
        domains.widen(error);
        this.latest = start(domains);
      }
    }
  }

  private runFinder(
    exploration: Reachability,
    assumptions: Assumptions,
    options: EngineOptions,
  ): RunFinder {
    const { system } = this;
    function* search(claim: Claim): Pausing<{ run?: RawRun }> {
      exploration.releaseResults();
      return {
        run: yield* acceptedRun(
          yield* exploration.allSteps(tellsActionsApart(system, { claim, assumptions })),
          { claim, assumptions },
          { skipsTrace: true },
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
