/** One bit for each action of a model. */
export type ActionSet = Int32Array;

export function emptySet(actionCount: number): ActionSet {
  return new Int32Array((actionCount + 31) >> 5);
}

export function insert(set: ActionSet, action: number): void {
  set[action >> 5] |= 1 << action;
}

export function has(set: ActionSet, action: number): boolean {
  return (set[action >> 5] & (1 << action)) !== 0;
}

export function insertAll(set: ActionSet, more: ActionSet): void {
  for (let word = 0; word < set.length; word++) set[word] |= more[word];
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

export function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function membersOf(set: ActionSet): number[] {
  const members: number[] = [];
  set.forEach((word, i) => {
    for (let rest = word; rest !== 0; rest &= rest - 1) members.push(32 * i + lowestBit(rest));
  });
  return members;
}
