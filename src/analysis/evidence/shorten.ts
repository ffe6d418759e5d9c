import { ExpressionPool } from "../../dve/expression.js";
import { Slice } from "../../search/search.js";
import { Shortening } from "../../search/shortening.js";
import { StoredSpace } from "../../search/stored-space.js";
import { Memory, TableFull } from "../../store/memory.js";
import { PlainRecords } from "../../store/records.js";
import { StateTable } from "../../store/state-table.js";
import type { State } from "../../system/evaluate.js";
import { compileObserver } from "../../system/observer.js";
import { PackedSystem } from "../../system/packed-system.js";
import { Crew } from "../../threads/crew.js";
import type { Discovery } from "../engine/exploration.js";
import { FairProduct } from "../engine/fair-product.js";
import type { Target } from "../engine/job.js";
import { Monitor, type MonitorProgram } from "../engine/monitor.js";
import { Product } from "../engine/product.js";
import type { Reason } from "../results.js";
import { supervise, type SearchOptions } from "../engine/supervisor.js";
import { WatchedSpace } from "../engine/watched-space.js";

/** What shortening may expand unasked, in nodes; fewer if states are wide. */
const BUDGET = 50_000;
const NARROW_WIDTH = 6;

export interface Shortened {
  readonly found: Discovery;
  /** Why it may not be the shortest, although that was asked for. */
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
  const memory = new Memory();
  const system = new PackedSystem(program);
  const store = new StateTable(new PlainRecords(system.width, memory), memory);
  store.addAll(system.initial, 1);
  const stored = new StoredSpace(new WatchedSpace(system, goals, memory), store);
  // A safety property has no claim of its own, and gets one that only watches.
  const idle: MonitorProgram = {
    edges: compileObserver([[{ guard: new ExpressionPool().constant(1), to: 0 }]], program.layout),
    accepting: [false],
    final: [false],
    isWeak: true,
  };
  const product = new Product(stored, new Monitor(monitor ?? idle, system.current), memory);
  const crew = new Crew<never, undefined>(memory, {
    work: () => undefined,
    progress: () => undefined,
  });

  const nodes: number[] = [];
  while (nodes.length < found.nodes.length) {
    try {
      nodes.push(
        product.pairs.node(
          store.addAll(found.nodes[nodes.length], 1)[0],
          found.claimStates?.[nodes.length] ?? 0,
        ),
      );
    } catch (error) {
      if (!(error instanceof TableFull)) throw error;
      while (crew.needsRoom) await crew.makeRoom(new Slice());
    }
  }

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
  const cutShort = await supervise(
    { search, crew },
    options.shortest ? options : { ...options, maxStates: undefined },
  );
  return {
    found: product.discoveryOf(search.best),
    cutShort: options.shortest ? cutShort : undefined,
  };
}
