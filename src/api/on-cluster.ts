import { overRanks } from "../explicit/cluster/cluster.js";
import { startMpi } from "../explicit/cluster/mpi.js";
import type { Cluster, SearchOptions } from "../interfaces/search-options.js";
import { aFunction, aSignal, readOptions } from "./input/arguments.js";

/**
 * Every rank calls this, once. Rank 0 runs `lead` and gives its result; the others serve its searches
 * until then, and give nothing. If a search fails on any rank, the whole job is aborted.
 * The `signal` of a rank that serves stops the searches, as that of a search does on rank 0.
 */
export async function onCluster<Result>(
  lead: (cluster: Cluster) => Promise<Result>,
  options: Pick<SearchOptions, "signal"> = {},
): Promise<Result | undefined> {
  aFunction(lead, "lead");
  const [{ signal }] = readOptions<typeof options>(options, { signal: aSignal });
  const mpi = await startMpi();
  try {
    return await overRanks(mpi, lead, signal);
  } finally {
    mpi.finish();
  }
}
