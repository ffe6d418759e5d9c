/** A small seeded generator (mulberry32), so that every failure can be repeated. */
export class Random {
  constructor(private state: number) {}

  next() {
    let t = (this.state = (this.state + 0x6d2b79f5) | 0);
    t = Math.imul(t ^ (t >>> 15), t | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  }

  between(low, high) {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability) {
    return this.next() < probability;
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  /** Calls one of the functions. */
  oneOf(...makers) {
    return this.pick(makers)();
  }

  list(low, high, make) {
    return Array.from({ length: this.between(low, high) }, (_, i) => make(i));
  }
}

/** `SCALE=100 npm test` makes every random test that many times longer. */
export function seeds(count) {
  return Array.from({ length: Math.ceil(count * Number(process.env.SCALE ?? 1)) }, (_, i) => i + 1);
}

/** Runs a test for each seed, and adds what it was working on to a failure. */
export async function forEachSeed(count, test) {
  for (const seed of seeds(count)) {
    const notes = [`seed ${seed}`];
    try {
      await test(
        new Random(seed),
        (note) => (notes.push(typeof note === "string" ? note : JSON.stringify(note)), note),
      );
    } catch (error) {
      error.message = `${notes.join("\n")}\n\n${error.message}`;
      throw error;
    }
  }
}
