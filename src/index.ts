// The public library. Everything here is supported in every later release, so it stays small.

export { check, type CheckOptions } from "./analysis/check.js";
export { onCluster, type Cluster } from "./explicit/cluster/cluster.js";
export { compareReduction, type CompareOptions } from "./analysis/compare-reduction.js";
export { expand, loadModel, type LoadOptions, type Model } from "./analysis/model.js";
export { mean, type MeanOptions } from "./analysis/mean.js";
export { outline, type Outline, type ProcessOutline } from "./analysis/outline.js";
export type { Property } from "./analysis/properties/read-properties.js";
export type {
  CheckReport,
  CheckResult,
  ExpansionReport,
  MeanReport,
  ReductionReport,
  ReductionRow,
  ReplayReport,
  StatsReport,
  Trace,
  TraceState,
  TraceStep,
  TranslationReport,
  Verdict,
} from "./analysis/results.js";
export { replay } from "./analysis/replay.js";
export {
  initialStateOf,
  savedRuns,
  type ModelState,
  type SavedRun,
  type SimulationOptions,
  type Successor,
} from "./analysis/simulation.js";
export {
  stateGraph,
  type GraphEdge,
  type GraphNode,
  type StateGraph,
  type StateGraphOptions,
} from "./analysis/state-graph.js";
export { stats, type StatsOptions } from "./analysis/stats.js";
export type { Progress } from "./explicit/job/supervisor.js";
export { translate, type TranslateOptions } from "./analysis/translate.js";
export { InputError, WARNING_CODES, type Diagnostic } from "./text/input-error.js";
