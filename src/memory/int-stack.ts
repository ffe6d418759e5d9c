import { Region } from "./region.js";

export class IntStack {
  length: number = 0;
  private readonly region = new Region();
  /** Valid below `length`. A push may replace the array. */
  items: Int32Array = this.region.words;

  /** A view of the valid items. */
  get content(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  get top(): number {
    return this.items[this.length - 1];
  }

  push(item: number): void {
    if (this.length === this.items.length) this.items = this.region.ensure(this.length + 1);
    this.items[this.length++] = item;
  }

  /** Gives `items`, with room for so many more. */
  reserve(count: number): Int32Array {
    if (this.length + count > this.items.length)
      this.items = this.region.ensure(this.length + count);
    return this.items;
  }

  pop(): number {
    return this.items[--this.length];
  }
}
