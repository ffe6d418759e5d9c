import type { Cluster } from "../../interfaces/search-options.js";
import type { Communicator } from "./communicator.js";
import { serveJobs, stopRanks } from "./explore-on-cluster.js";

const communicators = new WeakMap<Cluster, Communicator>();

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
