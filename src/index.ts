// The public library. Everything here is supported in every later release, so it stays small.

export { check, type CheckOptions } from "./api/check.js";
export { onCluster, type Cluster } from "./explicit/cluster/cluster.js";
export { compareReduction, type CompareOptions } from "./api/compare-reduction.js";
export { expand, loadModel, type LoadOptions, type Model } from "./api/load-model.js";
export { mean, type MeanOptions } from "./api/mean.js";
export { outline, type Outline, type ProcessOutline } from "./api/outline.js";
export type { Property } from "./api/input/read-properties.js";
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
} from "./interfaces/results.js";
export { replay } from "./api/replay.js";
export {
  initialStateOf,
  savedRuns,
  type ModelState,
  type SavedRun,
  type SimulationOptions,
  type Successor,
} from "./api/simulation.js";
export {
  stateGraph,
  type GraphEdge,
  type GraphNode,
  type StateGraph,
  type StateGraphOptions,
} from "./api/state-graph.js";
export { stats, type StatsOptions } from "./api/stats.js";
export type { Progress } from "./explicit/job/supervisor.js";
export { translate, type TranslateOptions } from "./api/translate.js";
export { InputError, WARNING_CODES, type Diagnostic } from "./text/input-error.js";
