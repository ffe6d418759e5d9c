import {
  accessSync,
  closeSync,
  constants,
  openSync,
  realpathSync,
  renameSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../index.js";
import { causeOf, claimOutput, STANDARD_STREAM } from "./files.js";
import { removingAfterwards, stopSignal } from "./signals.js";
import { STDOUT, writeAll } from "./streams.js";

const CHUNK_LENGTH = 2 ** 16;
/** What was found before a signal or the timeout is still written, if that is quick. */
const GRACE_MILLISECONDS = 1000;
const claimed = new Set<string>();

/** A file that a command will write: whole or not at all, and never over one of its inputs. */
export class OutputFile {
  /** Refuses at once what cannot work, so that no search is wasted. */
  constructor(readonly name: string) {
    if (name === STANDARD_STREAM) return;
    const existing = this.refusing(() => statSync(name, { throwIfNoEntry: false }));
    if (existing?.isFile()) claimOutput(name, existing);
    this.refusing(() => {
      if (existing?.isDirectory()) throw new Error("it is a folder");
      if (claimed.has(resolve(name))) throw new Error("it is given for two outputs");
      if (!statSync(dirname(name), { throwIfNoEntry: false }))
        throw new Error("its folder does not exist");
      accessSync(existing ? name : dirname(name), constants.W_OK);
      claimed.add(resolve(name));
    });
  }

  /** Says whether all was written, which it is unless it takes long and the command is told to stop. */
  async write(parts: Iterable<string>): Promise<boolean> {
    const signal = stopSignal();
    if (this.name === STANDARD_STREAM) return this.pour(parts, STDOUT, signal);
    const existing = statSync(this.name, { throwIfNoEntry: false });
    const target = existing?.isFile() ? realpathSync(this.name) : this.name;
    // A pipe or a device cannot be replaced.
    if (existing && !existing.isFile()) return this.writeTo(target, "w", parts, signal);
    const draft = join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}.part`);
    return removingAfterwards(draft, async () => {
      const isWhole = await this.writeTo(draft, "wx", parts, signal, existing?.mode);
      if (isWhole) this.refusing(() => renameSync(draft, target));
      return isWhole;
    });
  }

  private writeTo(
    path: string,
    flags: string,
    parts: Iterable<string>,
    signal: AbortSignal,
    mode?: number,
  ): Promise<boolean> {
    const descriptor = this.refusing(() => openSync(path, flags, mode));
    // A network file system may report a full disk only when the file is closed.
    return this.pour(parts, descriptor, signal).finally(() =>
      this.refusing(() => closeSync(descriptor)),
    );
  }

  private async pour(
    parts: Iterable<string>,
    descriptor: number,
    signal: AbortSignal,
  ): Promise<boolean> {
    const name = descriptor === STDOUT ? "standard output" : this.name;
    let [chunk, deadline] = ["", Infinity];
    for (const part of parts) {
      if (chunk.length >= CHUNK_LENGTH) {
        if (!writeAll(descriptor, chunk, name)) return true;
        chunk = "";
        await new Promise(setImmediate);
        if (signal.aborted) deadline = Math.min(deadline, performance.now() + GRACE_MILLISECONDS);
        if (performance.now() > deadline) return false;
      }
      chunk += part;
    }
    writeAll(descriptor, chunk, name);
    return true;
  }

  private refusing<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw new InputError([{ message: `cannot write ${this.name}: ${causeOf(error)}` }]);
    }
  }
}
