import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const DVE_CHECK = [
  process.execPath,
  fileURLToPath(new URL("../dist/cli/main.cjs", import.meta.url)),
];

export interface Measurement {
  readonly seconds: number;
  /** Peak resident memory, where GNU time is installed. */
  readonly bytes?: number;
  readonly exit: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function isOnPath(program: string): boolean {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .some((folder) => existsSync(join(folder, program)));
}

const hasGnuTime = isOnPath("time") && spawnSync("time", ["-f", "%M", "true"]).status === 0;

/** Times a whole process. */
export function measure(command: readonly string[], cwd?: string): Measurement {
  const [program, ...words] = hasGnuTime ? ["time", "-f", "peak %M", ...command] : command;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  const peak = /peak (\d+)\s*$/.exec(stderr)?.[1];
  return { seconds, bytes: peak ? 1024 * Number(peak) : undefined, exit: status, stdout, stderr };
}

/** Runs the commands in turn, `runs` times over, so that a noisy minute hits them all alike. */
export function alternate(
  commands: readonly (readonly string[])[],
  runs: number,
  cwd?: string,
): Measurement[] {
  const rounds = Array.from({ length: runs }, () =>
    commands.map((command) => measure(command, cwd)),
  );
  const median = (all: Measurement[]): Measurement =>
    all.sort((a, b) => a.seconds - b.seconds)[all.length >> 1];
  return commands.map((_, i) => median(rounds.map((round) => round[i])));
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

/** One row of a Markdown table, printed as soon as it is known. */
export function printRow(cells: readonly (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHead(title: string, columns: readonly string[]): void {
  console.log(`\n### ${title}\n`);
  printRow(columns);
  printRow(columns.map((_, i) => (i === 0 ? "---" : "--:")));
}
