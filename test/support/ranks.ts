import { overRanks } from "../../src/explicit/cluster/cluster.js";

/** Runs `lead` as rank 0 of some ranks in this process, with no MPI. */
export async function onRanks(size, lead) {
  let waiting = [];
  function meet(rank, value) {
    return new Promise((resolve) => {
      waiting[rank] = { value, resolve };
      if (waiting.filter(Boolean).length < size) return;
      const all = waiting;
      waiting = [];
      for (const each of all) each.resolve(all.map((other) => other.value));
    });
  }
  const communicatorOf = (rank) => ({
    rank,
    size,
    exchange: async (parcels) =>
      (
        await meet(
          rank,
          parcels.map((parcel) => parcel.slice()),
        )
      ).map((sent) => sent[rank]),
    gather: async (value) => structuredClone(await meet(rank, value)),
    fail(error) {
      throw error;
    },
  });
  return (
    await Promise.all(
      Array.from({ length: size }, (_, rank) => overRanks(communicatorOf(rank), lead)),
    )
  )[0];
}
