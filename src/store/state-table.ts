import { OutOfMemory, Region } from "./region.js";
import type { StateStore } from "./state-store.js";
import { vectorOperations, type VectorOperations } from "./vectors.js";

const MAX_LOAD = 0.7;
const MAX_SLOT_BITS = 31;
const REHASH_BATCH = 256;

/**
 * States lie end to end in the order of their ids. A hash table with linear probing finds them: a
 * slot holds an id plus one in its low bits, and spare bits of the state's hash above them, so
 * that a probe seldom has to look at a state that is not the one it seeks.
 */
export class StateTable implements StateStore {
  size: number = 0;
  private readonly vectors: VectorOperations;
  private readonly states = new Region();
  private readonly slots = new Region();
  private slotBits = 0;
  /** The size at which the table must grow. */
  private limit = 0;
  private hashes = new Int32Array(REHASH_BATCH);
  private ids = new Int32Array(REHASH_BATCH);

  constructor(private readonly width: number) {
    this.vectors = vectorOperations(width);
  }

  read(id: number, into: Int32Array): void {
    this.vectors.copy(this.states.words, id * this.width, into, 0);
  }

  addAll(batch: Int32Array, count: number): Int32Array {
    if (this.size + count > this.limit) this.grow(this.size + count);
    if (count > this.ids.length)
      [this.hashes, this.ids] = [new Int32Array(2 * count), new Int32Array(2 * count)];
    this.hashAll(batch, 0, count);

    const { width, hashes, ids, slotBits } = this;
    const { equal, copy } = this.vectors;
    const states = this.states.words;
    const slots = this.slots.words;
    const idMask = ~(-1 << slotBits);
    for (let i = 0; i < count; i++) {
      const tag = hashes[i] << slotBits;
      for (let slot = hashes[i] >>> (32 - slotBits); ; slot = (slot + 1) & idMask) {
        const entry = slots[slot];
        if (entry === 0) {
          ids[i] = this.size++;
          copy(batch, i * width, states, ids[i] * width);
          slots[slot] = tag | this.size;
          break;
        }
        const id = (entry & idMask) - 1;
        if ((entry & ~idMask) === tag && equal(batch, i * width, states, id * width)) {
          ids[i] = id;
          break;
        }
      }
    }
    return ids;
  }

  /** Also loads each first slot: with no branch between them, the cache misses overlap. */
  private hashAll(source: Int32Array, first: number, count: number): void {
    const { width, hashes, ids } = this;
    const { hash } = this.vectors;
    const slots = this.slots.words;
    const shift = 32 - this.slotBits;
    for (let i = 0; i < count; i++) hashes[i] = hash(source, (first + i) * width);
    for (let i = 0; i < count; i++) ids[i] = slots[hashes[i] >>> shift];
  }

  /** The slots are rebuilt in place from the states, so there are never two tables. */
  private grow(needed: number): void {
    let slotBits = Math.max(8, this.slotBits);
    while (needed > MAX_LOAD * 2 ** slotBits) slotBits += slotBits < 22 ? 2 : 1;
    if (slotBits > MAX_SLOT_BITS) throw new OutOfMemory();
    const limit = Math.floor(MAX_LOAD * 2 ** slotBits);
    const states = this.states.ensure(limit * this.width);
    const slots = this.slots.ensure(2 ** slotBits).fill(0, 0, 2 ** slotBits);
    [this.slotBits, this.limit] = [slotBits, limit];

    const idMask = ~(-1 << slotBits);
    for (let first = 0; first < this.size; first += REHASH_BATCH) {
      const count = Math.min(REHASH_BATCH, this.size - first);
      this.hashAll(states, first, count);
      for (let i = 0; i < count; i++) {
        let slot = this.hashes[i] >>> (32 - slotBits);
        while (slots[slot] !== 0) slot = (slot + 1) & idMask;
        slots[slot] = (this.hashes[i] << slotBits) | (first + i + 1);
      }
    }
  }
}
