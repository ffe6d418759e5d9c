import { buildTrace, runPausing } from "../host/within-limits.js";
import type { Reason } from "../interfaces/results.js";
import type { State } from "../model/evaluate.js";
import { mapPausing } from "../util/pausing.js";
import type { Target } from "./job/assemble.js";
import type { Discovery } from "./job/exploration.js";
import { LocalSearch } from "./job/local-search.js";
import type { SearchOptions } from "./job/supervisor.js";
import { FairProduct } from "./product/fair-product.js";
import { idleMonitor, Monitor } from "./product/monitor.js";
import { Product } from "./product/product.js";
import { Shortening } from "./search/shortening/shortening.js";
import { StoredSpace } from "./search/stored-space.js";

/** What shortening may expand unasked, in nodes; fewer if states are wide. */
const BUDGET = 50_000;
const NARROW_WIDTH = 6;

export interface Shortened {
  readonly found: Discovery;
  /** The limit that ended the search for a shorter one. */
  readonly cutShort?: Reason;
}

/** Looks in the unreduced graph for shorter evidence of the same verdict. */
export async function shorten(
  { program, goals, monitor, fairness }: Target,
  found: Discovery,
  /** Whether a finite path that ends so, and whether a lasso, shows that verdict. */
  wanted: { readonly end: (state: State, claimState: number) => boolean; readonly lassos: boolean },
  options: SearchOptions & { readonly shortest?: boolean },
): Promise<Shortened> {
  const engine = new LocalSearch(program, goals);
  const { system, store, memory } = engine;
  const stored = new StoredSpace(engine.space, store);
  const product = new Product(
    stored,
    new Monitor(monitor ?? idleMonitor(program.layout), system.current),
    memory,
  );
  const { result: nodes, cutShort: atStart } = await runPausing(
    mapPausing(found.nodes, (state, i) =>
      memory.withRoom(() =>
        product.pairs.node(store.addAll(state, 1)[0], found.claimStates?.[i] ?? 0),
      ),
    ),
    options,
  );
  if (!nodes) return { found, cutShort: atStart };

  const search = new Shortening(
    {
      graph: product,
      isWanted: (node) =>
        wanted.end(system.unpack(product.stateOf(node)), product.pairs.claimState(node)),
      lassos:
        wanted.lassos &&
        (fairness ? (isAllowed) => new FairProduct(product, system, fairness, isAllowed) : true),
      budget: options.shortest ? Infinity : BUDGET / Math.max(1, system.width / NARROW_WIDTH),
    },
    { ...found, nodes },
  );
  const cutShort = await engine.run(
    search,
    options.shortest ? options : { ...options, maxStates: undefined },
  );
  const best =
    search.best.nodes === nodes
      ? undefined
      : await buildTrace(product.discoveryOf(search.best), options);
  return { found: best?.result ?? found, cutShort: cutShort ?? best?.cutShort };
}
