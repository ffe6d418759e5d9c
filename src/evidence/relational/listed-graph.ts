import { CutShort, stateLimitReached } from "../../host/limits.js";
import type { GraphEdge, GraphNode } from "../../interfaces/state-graph.js";
import type { Trace, TraceState, TraceStep } from "../../interfaces/trace.js";
import { Enumeration } from "../../model/relational/enumeration.js";
import {
  frameAfter,
  objectionToStart,
  objectionToStep,
  plainFrame,
} from "../../model/relational/interpreter.js";
import { TooHard } from "../../model/relational/solver.js";
import type { RelationalSystem } from "../../model/relational/system.js";
import type { Frame } from "../../model/terms/signal.js";
import type { Pausing } from "../../util/pausing.js";
import { describeState, describeStep } from "./describe.js";

/** These keep it within JavaScript's heap. */
const MOST_STATES = 100_000;
const MOST_EDGES = 2_000_000;

type Writable<T> = { -readonly [Field in keyof T]: T[Field] };

/** The graph of a small relational system, listed by the interpreter. */
export class ListedGraph {
  readonly nodes: Writable<GraphNode>[] = [];
  readonly edges: Writable<GraphEdge>[][] = [];
  initialStates: number = 0;
  transitions: number = 0;
  faults: number = 0;
  private readonly frames: Frame[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly steps = new Map<string, TraceStep>();

  constructor(
    private readonly system: RelationalSystem,
    private readonly mostStates: number = MOST_STATES,
  ) {}

  /** What it has found stays, if it is cut short. */
  *explore(): Pausing<void> {
    const { system } = this;
    const enumeration = new Enumeration(system);
    try {
      for (const frame of enumeration.initialStates(plainFrame(system))) {
        if (objectionToStart(system, frame)) this.faults++;
        else this.initialStates = this.numberOf(frame) + 1;
        yield this.checkSize();
      }
      for (const [id, node] of this.nodes.entries()) {
        for (const frame of enumeration.stepsFrom(this.frames[id])) yield this.addStep(id, frame);
        node.unexplored = undefined;
        node.deadlock = (this.edges[id].length === 0 && !node.fault) || undefined;
      }
    } catch (error) {
      throw error instanceof TooHard
        ? new CutShort({ message: "the interpreter cannot solve the constraints in time" })
        : error;
    }
  }

  mark({ states, steps, loop }: Trace): void {
    const ids = states.map((state) => this.numbers.get(keyOf(state)));
    for (const [i, id] of ids.entries()) {
      if (id === undefined) continue;
      this.nodes[id].inCounterexample = true;
      const step = i < steps.length && this.steps.get(JSON.stringify(steps[i]));
      const to = ids[i + 1 < ids.length ? i + 1 : (loop ?? 0)];
      for (const edge of this.edges[id])
        if (edge.to === to && edge.step === step) edge.inCounterexample = true;
    }
  }

  private addStep(id: number, frame: Frame): void {
    const { system, steps } = this;
    if (objectionToStep(system, frame)) {
      if (!this.nodes[id].fault) this.faults++;
      this.nodes[id].fault = true;
      return;
    }
    const described = describeStep(system, frame);
    const step = steps.get(JSON.stringify(described)) ?? described;
    steps.set(JSON.stringify(step), step);
    this.edges[id].push({ to: this.numberOf(frameAfter(system, frame)), step });
    this.transitions++;
    this.checkSize();
  }

  private numberOf(frame: Frame): number {
    const values = describeState(this.system, frame);
    const id = this.numbers.get(keyOf(values)) ?? this.nodes.length;
    if (id < this.nodes.length) return id;
    this.numbers.set(keyOf(values), id);
    this.nodes.push({ values, unexplored: true });
    this.frames.push(frame);
    this.edges.push([]);
    return id;
  }

  private checkSize(): void {
    const most = Math.min(this.mostStates, MOST_STATES);
    if (this.nodes.length > most) throw new CutShort(stateLimitReached({ maxStates: most }));
    if (this.transitions > MOST_EDGES)
      throw new CutShort({ message: `the limit of ${MOST_EDGES} transitions was reached` });
  }
}

function keyOf(values: TraceState): string {
  return JSON.stringify(Object.values(values));
}
