// The stored form of a state graph, which statistics, drawings, CTL and mean costs share.

import type { State } from "../model/evaluate.js";
import type { Transition } from "../model/system.js";
import type { PackedSystem } from "./compiler/packed-system.js";
import type { Program } from "./compiler/program.js";
import { explore } from "./explore.js";
import type { Recording, SearchParts, Target } from "./job/assemble.js";
import type { Exploration } from "./job/exploration.js";
import type { SearchOptions } from "./job/supervisor.js";
import type { ReductionPlan } from "./reduction/plan.js";
import { EdgeRecorder, STUTTER, type RecordedGraph } from "./search/edge-recorder.js";

/** Nodes are numbered breadth first. With a monitor they are those of the product. */
export class WholeGraph {
  constructor(
    readonly edges: RecordedGraph,
    /** The nodes from this one on were found, but a limit left their edges unknown. */
    readonly expanded: number,
    private readonly parts: SearchParts,
  ) {}

  get system(): PackedSystem {
    return this.parts.system;
  }

  /** The ids of steps are below this. */
  get stepCount(): number {
    return this.system.stepCount;
  }

  /** Holds the packed model state of the node that was loaded last. */
  get current(): Int32Array {
    return this.parts.space.current;
  }

  load(node: number): Int32Array {
    this.parts.store.read(node, this.current);
    return this.current;
  }

  stateOf(node: number): State {
    return this.parts.system.unpack(this.load(node));
  }

  claimStateOf(node: number): number {
    return this.load(node)[this.parts.system.width];
  }

  /** None, where a deadlock repeats. */
  transitionsOf(step: number): readonly Transition[] {
    return step === STUTTER ? [] : this.parts.system.transitionsOf(step);
  }
}

/** A graph with steps, one node at a time, in the form that `FairProduct` takes. Every node accepts. */
export class GraphWalker {
  readonly program: Program;
  readonly current: Int32Array;
  successors: Int32Array = new Int32Array(0);
  actions: Int32Array = new Int32Array(0);
  stepCount: number = 0;

  constructor(private readonly graph: WholeGraph) {
    this.program = graph.system.program;
    this.current = graph.current;
  }

  isAccepting(): boolean {
    return true;
  }

  expand(node: number): number {
    const { starts, targets, steps } = this.graph.edges;
    const first = starts[node];
    const count = starts[node + 1] - first;
    if (count > this.actions.length)
      [this.successors, this.actions] = [0, 0].map(() => new Int32Array(2 * count));
    for (let i = 0; i < count; i++) {
      this.successors[i] = targets[first + i];
      this.actions[i] = steps[first + i];
    }
    this.graph.load(node);
    this.stepCount = steps[first] === STUTTER ? 0 : count;
    return count;
  }
}

export interface GraphOptions {
  /** Keep the step behind each edge. */
  readonly steps?: boolean;
  /** Give each deadlock an edge to itself. A product has them anyway. */
  readonly stutters?: boolean;
  readonly alsoRecord?: Recording;
}

export async function exploreWholeGraph(
  target: Target,
  plan: ReductionPlan | undefined,
  { steps, stutters = false, alsoRecord }: GraphOptions,
  options: SearchOptions,
): Promise<Exploration & { graph: () => WholeGraph }> {
  let latest: { parts: SearchParts; recorder: EdgeRecorder };
  const exploration = await explore({ ...target, isBreadthFirst: true }, plan, options, (parts) => {
    const recorder = new EdgeRecorder(
      steps ? (successor) => parts.space.stepTo(successor) : undefined,
      stutters,
    );
    latest = { parts, recorder };
    return [recorder, ...(alsoRecord?.(parts) ?? [])];
  });
  const graph = (): WholeGraph =>
    new WholeGraph(
      latest.recorder.graph(latest.parts.store.size),
      latest.recorder.expanded,
      latest.parts,
    );
  return { ...exploration, graph };
}
