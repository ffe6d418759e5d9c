import type { Path } from "../../../graphs/path.js";
import type { Pausing } from "../../../util/pausing.js";
import { FairCycleSearch } from "../fair-cycles.js";
import type { FairGraph, Graph } from "../graphs.js";
import { Slice, type Search } from "../search.js";
import { Neighbourhood } from "./neighbourhood.js";
import { shortestFairLasso } from "./shortest-fair-lasso.js";
import { layersOf, pathTo, shortestLasso } from "./shortest-lasso.js";

export interface ShorteningTask {
  /** Not reduced. */
  readonly graph: Graph;
  /** Whether a path to this goal would do. */
  readonly isWanted: (goal: number) => boolean;
  /** Whether a lasso would: any accepting one, none, or a fair one within some nodes. */
  readonly lassos: boolean | ((isAllowed: (node: number) => boolean) => FairGraph);
  /** The nodes that may be expanded; with no bound the result is a shortest one. */
  readonly budget: number;
}

const FIRST_BALL = 1400;
const BALL_GROWTH = 6;
const EDGES_PER_NODE = 25;
const FAIR_EDGES_PER_NODE = 3;

/**
 * Improves on a path. It expands ever larger balls round the initial nodes, and round the best path
 * so far for short cuts, and takes the best that they hold. Once the first ball holds everything
 * nearer than that path is long, the path is a shortest one.
 */
export class Shortening implements Search {
  readonly transitions: number = 0;
  depth: number = 0;
  private readonly part: Neighbourhood;
  private readonly steps: Pausing<void>;

  constructor(
    private readonly task: ShorteningTask,
    public best: Path<number>,
  ) {
    this.part = new Neighbourhood(task.graph);
    this.steps = this.improve();
  }

  get states(): number {
    return this.part.size;
  }

  advance(slice: Slice): boolean {
    while (slice.millisecondsLeft > 0 && !slice.isOver(this.states) && !this.part.isBlocked)
      if (this.steps.next().done) return true;
    this.part.isBlocked = false;
    return false;
  }

  private *improve(): Pausing<void> {
    const { part, task } = this;
    const { graph, budget, lassos } = task;
    for (let ball = Math.min(FIRST_BALL, budget); ; ball = Math.min(BALL_GROWTH * ball, budget)) {
      const { nodes } = this.best;
      this.depth = yield* part.grow(graph.initialNodes, ball, nodes.length - 1);
      yield* part.grow(nodes, nodes.length + ball / 4, nodes.length);

      const layers = yield* layersOf(part);
      const goal = layers.nodes.findIndex((node) => part.isGoal(node) && task.isWanted(node));
      if (goal >= 0) this.offer({ nodes: pathTo(layers, goal) });
      if (lassos === true)
        this.offer(yield* shortestLasso(layers, this.best.nodes.length, budget * EDGES_PER_NODE));
      else if (lassos) {
        const fair = lassos((node) => part.has(node) && !part.isGoal(node));
        // This is quick, and bounds the search for the shortest.
        const search = new FairCycleSearch(fair);
        search.work(undefined, new Slice());
        this.offer(search.progress().found);
        this.offer(
          yield* shortestFairLasso(
            layers,
            fair,
            this.best.nodes.length,
            budget * FAIR_EDGES_PER_NODE,
          ),
        );
      }
      if (this.depth >= this.best.nodes.length - 1 || ball >= budget) return;
    }
  }

  /** Of two equally long, a finite path is the plainer. */
  private offer(path: Path<number> | undefined): void {
    const rank = ({ nodes, loop }: Path<number>): number =>
      nodes.length + (loop === undefined ? 0 : 0.5);
    if (path && rank(path) < rank(this.best)) this.best = path;
  }
}
