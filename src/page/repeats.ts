/** A stretch of a list that is the same `period` items over and over. */
export interface Repeat {
  readonly start: number;
  readonly period: number;
  readonly times: number;
}

const LONGEST_PERIOD = 32;
/** The first and the last round stay in sight, so fewer would hide next to nothing. */
const LEAST_TIMES = 4;

/** From the left, and at each place the longest. An item without a key is in none. */
export function repeatsIn(keys: readonly (string | undefined)[]): Repeat[] {
  const repeats: Repeat[] = [];
  for (let start = 0; start < keys.length;) {
    let best = { start, period: 1, times: 1 };
    for (let period = 1; period <= LONGEST_PERIOD; period++) {
      let end = start + period;
      while (keys[end] !== undefined && keys[end] === keys[end - period]) end++;
      const times = Math.floor((end - start) / period);
      if (times >= LEAST_TIMES && times * period > best.times * best.period)
        best = { start, period, times };
    }
    if (best.times > 1) repeats.push(best);
    start += best.times * best.period;
  }
  return repeats;
}
