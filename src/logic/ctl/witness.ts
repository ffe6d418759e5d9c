// Why a formula has its value in the initial state, as far as one path can show. A path can show that
// an existential part is true, and so that a universal one is false; of the opposite it shows nothing.

import { fairComponentsOf } from "../../explicit/search/fair-components.js";
import { fairLasso } from "../../explicit/search/fair-lasso.js";
import type { FairGraph, Path } from "../../explicit/search/graphs.js";
import { shortestPath, type EdgePath } from "../../graphs/stored-graph.js";
import type { Pausing } from "../../util/pausing.js";
import type { Labelling } from "./labelling.js";
import type { Ctl } from "./normal-form.js";

export class Explanation {
  private readonly nodes: number[] = [0];
  /** The id of the step that leaves each node, where fairness makes it matter; else -1. */
  private readonly steps: number[] = [];
  private loop: number | undefined;
  /** Parts that have been found to show nothing from the end of the path. */
  private readonly mute = new Set<Ctl>();

  constructor(private readonly labelling: Labelling) {}

  get path(): Path<number> {
    return { nodes: this.nodes, steps: this.steps, loop: this.loop };
  }

  private get here(): number {
    return this.nodes[this.nodes.length - 1];
  }

  /** Extends the path by what shows the value that a part has at its end. Says whether a path operator did. */
  *follow(part: Ctl): Pausing<boolean> {
    if (this.mute.has(part)) return false;
    const hasShown = yield* this.extend(part);
    if (!hasShown) this.mute.add(part);
    return hasShown;
  }

  private *extend(part: Ctl): Pausing<boolean> {
    const { labelling, here } = this;
    const value = (yield* labelling.statesOf(part))[here];
    if (part.kind === "state") return false;
    if (part.kind === "not") return yield* this.follow(part.operand);
    if ("operands" in part) {
      for (const operand of part.operands)
        if ((yield* labelling.statesOf(operand))[here] === value && (yield* this.follow(operand)))
          return true;
      return false;
    }
    if (value === 0) return false;
    if (part.kind === "EG") yield* this.goRound(part.operand);
    else {
      const goal = "right" in part ? part.right : part.operand;
      const [goals, fair] = [yield* labelling.statesOf(goal), yield* labelling.fairStates()];
      const through = "left" in part ? yield* labelling.statesOf(part.left) : undefined;
      this.go(
        (node) => goals[node] === 1 && fair[node] === 1,
        (node) => through?.[node] === 1,
        through ? 0 : 1,
      );
      yield* this.follow(goal);
    }
    return true;
  }

  private *goRound(operand: Ctl): Pausing<void> {
    const { graph, fair } = this.labelling;
    const within = yield* this.labelling.statesOf(operand);
    const components = yield* fairComponentsOf(graph.edges, within, fair);
    this.go(
      (node) => components[node] !== 0,
      (node) => within[node] === 1,
      0,
    );
    const start = this.here;
    const isInside = (node: number): boolean => components[node] === components[start];
    this.loop = this.nodes.length - 1;
    if (fair) this.goRoundFairly(fair, isInside);
    else {
      this.go((node) => node === start, isInside, 1);
      this.nodes.pop();
    }
  }

  private goRoundFairly(fair: FairGraph, isInside: (node: number) => boolean): void {
    const { nodes, steps = [] } = fairLasso(fair, isInside, isInside, this.here);
    for (const node of nodes.slice(1)) this.nodes.push(node);
    for (const step of steps) this.steps.push(step);
  }

  private go(
    isEnd: (node: number) => boolean,
    isAllowed: (node: number) => boolean,
    least: 0 | 1,
  ): void {
    const { nodes } = shortestPath(this.labelling.graph.edges, this.here, isEnd, {
      isAllowed,
      least,
    }) as EdgePath;
    this.mute.clear();
    for (const node of nodes.slice(1)) {
      this.nodes.push(node);
      this.steps.push(-1);
    }
  }
}
