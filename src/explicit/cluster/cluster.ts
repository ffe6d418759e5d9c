import { aFunction, aSignal, readOptions } from "../../api/input/arguments.js";
import type { SearchOptions } from "../job/supervisor.js";
import type { Communicator } from "./communicator.js";
import { serveJobs, stopRanks } from "./explore-on-cluster.js";
import { startMpi } from "./mpi.js";

/** The ranks of an MPI job, as rank 0 sees them. It is the option `cluster` of a search. */
export interface Cluster {
  readonly ranks: number;
}

const communicators = new WeakMap<Cluster, Communicator>();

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

export async function overRanks<Result>(
  communicator: Communicator,
  lead: (cluster: Cluster) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result | undefined> {
  if (communicator.rank > 0)
    return void (await serveJobs(communicator, signal).catch(communicator.fail));
  const cluster = { ranks: communicator.size };
  communicators.set(cluster, communicator);
  try {
    return await lead(cluster);
  } finally {
    communicators.delete(cluster);
    await stopRanks(communicator);
  }
}

export function isCluster(value: unknown): boolean {
  return communicators.has(value as Cluster);
}

export function communicatorOf(cluster: Cluster): Communicator {
  const communicator = communicators.get(cluster);
  if (!communicator) throw new TypeError("expected the cluster of a running onCluster");
  return communicator;
}
