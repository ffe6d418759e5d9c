import type { CompiledModel } from "../api/load-model.js";
import { claimUnlessStopped, type Claim } from "../automata/claim.js";
import type { Assumptions } from "../interfaces/question.js";
import { atomsOf, identityOf, subformulasOf, type Atom, type Formula } from "../logic/formula.js";
import { TooLarge } from "../logic/labels.js";
import type { Lasso } from "../logic/lasso.js";
import { expressionOfAtom } from "../logic/state-formula.js";
import { compileObserver, Observer } from "./compiler/observer.js";
import { LocalSearch } from "./job/local-search.js";
import type { SearchOptions } from "./job/supervisor.js";
import { fairnessOf, FairProduct, type Fairness } from "./product/fair-product.js";
import { Monitor, monitorOf } from "./product/monitor.js";
import { Product } from "./product/product.js";
import { AmpleSets } from "./reduction/ample-sets.js";
import type { ReductionPlan } from "./reduction/plan.js";
import { CycleSearch } from "./search/cycle-search.js";
import { FairCycleSearch } from "./search/fair-cycles.js";
import type { Path } from "./search/graphs.js";
import { NestedDfs } from "./search/nested-dfs.js";
import { ReducedSpace } from "./search/reduced-space.js";
import { RememberedSpace } from "./search/remembered-space.js";
import { StoredSpace } from "./search/stored-space.js";
import { Memory } from "./store/memory.js";

/** The values of the atoms along a run. */
export interface Word extends Lasso {
  readonly isTrueAt: (atom: Atom, position: number) => boolean;
}

export interface Searching {
  readonly assumptions: Assumptions;
  /** That of the original formula. It also serves every formula made of the same literals. */
  readonly plan: ReductionPlan | undefined;
  /** The product states that all searches together may visit. */
  readonly budget: number;
}

/** Checks many variants of one formula on one graph, which is explored as far as they need, and once. */
export class RunFinder {
  private readonly engine: LocalSearch;
  private readonly space: StoredSpace;
  private readonly fairness: Fairness | undefined;
  private readonly atoms: readonly Atom[];
  private readonly atomValues: Observer;
  private readonly hasNext: boolean;
  private spent = 0;

  constructor(
    private readonly compiled: CompiledModel,
    original: Formula,
    private readonly searching: Searching,
    private readonly options: SearchOptions,
  ) {
    const { program } = compiled;
    const { assumptions, plan } = searching;
    const { system, space, store, memory } = (this.engine = new LocalSearch(
      program,
      { deadlock: false, fault: true },
      options.store,
    ));
    this.fairness = fairnessOf(assumptions, program.layout);
    this.hasNext = subformulasOf(original).some(({ kind }) => kind === "X");
    this.atoms = atomsOf(original);
    this.atomValues = new Observer(
      compileObserver(
        this.atoms.map((atom) => [{ guard: expressionOfAtom(atom), to: 0 }]),
        program.layout,
      ),
      system.current,
    );
    const inner =
      plan && !this.hasNext
        ? new ReducedSpace(
            space,
            store,
            memory,
            new AmpleSets(system, plan.dependencies, plan.method),
          )
        : new StoredSpace(space, store);
    // Fairness must know the action behind each successor, which a remembered list does not tell.
    this.space = this.fairness ? inner : new RememberedSpace(space, store, inner);
  }

  get isHalfSpent(): boolean {
    return this.spent > this.searching.budget / 2;
  }

  /** A fair run on which a formula is false. "unknown" is for a limit, or a fault. */
  async violationOf(formula: Formula): Promise<Word | "none" | "unknown"> {
    const { engine, fairness, options } = this;
    const claim =
      this.spent < this.searching.budget && (await claimWithinLimits(formula, options.signal));
    if (!claim) return "unknown";
    const product = new Product(
      this.space,
      new Monitor(monitorOf(claim, this.compiled), engine.system.current),
      engine.memory,
    );
    const share = fairness
      ? new FairCycleSearch(new FairProduct(product, engine.system, fairness))
      : new NestedDfs(product, new Memory());
    const search = new CycleSearch(share, engine.pool);
    const maxStates = Math.min(options.maxStates ?? Infinity, this.searching.budget - this.spent);
    const cutShort = await engine.run(search, { ...options, maxStates });
    this.spent += search.states;
    const { found } = search;
    if (!found) return cutShort ? "unknown" : "none";
    return found.loop === undefined ? "unknown" : this.wordOf(found, found.loop, product);
  }

  /** Repeats of a letter are dropped where the formula cannot count them. */
  private wordOf({ nodes }: Path<number>, start: number, product: Product): Word {
    const { atoms, atomValues } = this;
    const letters: string[] = [];
    let loop = 0;
    nodes.forEach((node, i) => {
      this.space.load(product.pairs.modelState(node));
      let letter = "";
      for (let atom = 0; atom < atoms.length; atom++)
        letter += atomValues.choose(atom) === 1 ? "1" : "0";
      if (i === start) loop = letters.length;
      if (i === start || this.hasNext || letter !== letters.at(-1)) letters.push(letter);
    });
    const positions = new Map(atoms.map((atom, position) => [identityOf(atom), position]));
    return {
      length: letters.length,
      loop,
      isTrueAt: (atom, i) => letters[i][positions.get(identityOf(atom)) ?? 0] === "1",
    };
  }
}

async function claimWithinLimits(
  formula: Formula,
  signal?: AbortSignal,
): Promise<Claim | undefined> {
  try {
    return await claimUnlessStopped({ formula }, signal);
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}
