// Why a formula has its value in a state, as far as one path can show. A path can show that an
// existential part is true, and so that a universal one is false; of the opposite it shows nothing.

import type { Path } from "../../graphs/path.js";
import type { Pausing } from "../../util/pausing.js";
import type { Labelling } from "./labelling.js";
import type { Ctl } from "./normal-form.js";

export class Witness<States, Node> {
  private readonly nodes: Node[];
  /** The step that leaves each node, where fairness makes it matter; else -1. */
  private readonly steps: number[] = [];
  private loop: number | undefined;
  /** Parts that have been found to show nothing from the end of the path. */
  private readonly exhausted = new Set<Ctl>();

  constructor(
    private readonly labelling: Labelling<States, Node>,
    start: Node,
  ) {
    this.nodes = [start];
  }

  get path(): Path<Node> {
    return { nodes: this.nodes, steps: this.steps, loop: this.loop };
  }

  /** Extends the path by what shows the value that a part has at its end. Says whether a path operator did. */
  *follow(part: Ctl): Pausing<boolean> {
    if (this.exhausted.has(part)) return false;
    const hasShown = yield* this.extend(part);
    if (!hasShown) this.exhausted.add(part);
    return hasShown;
  }

  private *extend(part: Ctl): Pausing<boolean> {
    const { labelling, nodes } = this;
    const { sets } = labelling;
    const here = nodes[nodes.length - 1];
    const value = sets.has(yield* labelling.statesOf(part), here);
    if (part.kind === "state") return false;
    if (part.kind === "not") return yield* this.follow(part.operand);
    if ("operands" in part) {
      for (const operand of part.operands)
        if (
          sets.has(yield* labelling.statesOf(operand), here) === value &&
          (yield* this.follow(operand))
        )
          return true;
      return false;
    }
    if (!value) return false;
    if (part.kind === "E") {
      this.append(yield* sets.lassoSatisfying(here, part, yield* labelling.statesOfParts(part)));
      return true;
    }
    if (part.kind === "EG") {
      this.append(yield* sets.lassoIn(here, yield* labelling.statesOf(part.operand)));
      return true;
    }
    if (part.kind === "step") {
      this.append(sets.stepTo(here, yield* labelling.statesOf(part.operand), part.action));
      yield* this.follow(part.operand);
      return true;
    }
    const goal = "right" in part ? part.right : part.operand;
    const goals = yield* labelling.fairStatesOf(goal);
    const none = sets.not(sets.all);
    if ("left" in part && part.window) {
      const stages = yield* labelling.stagesOf(part, part.window);
      for (
        let step = 0;
        step < part.window[0] || !sets.has(goals, nodes[nodes.length - 1]);
        step++
      ) {
        const steps =
          step < part.window[0]
            ? step + 1
            : stages.findLastIndex((stage) => sets.has(stage, nodes[nodes.length - 1])) + 1;
        yield* this.goTo(stages[steps], none, 1);
      }
    } else if ("left" in part) yield* this.goTo(goals, yield* labelling.statesOf(part.left), 0);
    else yield* this.goTo(goals, none, 1);
    yield* this.follow(goal);
    return true;
  }

  private *goTo(goals: States, through: States, leastSteps: 0 | 1): Pausing<void> {
    const here = this.nodes[this.nodes.length - 1];
    this.append({ nodes: yield* this.labelling.sets.pathTo(here, goals, through, leastSteps) });
  }

  /** The path begins where this one ends. */
  private append({ nodes, steps, loop }: Path<Node>): void {
    this.exhausted.clear();
    if (loop !== undefined) this.loop = this.nodes.length - 1 + loop;
    for (const node of nodes.slice(1)) this.nodes.push(node);
    for (const step of steps ?? nodes.slice(1).map(() => -1)) this.steps.push(step);
  }
}
