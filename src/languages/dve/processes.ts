import type {
  Assertion,
  Assignment,
  Channel,
  Places,
  Process,
  Sync,
  Transition,
} from "../../model/system.js";
import { refuse } from "../../text/diagnostics.js";
import { lineAt } from "../../text/source.js";
import type { Token } from "../../text/syntax/scanner.js";
import { literalValue, type Resolver } from "./resolver.js";
import { locationNamed, type ProcessMeaning } from "./scope.js";
import type { ProcessSyntax, SyncSyntax, TransitionSyntax } from "./syntax/tree.js";

/** A process whose names are declared, and whose body can now be read. */
export interface DeclaredProcess {
  readonly syntax: ProcessSyntax;
  readonly meaning: ProcessMeaning;
  readonly resolver: Resolver;
  readonly initial: number;
}

/** Checks the bodies of the processes of one model. */
export class ProcessReader {
  private transitionCount = 0;
  private readonly firstUses = new Map<Channel, SyncSyntax>();

  constructor(
    private readonly isLockstep: boolean,
    private readonly places: Places,
  ) {}

  /** `position` is that in `System.processes`, or -1 for the property process. */
  read(declared: DeclaredProcess, position: number): Process {
    const { syntax, meaning, resolver, initial } = declared;
    const { diagnostics } = resolver;
    const locate = (name: Token): number | undefined =>
      diagnostics.attempt(() => locationNamed(name, syntax.name.text, meaning));
    if (position < 0) diagnostics.attempt(() => checkPropertyProcess(syntax));
    if (this.isLockstep && position >= 0 && syntax.committed.length > 0) {
      diagnostics.warn(
        syntax.committed[0],
        "idle-commit",
        '"commit" has no effect under "system sync"',
      );
    }

    if (position >= 0 && syntax.accepting.length > 0) {
      diagnostics.warn(
        syntax.accepting[0],
        "idle-accept",
        `"accept" has no effect unless the model ends in "system async property ${syntax.name.text};"`,
      );
    }

    const committed = new Set(syntax.committed.map(locate));
    const accepting = new Set(syntax.accepting.map(locate));
    const locations = [...meaning.locations].map(([name, i]) => ({
      name,
      isCommitted: committed.has(i) && !this.isLockstep,
      isAccepting: accepting.has(i),
      assertions: new Array<Assertion>(),
      transitions: new Array<Transition>(),
    }));

    for (const name of syntax.locations)
      this.places.set(locations[meaning.locations.get(name.text) ?? 0], name);

    for (const assertion of syntax.assertions) {
      const at = locate(assertion.location);
      const condition = diagnostics.attempt(() => resolver.expression(assertion.condition));
      if (at === undefined || !condition) continue;
      const read = { condition, line: lineAt(assertion.location) };
      locations[at].assertions.push(read);
      this.places.set(read, assertion.location);
    }

    let from: number | undefined;
    for (const transition of syntax.transitions) {
      if (transition.from) from = locate(transition.from);
      else if (transition === syntax.transitions[0]) {
        diagnostics.attempt(() =>
          refuse(transition.start, "the first transition must name its source"),
        );
      }
      const to = locate(transition.to);
      const body = this.body(transition, resolver);
      if (from === undefined || to === undefined) continue;
      const read = { id: this.transitionCount++, process: position, from, to, ...body };
      locations[from].transitions.push(read);
      this.places.set(read, transition.guard?.token ?? transition.start);
    }
    return { name: syntax.name.text, locations, initial };
  }

  /** A refused part is left out: its error stops the loading later. */
  private body(
    syntax: TransitionSyntax,
    resolver: Resolver,
  ): Omit<Transition, "id" | "process" | "from" | "to"> {
    const { diagnostics, pool } = resolver;
    const { guard, sync, cost, time } = syntax;
    const number = (token: Token | undefined, absent: number): number =>
      (token && diagnostics.attempt(() => literalValue(token))) ?? absent;
    return {
      guard: (guard && diagnostics.attempt(() => resolver.expression(guard))) ?? pool.constant(1),
      sync: sync && diagnostics.attempt(() => this.sync(sync, resolver)),
      effects: syntax.effects.flatMap((effect): Assignment[] => {
        const target = diagnostics.attempt(() => resolver.target(effect.target));
        const value = diagnostics.attempt(() => resolver.expression(effect.value));
        return target && value ? [{ target, value }] : [];
      }),
      cost: [number(cost?.[0], 0), number(cost?.[1], 1)],
      time: number(time, 1),
      line: lineAt(syntax.start),
    };
  }

  private sync(syntax: SyncSyntax, resolver: Resolver): Sync {
    const { channel: name, items } = syntax;
    if (this.isLockstep) refuse(name, 'channels cannot be used under "system sync"');
    const channel = resolver.scope.requireChannel(name);
    this.checkArity(channel, syntax);
    return syntax.isSend
      ? { kind: "send", channel, values: items.map((item) => resolver.expression(item)) }
      : { kind: "receive", channel, targets: items.map((item) => resolver.target(item)) };
  }

  private checkArity(channel: Channel, use: SyncSyntax): void {
    const first = this.firstUses.get(channel) ?? use;
    this.firstUses.set(channel, first);
    const arity = (channel.types ?? first.items).length;
    if (use.items.length === arity) return;
    const carried = `${arity} value${arity === 1 ? "" : "s"}`;
    const origin = channel.types ? "" : ` (as on line ${lineAt(first.channel)})`;
    refuse(
      use.channel,
      `channel "${channel.name}" carries ${carried}${origin}, not ${use.items.length}`,
    );
  }
}

function checkPropertyProcess({ transitions, assertions }: ProcessSyntax): void {
  if (assertions.length > 0)
    refuse(assertions[0].location, "a property process cannot have assertions");
  for (const { sync, effects, cost, time } of transitions) {
    const extra = sync?.channel ?? effects.at(0)?.target.token ?? cost?.[0] ?? time;
    if (extra)
      refuse(
        extra,
        "a property process only watches: its transitions have guards and nothing else",
      );
  }
}
