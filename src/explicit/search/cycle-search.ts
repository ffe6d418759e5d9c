import type { Path } from "../../graphs/path.js";
import type { DfsProgress } from "./nested-dfs.js";
import type { Search, Slice, Threads, ThreadSearch } from "./search.js";

/** The searches of all threads. There is no accepting cycle once every one of them is done. */
export class CycleSearch implements Search {
  private others: readonly DfsProgress[] = [];

  constructor(
    private readonly own: ThreadSearch<undefined, DfsProgress>,
    private readonly threads: Threads<undefined, DfsProgress>,
  ) {}

  get states(): number {
    return this.all().reduce((sum, { states }) => sum + states, 0);
  }

  get transitions(): number {
    return this.all().reduce((sum, { transitions }) => sum + transitions, 0);
  }

  get depth(): number {
    return Math.max(...this.all().map(({ depth }) => depth));
  }

  get found(): Path<number> | undefined {
    return this.all().find(({ found }) => found)?.found;
  }

  async advance(slice: Slice): Promise<boolean> {
    if (this.threads.hasWorkers) this.others = (await this.threads.run(undefined, slice)).slice(1);
    else this.own.work(undefined, slice);
    return this.found !== undefined || this.all().every(({ isDone }) => isDone);
  }

  private all(): DfsProgress[] {
    return [this.own.progress(), ...this.others];
  }
}
