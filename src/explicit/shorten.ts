import { buildTrace, runPausing } from "../host/within-limits.js";
import type { EngineOptions } from "../interfaces/engine.js";
import type { LinearProperty } from "../interfaces/question.js";
import { mapPausing } from "../util/pausing.js";
import { LocalSearch } from "./job/local-search.js";
import { isFaultAt, type Target } from "./job/target.js";
import type { Discovery } from "./product/discovery.js";
import { FairProduct } from "./product/fair-product.js";
import { idleMonitor } from "./product/monitor.js";
import { Shortening } from "./search/shortening/shortening.js";

/** What shortening may expand unasked, in nodes; fewer if states are wide. */
const BUDGET = 50_000;
const NARROW_WIDTH = 6;

/** Looks in the unreduced graph for a shorter way to the same: a fault, or a violation. */
export async function shorten(
  target: Target,
  property: LinearProperty,
  found: Discovery,
  options: EngineOptions,
): Promise<Discovery> {
  const { program, monitor, fairness } = target;
  const local = new LocalSearch({ ...target, store: "fast" });
  const { system, store, memory } = local;
  const product = local.productWith(monitor ?? idleMonitor(program.layout));
  const { result: nodes } = await runPausing(
    mapPausing(found.nodes, (state, i) =>
      memory.withRoom(() =>
        product.pairs.node(store.addAll(state, 1)[0], found.claimStates?.[i] ?? 0),
      ),
    ),
    options,
  );
  if (!nodes) return { ...found, isShortened: false };

  const isFault = (goal: number): boolean =>
    isFaultAt(
      target,
      property,
      system.unpack(product.stateOf(goal)),
      product.pairs.claimState(goal),
    );
  const seeksFault = found.loop === undefined && isFault(nodes[nodes.length - 1]);
  const search = new Shortening(
    {
      graph: product,
      isWanted: (goal) => isFault(goal) === seeksFault,
      lassos:
        !seeksFault &&
        monitor !== undefined &&
        (fairness ? (isAllowed) => new FairProduct(product, system, fairness, isAllowed) : true),
      budget: options.shortest ? Infinity : BUDGET / Math.max(1, system.width / NARROW_WIDTH),
    },
    { ...found, nodes },
  );
  const cutShort = await local.run(
    search,
    options.shortest ? options : { ...options, maxStates: undefined },
  );
  const best =
    search.best.nodes === nodes
      ? undefined
      : await buildTrace(product.discoveryOf(search.best), options);
  return { ...(best?.result ?? found), isShortened: !cutShort && !best?.cutShort };
}
