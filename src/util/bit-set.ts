/** A set of small numbers, one bit each. */
export type BitSet = Int32Array;

export function emptySet(capacity: number): BitSet {
  return new Int32Array((capacity + 31) >> 5);
}

export function insert(set: BitSet, member: number): void {
  set[member >> 5] |= 1 << member;
}

export function has(set: BitSet, member: number): boolean {
  return (set[member >> 5] & (1 << member)) !== 0;
}

export function insertAll(set: BitSet, more: BitSet): void {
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

export function membersOf(set: BitSet): number[] {
  const members: number[] = [];
  set.forEach((word, i) => {
    for (let rest = word; rest !== 0; rest &= rest - 1) members.push(32 * i + lowestBit(rest));
  });
  return members;
}
