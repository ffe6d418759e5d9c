/** All that the distributed searches need of MPI. Every rank makes the same calls in the same order. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Sends `parcels[r]` to rank `r`, and gives what each rank has sent here; valid until the next call. */
  exchange(parcels: readonly Int32Array[]): Promise<Int32Array[]>;
  /** Gives every rank's value, which is plain data. */
  gather<T>(value: T): Promise<T[]>;
  /** Ends every rank, since the others would wait for this one for ever. */
  readonly fail: (error: unknown) => never;
}
