// V8 optimises hot functions on up to four threads of its own. For work that is over in a few
// hundredths of a second that comes too late, and those threads take the cores from the one that works.

let mayPause = false;

/** For a program that has the process to itself. Flags that the user gave to V8 stay as they are. */
export function allowPausingOptimiser(): void {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join();
  mayPause = !/jitless|opt|turbofan/.test(flags);
}

export function withoutOptimiser<T>(work: () => T): T {
  if (!mayPause) return work();
  const v8 = process.getBuiltinModule("node:v8");
  v8.setFlagsFromString("--no-turbofan");
  try {
    return work();
  } finally {
    v8.setFlagsFromString("--turbofan");
  }
}
