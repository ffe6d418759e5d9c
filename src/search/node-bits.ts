import { Region } from "../store/region.js";

/** Two bits for each node of a graph, all zero at first. */
export class NodeBits {
  private readonly region = new Region();

  get(node: number): number {
    const word = node >>> 4;
    return (this.region.ensure(word + 1)[word] >> (2 * (node & 15))) & 3;
  }

  set(node: number, value: number): void {
    const word = node >>> 4;
    const words = this.region.ensure(word + 1);
    const shift = 2 * (node & 15);
    words[word] = (words[word] & ~(3 << shift)) | (value << shift);
  }
}
