import { OutOfMemory } from "../../host/limits.js";
import type { Region } from "../../memory/region.js";
import { IdSupply } from "./id-supply.js";
import { TableFull, type Memory, type SharedTable } from "./memory.js";
import type { Records } from "./records.js";
import type { StateStore } from "./state-store.js";

/** How a table trades memory for time. */
export interface TablePolicy {
  readonly maxLoad: number;
  /** The table grows fourfold up to this many slots, and then by the factor `growth`. */
  readonly leapsUpTo: number;
  readonly growth: number;
  /** The ids that a contending thread takes at once. */
  readonly blockSize: number;
}

export const SPARSE: TablePolicy = { maxLoad: 0.7, leapsUpTo: 1 << 24, growth: 2, blockSize: 256 };
export const DENSE: TablePolicy = {
  maxLoad: 0.85,
  leapsUpTo: 1 << 22,
  growth: 1.25,
  blockSize: 256,
};

// The shared header.
const CAPACITY = 0;
/** The ids that there must be room for. */
const WANTED = 1;
const STAGE = 2;
/** The next piece of the current stage that no thread has taken. */
const CURSOR = 3;

// The stages of an enlargement.
const READY = 0;
const CLEARING = 1;
const REFILLING = 2;

/** A table up to this size grows without a pause in the search. */
const SMALL_CAPACITY = 1 << 20;
const MAX_CAPACITY = 2 ** 31 - 1;
const PIECE = 1 << 16;
const REFILL_BATCH = 256;

/**
 * States are records in the order of their ids, and a hash table with linear probing finds them. A
 * slot holds an id plus one in its low bits, and spare bits of the state's hash above them, so that
 * a probe seldom looks at a record that is not the one it seeks.
 *
 * Threads share it without locks. A record is written first and then published by swapping its id
 * into an empty slot; a reader reaches the record only through that id.
 */
export class StateTable implements StateStore, SharedTable {
  limit: number = 0;
  private readonly supply: IdSupply;
  private readonly header: Region;
  private readonly slots: Region;
  private capacity = 0;
  private idBits = 0;

  private hashes = new Int32Array(REFILL_BATCH);
  private homes = new Int32Array(REFILL_BATCH);
  private ids = new Int32Array(REFILL_BATCH);

  constructor(
    private readonly records: Records,
    private readonly memory: Memory,
    private readonly policy: TablePolicy = SPARSE,
  ) {
    this.supply = new IdSupply(memory, policy.blockSize);
    this.header = memory.region();
    this.slots = memory.region();
    memory.tables.push(this);
    if (memory.isFirstThread) this.open();
  }

  get size(): number {
    return this.supply.count;
  }

  get added(): number {
    return this.supply.used;
  }

  get end(): number {
    return this.supply.end;
  }

  get needsRoom(): boolean {
    const { words } = this.header;
    return words[STAGE] !== READY || words[WANTED] > this.limit;
  }

  isVacant(id: number): boolean {
    return this.supply.isVacant(id);
  }

  read(id: number, into: Int32Array): void {
    this.records.read(id, into, 0);
  }

  expect(count: number): void {
    if (count > this.limit) this.makeRoom(count);
  }

  addAll(batch: Int32Array, count: number): Int32Array {
    const { records, supply } = this;
    const { isContended } = this.memory;
    if (!isContended) this.expect(supply.next + count);
    this.locate(batch, count);

    const { hashes, homes, ids, idBits, capacity } = this;
    const { width } = records;
    const slots = this.slots.words;
    const idMask = ~(-1 << idBits);
    let { next } = supply;
    for (let i = 0; i < count; i++) {
      const tag = hashes[i] << idBits;
      for (let slot = homes[i]; ; slot = slot + 1 === capacity ? 0 : slot + 1) {
        let entry = slots[slot];
        if (entry === 0) {
          if (isContended && next === supply.blockEnd) next = this.takeBlock();
          records.write(next, batch, i * width);
          if (isContended) entry = Atomics.compareExchange(slots, slot, 0, tag | (next + 1));
          else slots[slot] = tag | (next + 1);
          if (entry === 0) {
            ids[i] = next++;
            break;
          }
        }
        const id = (entry & idMask) - 1;
        if ((entry & ~idMask) === tag && records.equals(id, batch, i * width)) {
          ids[i] = id;
          break;
        }
      }
    }
    supply.useUpTo(next);
    return ids;
  }

  find(state: Int32Array): number | undefined {
    const { records, idBits, capacity } = this;
    const slots = this.slots.words;
    let slot = Math.floor((records.hash(state, 0) >>> 1) * (capacity / 2 ** 31));
    for (let entry; (entry = slots[slot]) !== 0; slot = (slot + 1) % capacity) {
      const id = (entry & ~(-1 << idBits)) - 1;
      if (records.equals(id, state, 0)) return id;
    }
    return undefined;
  }

  open(): void {
    this.supply.open();
    this.readHeader();
  }

  close(): void {
    this.supply.close();
  }

  /** The slots are rebuilt in place from the records, so there are never two tables. */
  planEnlargement(): void {
    const header = this.header.words;
    if (header[STAGE] === READY) this.resize(header[WANTED]);
    else if (header[CURSOR] * PIECE < this.stageLength()) return;
    header[STAGE] = header[STAGE] === REFILLING ? READY : header[STAGE] + 1;
    header[CURSOR] = 0;
  }

  enlarge(isOver: () => boolean): void {
    const header = this.header.words;
    const length = this.stageLength();
    while (header[STAGE] !== READY && !isOver()) {
      const first = Atomics.add(header, CURSOR, 1) * PIECE;
      if (first >= length) return;
      const end = Math.min(first + PIECE, length);
      if (header[STAGE] === CLEARING) this.slots.words.fill(0, first, end);
      else this.refill(first, end);
    }
  }

  /** Hashes a batch, and loads each first slot: with no branch between them, the cache misses overlap. */
  private locate(batch: Int32Array, count: number): void {
    if (count > this.ids.length) {
      [this.hashes, this.homes, this.ids] = [0, 0, 0].map(() => new Int32Array(2 * count));
    }
    const { records, hashes, homes, ids } = this;
    const { width } = records;
    const slots = this.slots.words;
    const scale = this.capacity / 2 ** 31;
    for (let i = 0; i < count; i++) {
      const hash = records.hash(batch, i * width);
      hashes[i] = hash;
      homes[i] = (hash >>> 1) * scale;
    }
    for (let i = 0; i < count; i++) ids[i] = slots[homes[i]];
  }

  private takeBlock(): number {
    const { supply } = this;
    supply.takeBlock();
    if (supply.blockEnd > this.limit) this.makeRoom(supply.blockEnd);
    return supply.next;
  }

  private makeRoom(wanted: number): void {
    this.header.words[WANTED] = wanted;
    if (this.memory.isContended || this.capacity >= SMALL_CAPACITY) throw new TableFull();
    for (this.planEnlargement(); this.needsRoom; this.planEnlargement()) this.enlarge(() => false);
  }

  private resize(wanted: number): void {
    const { maxLoad, leapsUpTo, growth } = this.policy;
    let capacity = Math.max(64, this.capacity);
    while (capacity * maxLoad < Math.max(wanted, this.end) + 1)
      capacity = Math.ceil(capacity * (capacity < leapsUpTo ? 4 : growth));
    capacity = Math.min(capacity, MAX_CAPACITY);
    if (capacity * maxLoad < wanted) throw new OutOfMemory();
    this.memory.demand(4 * (capacity - this.capacity));
    this.header.words[CAPACITY] = capacity;
    this.readHeader();
  }

  private readHeader(): void {
    this.capacity = this.header.words[CAPACITY];
    this.limit = Math.floor(this.capacity * this.policy.maxLoad);
    this.idBits = 32 - Math.clz32(this.limit);
    this.slots.ensure(this.capacity);
    this.records.reserve(this.limit);
  }

  private stageLength(): number {
    return this.header.words[STAGE] === CLEARING ? this.capacity : this.end;
  }

  private refill(first: number, end: number): void {
    const { records, supply, capacity, idBits } = this;
    const { isContended } = this.memory;
    const slots = this.slots.words;
    const batch = new Int32Array(REFILL_BATCH * records.width);
    const numbers = new Int32Array(REFILL_BATCH);
    for (let id = first; id < end;) {
      let count = 0;
      for (; id < end && count < REFILL_BATCH; id++) {
        if (supply.isVacant(id)) continue;
        records.read(id, batch, count * records.width);
        numbers[count++] = id + 1;
      }
      this.locate(batch, count);
      const { hashes, homes } = this;
      for (let i = 0; i < count; i++) {
        const entry = (hashes[i] << idBits) | numbers[i];
        let slot = homes[i];
        while (
          slots[slot] !== 0 ||
          (isContended && Atomics.compareExchange(slots, slot, 0, entry) !== 0)
        ) {
          slot = slot + 1 === capacity ? 0 : slot + 1;
        }
        if (!isContended) slots[slot] = entry;
      }
    }
  }
}
