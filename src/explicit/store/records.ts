import { OutOfMemory } from "../../host/limits.js";
import type { Region } from "../../memory/region.js";
import type { Memory } from "./memory.js";
import { vectorOperations, type VectorOperations } from "./vectors.js";

/** Vectors of `width` words, kept by number. In a batch they begin at word `at`. */
export interface Records {
  readonly width: number;
  /** Makes room for this many, which other threads may have done already. */
  reserve(count: number): void;
  hash(batch: Int32Array, at: number): number;
  equals(id: number, batch: Int32Array, at: number): boolean;
  write(id: number, batch: Int32Array, at: number): void;
  read(id: number, batch: Int32Array, at: number): void;
}

/** Whole vectors, end to end. */
export class PlainRecords implements Records {
  private readonly region: Region;
  private readonly vectors: VectorOperations;

  constructor(
    readonly width: number,
    memory: Memory,
  ) {
    this.region = memory.region();
    this.vectors = vectorOperations(width);
  }

  reserve(count: number): void {
    this.region.ensure(count * this.width);
  }

  hash(batch: Int32Array, at: number): number {
    return this.vectors.hash(batch, at, 0);
  }

  equals(id: number, batch: Int32Array, at: number): boolean {
    return this.vectors.equal(batch, at, this.region.words, id * this.width);
  }

  write(id: number, batch: Int32Array, at: number): void {
    this.vectors.copy(batch, at, this.region.words, id * this.width);
  }

  read(id: number, batch: Int32Array, at: number): void {
    this.vectors.copy(this.region.words, id * this.width, batch, at);
  }
}

/**
 * Pairs of words in six bytes. Their top bytes lie apart, and are not even read until one of them
 * is not zero: for pairs of ids below 16 million, those pages are never touched and cost nothing.
 */
export class PairRecords implements Records {
  readonly width: number = 2;
  private readonly regions: readonly [Region, Region];
  /**
   * Word 0 says whether top bytes are in use. It is trusted only between rounds: a processor such
   * as ARM may show another thread's new pair before it shows this flag.
   */
  private readonly usesTop: Region;
  private low: Uint16Array = new Uint16Array(0);
  private top: Uint16Array = new Uint16Array(0);
  private readonly vectors = vectorOperations(2);

  constructor(private readonly memory: Memory) {
    this.regions = [memory.region(), memory.region()];
    this.usesTop = memory.region();
  }

  reserve(count: number): void {
    if (3 * count > 2 ** 32) throw new OutOfMemory();
    const halves = (region: Region, length: number): Uint16Array =>
      new Uint16Array(region.ensure(Math.ceil(length / 2)).buffer, 0, length);
    this.low = halves(this.regions[0], 3 * count);
    this.top = halves(this.regions[1], count);
  }

  hash(batch: Int32Array, at: number): number {
    return this.vectors.hash(batch, at, 0);
  }

  equals(id: number, batch: Int32Array, at: number): boolean {
    return this.first(id) === batch[at] && this.second(id) === batch[at + 1];
  }

  write(id: number, batch: Int32Array, at: number): void {
    const { low, top } = this;
    const a = batch[at];
    const b = batch[at + 1];
    low[3 * id] = a;
    low[3 * id + 1] = b;
    low[3 * id + 2] = ((a >> 16) & 0xff) | ((b >> 8) & 0xff00);
    const topBytes = (a >>> 24) | ((b >>> 24) << 8);
    if (topBytes === this.topOf(id)) return;
    top[id] = topBytes;
    if (this.usesTop.words[0] === 0) this.usesTop.words[0] = 1;
  }

  read(id: number, batch: Int32Array, at: number): void {
    batch[at] = this.first(id);
    batch[at + 1] = this.second(id);
  }

  private topOf(id: number): number {
    return this.memory.isContended || this.usesTop.words[0] !== 0 ? this.top[id] : 0;
  }

  private first(id: number): number {
    return this.low[3 * id] | ((this.low[3 * id + 2] & 0xff) << 16) | (this.topOf(id) << 24);
  }

  private second(id: number): number {
    return (
      this.low[3 * id + 1] | ((this.low[3 * id + 2] >> 8) << 16) | ((this.topOf(id) >> 8) << 24)
    );
  }
}
