/** A search needs more memory than it can have. */
export class OutOfMemory extends Error {}

// In words.
const MOST_COPIED = 2 ** 16;
const MOST_GROWN_IN_PLACE = 2 ** 30;
/** The longest typed array that Node 20 allows. */
const MOST = 2 ** 32;

/**
 * Words that grow on demand, zero until written. A small region is copied as it grows; a larger one
 * grows in place, as far as JavaScript allows; a huge one takes all that it may ever need at once.
 * The system lends a page only when it is first touched.
 */
export class Region {
  words: Int32Array = new Int32Array(256);

  /** Makes room for `length` words, and gives the array that now holds them. */
  ensure(length: number): Int32Array {
    if (length > this.words.length) this.words = unlessTooLarge(() => this.grown(length));
    return this.words;
  }

  private grown(least: number): Int32Array {
    const { buffer } = this.words;
    const length = Math.max(least, Math.min(2 * least, MOST_GROWN_IN_PLACE));
    if ("growable" in buffer && buffer.growable && length <= MOST_GROWN_IN_PLACE) {
      buffer.grow(4 * length);
      return new Int32Array(buffer, 0, length);
    }
    const longer = allocate(length);
    longer.set(this.words);
    return longer;
  }
}

function allocate(length: number): Int32Array {
  if (length <= MOST_COPIED) return new Int32Array(length);
  if (length <= MOST_GROWN_IN_PLACE) {
    return new Int32Array(
      new SharedArrayBuffer(4 * length, { maxByteLength: 4 * MOST_GROWN_IN_PLACE }),
      0,
      length,
    );
  }
  for (let tried = MOST; tried >= length; tried -= MOST / 8) {
    try {
      return new Int32Array(new SharedArrayBuffer(4 * tried));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new OutOfMemory();
}

function unlessTooLarge(allocation: () => Int32Array): Int32Array {
  try {
    return allocation();
  } catch (error) {
    throw error instanceof RangeError ? new OutOfMemory() : error;
  }
}
