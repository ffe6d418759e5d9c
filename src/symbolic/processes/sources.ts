import type { Bdd } from "../bdd/node-table.js";
import type { MddManager } from "../mdd/manager.js";
import { EMPTY, type Relation } from "../mdd/relations.js";
import type { ActionRelation } from "./action-relation.js";
import type { BitLayout } from "./layout.js";

/** Where some action is enabled, or has a fault. As one diagram that set could be huge, so it is a sum of the identities on each action's part. */
export class Sources {
  private parts: readonly Bdd[] = [];
  private sum: Relation = EMPTY;

  constructor(
    private readonly layout: BitLayout,
    private readonly mdd: MddManager,
    private readonly actions: readonly ActionRelation[],
    private readonly kind: "enabled" | "fault",
  ) {
    layout.bdd.hold(() => this.parts);
  }

  /** As far as the actions have been learnt. */
  get identity(): Relation {
    const { bdd, choiceCube } = this.layout;
    const { relations } = this.mdd;
    const parts = this.actions.map((action) => action[this.kind]);
    if (parts.some((part, i) => part !== this.parts[i])) {
      const mark = bdd.mark();
      this.sum = relations.sum(parts.map((part) => relations.ofBdd(bdd.exists(part, choiceCube))));
      this.parts = parts;
      bdd.release(mark);
    }
    return this.sum;
  }
}
