// The MPI library, through koffi. Open MPI's handles are addresses, and MPICH's are small numbers.

import type { LibraryHandle } from "koffi";
import { InputError } from "../../text/input-error.js";
import type { Communicator } from "./communicator.js";

export interface Mpi extends Communicator {
  finish(): void;
}

const OPEN_MPI = ["libmpi.so.40", "libmpi.40.dylib"];
const MPICH = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];
const EXIT_OF_A_DEFECT = 4;
const MPICH_WORLD = 0x44000000;
const MPICH_INT = 0x4c000405;

/** A rank that has waited this long sleeps between its looks, in milliseconds. */
const BUSY_WAIT = 50;

function refuse(message: string): never {
  throw new InputError([{ message }]);
}

type Environment = Readonly<Record<string, string | undefined>>;

/** MPICH's launcher sets the first, or with `-pmi-port` only the second. */
function isLaunchedByPmi(env: Environment): boolean {
  return (env.PMI_SIZE ?? env.PMI_PORT) !== undefined;
}

function libraryNames(env: Environment): string[] {
  if (env.DVE_CHECK_MPI_LIBRARY) return [env.DVE_CHECK_MPI_LIBRARY];
  if (env.OMPI_COMM_WORLD_SIZE) return OPEN_MPI;
  return isLaunchedByPmi(env) ? [...MPICH, ...OPEN_MPI] : [...OPEN_MPI, ...MPICH];
}

/** The system's loader looks in neither Homebrew's folders nor that of MacPorts. */
export function placesOf(name: string, env: Environment): string[] {
  const prefixes = [
    env.HOMEBREW_PREFIX,
    "/opt/homebrew",
    "/usr/local",
    "/opt/local",
    "/home/linuxbrew/.linuxbrew",
  ];
  return name.includes("/")
    ? [name]
    : [name, ...prefixes.flatMap((prefix) => (prefix ? `${prefix}/lib/${name}` : []))];
}

async function openLibrary(): Promise<LibraryHandle> {
  const { env } = process;
  // UCX, which many MPI libraries use, patches the allocator under V8's running threads, and now and then that crashes.
  env.UCX_MEM_EVENTS ??= "no";
  const koffi = await import("koffi").catch(() =>
    refuse('--mpi needs the optional package "koffi": npm install koffi'),
  );
  const names = libraryNames(env);
  for (const name of names.flatMap((each) => placesOf(each, env))) {
    try {
      // Open MPI's plug-ins look for its symbols.
      const library = koffi.load(name, { global: true });
      library.func("int MPI_Finalize()");
      return library;
    } catch {
      // The next name may do.
    }
  }
  return refuse(
    `--mpi found no MPI library (${names.join(", ")}); install Open MPI or MPICH, such as Debian's openmpi-bin or mpich, or give the library's path in DVE_CHECK_MPI_LIBRARY`,
  );
}

function handlesOf(library: LibraryHandle): { type: string; world: unknown; int: unknown } {
  try {
    const [world, int] = ["ompi_mpi_comm_world", "ompi_mpi_int"].map((name): unknown =>
      library.symbol(name),
    );
    return { type: "void *", world, int };
  } catch {
    return { type: "int", world: MPICH_WORLD, int: MPICH_INT };
  }
}

/** MPI keeps using a buffer after the call has returned, so it must be one that never moves. */
function pinned(length: number): Int32Array {
  return new Int32Array(new ArrayBuffer(4 * Math.max(length, 1)));
}

export async function startMpi(): Promise<Mpi> {
  const library = await openLibrary();
  const { type, world, int } = handlesOf(library);
  /** Any error ends the job inside MPI, so results need no checking. */
  const bind = (signature: string): ((...values: unknown[]) => unknown) =>
    library.func(`int ${signature.replaceAll("handle", type)}`);
  const allToAll = bind("MPI_Ialltoall(void *, int, handle, void *, int, handle, handle, void *)");
  const allToAllVarying = bind(
    "MPI_Ialltoallv(void *, void *, void *, handle, void *, void *, void *, handle, handle, void *)",
  );
  const test = bind("MPI_Test(void *, void *, void *)");
  const giveWay = bind("sched_yield()");

  bind("MPI_Init(void *, void *)")(null, null);
  const [rank, size] = ["rank", "size"].map((what) => {
    const answer = pinned(1);
    bind(`MPI_Comm_${what}(handle, void *)`)(world, answer);
    return answer[0];
  });
  const launched = Number(
    process.env.OMPI_COMM_WORLD_SIZE ??
      process.env.PMI_SIZE ??
      process.env.SLURM_STEP_NUM_TASKS ??
      process.env.MPI_LOCALNRANKS ??
      size,
  );
  // Open MPI cannot talk to that port, whatever the number of ranks.
  const isForeign = process.env.PMI_PORT !== undefined && type !== "int";
  if (size === 1 && (launched > 1 || isForeign))
    refuse(
      `the MPI library does not belong to the launcher, and sees only 1 rank; give the right one's path in DVE_CHECK_MPI_LIBRARY`,
    );

  const [request, isDone, status] = [2, 1, 16].map(pinned);
  const alarm = new Int32Array(new SharedArrayBuffer(4));
  /** MPI's own waiting would hold on to a core that another rank may need. */
  function wait(): void {
    for (const start = performance.now(); test(request, isDone, status), isDone[0] === 0;) {
      if (performance.now() - start < BUSY_WAIT) giveWay();
      else Atomics.wait(alarm, 0, 0, 0.5);
    }
  }

  const [sendCounts, sendStarts, receiveCounts, receiveStarts] = [size, size, size, size].map(
    pinned,
  );
  let [outgoing, incoming] = [0, 0].map(pinned);
  const layOut = (counts: Int32Array, starts: Int32Array): number =>
    counts.reduce((start, count, r) => (starts[r] = start) + count, 0);

  function exchange(parcels: readonly Int32Array[]): Promise<Int32Array[]> {
    parcels.forEach(({ length }, r) => (sendCounts[r] = length));
    allToAll(sendCounts, 1, int, receiveCounts, 1, int, world, request);
    const sent = layOut(sendCounts, sendStarts);
    if (sent > outgoing.length) outgoing = pinned(2 * sent);
    parcels.forEach((parcel, r) => outgoing.set(parcel, sendStarts[r]));
    wait();
    const received = layOut(receiveCounts, receiveStarts);
    if (received > incoming.length) incoming = pinned(2 * received);
    allToAllVarying(
      outgoing,
      sendCounts,
      sendStarts,
      int,
      incoming,
      receiveCounts,
      receiveStarts,
      int,
      world,
      request,
    );
    wait();
    return Promise.resolve(
      parcels.map((_, r) =>
        incoming.subarray(receiveStarts[r], receiveStarts[r] + receiveCounts[r]),
      ),
    );
  }

  async function gather<T>(value: T): Promise<T[]> {
    const { serialize, deserialize } = process.getBuiltinModule("node:v8");
    const bytes = serialize(value);
    const parcel = new Int32Array(Math.ceil(bytes.length / 4));
    new Uint8Array(parcel.buffer).set(bytes);
    const parcels = await exchange(new Array<Int32Array>(size).fill(parcel));
    return parcels.map((each) => deserialize(new Uint8Array(each.slice().buffer)) as T);
  }

  return {
    ...{ rank, size, exchange, gather },
    finish: () => void bind("MPI_Finalize()")(),
    fail(error) {
      process.stderr.write(
        `dve-check: rank ${rank} failed: ${error instanceof Error ? error.message : String(error)}\n`,
      );
      bind("MPI_Abort(handle, int)")(world, EXIT_OF_A_DEFECT);
      return process.exit(EXIT_OF_A_DEFECT);
    },
  };
}
