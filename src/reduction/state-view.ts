import { compileObserver, Observer } from "../system/observer.js";
import type { Field } from "../system/layout.js";
import type { PackedSystem } from "../system/packed-system.js";
import type { Dependencies } from "./dependencies.js";

/** What reduction asks about the state that a system is expanding. */
export class StateView {
  private readonly locationFields: readonly Field[];
  private readonly guardValues: Observer;

  constructor(
    private readonly system: PackedSystem,
    { guards }: Dependencies,
  ) {
    const { model, layout } = system.program;
    this.locationFields = model.processes.map(
      ({ location }) => layout.fields[location.id] as Field,
    );
    const rows = guards.map(({ test }) => [{ guard: test, to: 0 }]);
    this.guardValues = new Observer(compileObserver(rows, layout), system.current);
  }

  locationOf(process: number): number {
    const { word, shift, bits } = this.locationFields[process];
    return (this.system.current[word] >> shift) & ~(-1 << bits);
  }

  /** Away from its location a guard may fault, and is then neither true nor false. */
  isFalse(guard: number): boolean {
    return this.guardValues.choose(guard) === 0;
  }

  /** For each word of a state, the bits that hold locations. */
  locationMasks(): Int32Array {
    const masks = new Int32Array(this.system.width);
    for (const { word, shift, bits } of this.locationFields) masks[word] |= ~(-1 << bits) << shift;
    return masks;
  }
}
