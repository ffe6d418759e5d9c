import { OutOfMemory } from "../host/limits.js";
import { addressesLeft, collectGarbageNow, hasAddressLimit } from "../host/machine.js";

// In words.
const MOST_COPIED = 2 ** 16;
const MOST_GROWN_IN_PLACE = 2 ** 30;
/** The longest typed array that Node 20 allows. */
const MOST = 2 ** 32;

/**
 * Words that grow on demand, zero until written. A small region is copied as it grows; a larger one
 * grows in place, as far as JavaScript allows; a huge one takes all that it may ever need at once.
 * The system lends a page only when it is first touched. Where addresses are limited, nothing
 * is reserved far ahead, and a large region is copied too.
 */
export class Region {
  words: Int32Array = new Int32Array(256);
  /** Whether other threads may be using the buffer, so that it must not be replaced. */
  isPinned: boolean = false;

  /** How often the words have moved to another buffer. */
  moves: number = 0;

  /** Makes room for `length` words, and gives the array that now holds them. */
  ensure(length: number): Int32Array {
    return length <= this.words.length ? this.words : this.grow(length);
  }

  /** The buffer, in a form that other threads can adopt, and that can grow to `reach` words while they use it. */
  share(reach: number = 0): SharedArrayBuffer {
    const { buffer } = this.words;
    if (isShared(buffer)) this.adopt(buffer);
    const wanted = Math.min(reach, MOST_GROWN_IN_PLACE);
    if (!isShared(buffer) || buffer.maxByteLength < 4 * wanted) {
      const words = growable(this.words.length, Math.min(2 * reach, MOST_GROWN_IN_PLACE));
      if (!words) throw refusal();
      this.moveTo(words);
    }
    return this.words.buffer as SharedArrayBuffer;
  }

  /** A view of fixed length is as fast as any typed array; one that tracks its buffer is not. */
  adopt(buffer: SharedArrayBuffer): void {
    // Threads that each worked on a copy would lose states in silence.
    if (!isShared(buffer)) throw new Error("a region was copied between threads, not shared");
    this.words = new Int32Array(buffer, 0, buffer.byteLength / 4);
  }

  private grow(least: number): Int32Array {
    const { buffer } = this.words;
    // Another thread may have written beyond this one's view, and a move must copy that too.
    if (isShared(buffer)) this.adopt(buffer);
    if (isShared(buffer) && buffer.growable && 4 * least <= buffer.maxByteLength) {
      // This also fails if another thread has just made it longer still.
      if (buffer.byteLength < 4 * least)
        unlessRefused(() => buffer.grow(Math.min(8 * least, buffer.maxByteLength)));
      this.adopt(buffer);
    } else if (!this.isPinned) this.moveTo(allocate(least));
    if (this.words.length < least) throw refusal();
    return this.words;
  }

  private moveTo(words: Int32Array | undefined): void {
    words?.set(this.words);
    this.words = words ?? this.words;
    this.moves++;
  }
}

/** Not `instanceof`, which is wrong in a sandbox such as jest's. */
function isShared(buffer: ArrayBufferLike): buffer is SharedArrayBuffer {
  return "growable" in buffer;
}

function refusal(): OutOfMemory {
  return new OutOfMemory(hasAddressLimit() ? "addresses" : "memory");
}

function allocate(least: number): Int32Array | undefined {
  const length = Math.max(least, Math.min(2 * least, MOST_GROWN_IN_PLACE));
  // A page that is not isolated has no shared buffers.
  if (length <= MOST_COPIED || typeof SharedArrayBuffer === "undefined")
    return unlessRefused(() => new Int32Array(length));
  if (hasAddressLimit()) return growable(least, Math.ceil(1.5 * least)) ?? growable(least, least);
  if (length <= MOST_GROWN_IN_PLACE) return growable(length, length);
  for (let tried = MOST; tried >= length; tried -= MOST / 8) {
    const words = unlessRefused(() => new Int32Array(new SharedArrayBuffer(4 * tried)));
    if (words) return words;
  }
  return undefined;
}

/** `reach` is all that it reserves where addresses are limited. */
function growable(length: number, reach: number): Int32Array | undefined {
  const maxByteLength = 4 * Math.max(length, hasAddressLimit() ? reach : MOST_GROWN_IN_PLACE);
  if (maxByteLength > addressesLeft()) collectGarbageNow();
  if (maxByteLength > addressesLeft()) return undefined;
  return unlessRefused(
    () => new Int32Array(new SharedArrayBuffer(4 * length, { maxByteLength }), 0, length),
  );
}

function unlessRefused<T>(allocation: () => T): T | undefined {
  try {
    return allocation();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
