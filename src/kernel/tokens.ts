const COMMENT = /\/\/.*/g;
const TOKEN = /\w+|>>>|===|!==|<<|>>|&&|\|\||\+\+|[<>]=|\S/g;

/** A kernel's source is ours and never the user's, so a mistake in it is an internal error. */
export class Tokens {
  position: number = 0;
  readonly all: readonly string[];

  constructor(source: string) {
    this.all = source.replace(COMMENT, "").match(TOKEN) ?? [];
  }

  peek(): string {
    return this.all[this.position];
  }

  next(): string {
    return this.all[this.position++];
  }

  accept(token: string): boolean {
    if (this.all[this.position] !== token) return false;
    this.position++;
    return true;
  }

  expect(token: string): void {
    if (this.all[this.position++] !== token) throw this.error(`expected ${token}`);
  }

  error(message: string): Error {
    const context = this.all.slice(Math.max(0, this.position - 12), this.position).join(" ");
    return new Error(`in a kernel, at "${context}": ${message}`);
  }
}
