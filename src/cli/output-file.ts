import {
  accessSync,
  closeSync,
  constants,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../index.js";
import { causeOf, isInput, STANDARD_STREAM, whenReady } from "./files.js";

const CHUNK_LENGTH = 2 ** 16;

const claimed = new Set<string>();

/** A file that a command will write: whole or not at all, and never over one of its inputs. */
export class OutputFile {
  /** Refuses at once what cannot work, so that no search is wasted. Call it after the inputs are read. */
  constructor(readonly name: string) {
    if (name === STANDARD_STREAM) return;
    this.refusing(() => {
      const existing = statSync(name, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw new Error("it is a folder");
      if (existing?.isFile() && isInput(existing))
        throw new Error("it is an input of this command");
      if (claimed.has(resolve(name))) throw new Error("it is given for two outputs");
      if (!statSync(dirname(name), { throwIfNoEntry: false }))
        throw new Error("its folder does not exist");
      accessSync(existing ? name : dirname(name), constants.W_OK);
      claimed.add(resolve(name));
    });
  }

  /** Says whether all was written, which it is unless `signal` stops it. */
  async write(parts: Iterable<string>, signal?: AbortSignal): Promise<boolean> {
    if (this.name === STANDARD_STREAM) return this.pour(parts, 1, signal);
    const existing = statSync(this.name, { throwIfNoEntry: false });
    const target = existing?.isFile() ? realpathSync(this.name) : this.name;
    // A pipe or a device cannot be replaced.
    const isDirect = existing !== undefined && !existing.isFile();
    const draft = isDirect
      ? target
      : join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}.part`);
    const descriptor = this.refusing(() => openSync(draft, isDirect ? "w" : "wx", existing?.mode));
    try {
      const isWhole = await this.pour(parts, descriptor, signal).finally(() =>
        closeSync(descriptor),
      );
      if (isWhole && !isDirect) this.refusing(() => renameSync(draft, target));
      return isWhole;
    } finally {
      if (!isDirect) rmSync(draft, { force: true });
    }
  }

  private async pour(
    parts: Iterable<string>,
    descriptor: number,
    signal?: AbortSignal,
  ): Promise<boolean> {
    let chunk = "";
    for (const part of parts) {
      if ((chunk += part).length < CHUNK_LENGTH) continue;
      if (!this.put(chunk, descriptor)) return true;
      chunk = "";
      await new Promise(setImmediate);
      if (signal?.aborted) return false;
    }
    this.put(chunk, descriptor);
    return true;
  }

  /** Says whether anybody is still reading. */
  private put(text: string, descriptor: number): boolean {
    const bytes = Buffer.from(text);
    try {
      for (let done = 0; done < bytes.length;)
        done += whenReady(() => writeSync(descriptor, bytes, done));
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EPIPE") return false;
      throw this.refusal(error);
    }
  }

  private refusing<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.refusal(error);
    }
  }

  private refusal(error: unknown): InputError {
    return new InputError([{ message: `cannot write ${this.name}: ${causeOf(error)}` }]);
  }
}
