// The atoms `taken(x)` and `enabled(x)`, where `x` is a channel, a process or a transition.

import { actionsOf, type Action } from "../../model/actions.js";
import { enabledTest } from "../../model/enabledness.js";
import type { Expression } from "../../model/expression.js";
import { beforeUpdates } from "../../model/precondition.js";
import { transitionsOf, type Channel, type Transition } from "../../model/system.js";
import { BOOL } from "../../model/types.js";
import { refuse } from "../../text/diagnostics.js";
import { suggestion } from "../../text/suggestion.js";
import { symbolListener } from "../../text/symbols.js";
import type { Token } from "../../text/syntax/scanner.js";
import type { Reference, Suffix, TermSyntax } from "../../text/syntax/terms.js";
import { groupedBy } from "../../util/arrays.js";
import { quoted, refuseTerm, type Checker } from "./checking/checker.js";
import { fitted } from "./checking/conversions.js";
import { channelOf, mapped, processesOf } from "./checking/members.js";
import type { ChannelDeclaration, Instance, Typed } from "./checking/tree.js";
import type { ReadModel } from "./read-model.js";

/** Tells an editor of each transition and channel that a name may stand for. */
function noteStepsNamed(
  name: Token,
  instances: readonly Instance[],
  channels: readonly ChannelDeclaration[],
): void {
  if (!symbolListener) return;
  const own = instances.flatMap((each) => [...each.syntax.transitions, ...each.channels]);
  for (const each of [...channels, ...own])
    if (each.name?.text === name.text) symbolListener.use(name, () => each.name);
}

export class StepAtom {
  private readonly instances: readonly Instance[];

  constructor(
    private readonly word: "taken" | "enabled",
    private readonly model: ReadModel,
    private readonly checker: Checker,
    private readonly syntax: TermSyntax,
  ) {
    this.instances = model.model.instances.filter(({ isProperty }) => !isProperty);
  }

  of(operand: TermSyntax): Typed {
    if (this.word === "taken" && this.model.system.isLockstep)
      refuseTerm(this.syntax, '"taken" cannot be combined with "system sync"');
    if (operand.kind !== "reference") return this.refuseOperand(operand);
    const { token, suffixes } = operand;
    const owner = this.checker.scope.findAs(token, "process", "template");
    const hasKeys = owner?.kind === "template" && suffixes.at(0)?.kind === "arguments";
    const [keys, rest] = [suffixes.slice(0, Number(hasKeys)), suffixes.slice(Number(hasKeys))];
    const [member] = rest;
    if (!hasKeys && member?.kind !== "member")
      return this.named(operand, token, rest, this.instances, true);
    if (rest.length > 0 && member.kind !== "member") return this.refuseOperand(operand);

    const within = (instances: readonly Instance[]): Typed =>
      member?.kind === "member"
        ? this.named(operand, member.name, rest.slice(1), instances, false)
        : this.typed(this.testOf(instances.flatMap((each) => this.transitionsIn(each))));
    if (owner?.kind === "template" && !hasKeys)
      return within([...owner.instances.values()].map(({ instance }) => instance));
    const owners = processesOf(this.checker, { ...operand, suffixes: keys });
    const options = mapped(owners, ({ instance }) => within([instance]));
    return { kind: "selected", ...options, type: BOOL, syntax: this.syntax };
  }

  /** A bare name stands for all that have it: the instances of a template, the channels of an array, the bindings of a transition. */
  private named(
    operand: Reference,
    name: Token,
    suffixes: readonly Suffix[],
    instances: readonly Instance[],
    isGlobal: boolean,
  ): Typed {
    const { model, storage } = this.model;
    const { syntax } = this;
    const [suffix] = suffixes;
    noteStepsNamed(name, instances, isGlobal ? model.channels : []);
    if (suffix?.kind === "index") {
      const channel = channelOf(this.checker, operand);
      return {
        kind: "of channel",
        channel,
        testOf: (each) => this.useOf(each),
        type: BOOL,
        syntax,
      };
    }
    const all = instances.flatMap((each) => this.transitionsIn(each));
    const transitions = all.filter(({ written }) => written?.name === name.text);
    if (suffix?.kind === "arguments" && suffixes.length === 1 && transitions.length > 0)
      return this.withArguments(operand, transitions, suffix.operands);

    const declared = [...(isGlobal ? [model] : []), ...instances].flatMap((each) => each.channels);
    const channels = declared.filter((each) => each.name.text === name.text);
    const processes = isGlobal
      ? instances.filter((each) => each.syntax.name.text === name.text)
      : [];
    if (transitions.length + channels.length + processes.length === 0) {
      const names = [
        ...all.flatMap(({ written }) => written?.name ?? []),
        ...[...declared, ...instances.map((each) => each.syntax)].map((each) => each.name.text),
      ];
      const what = isGlobal
        ? "there is no channel, process or transition named"
        : `process ${operand.token.text} has no transition or channel`;
      refuse(name, `${what} "${name.text}"${suggestion(name.text, names)}`);
    }
    if (suffix) this.refuseOperand(operand);
    return this.typed(
      this.anyOf([
        this.testOf([...transitions, ...processes.flatMap((each) => this.transitionsIn(each))]),
        ...channels
          .flatMap((each) => storage.channels.get(each) ?? [])
          .map((each) => this.useOf(each)),
      ]),
    );
  }

  private withArguments(
    operand: Reference,
    transitions: readonly Transition[],
    given: readonly TermSyntax[],
  ): Typed {
    const { checker, syntax } = this;
    const bindings = groupedBy(transitions, ({ process, arguments: own = [] }) =>
      // Processes may give the same cells different types.
      [process, ...own.map(({ cells }) => cells.map(({ id }) => id))].join(" "),
    );
    const alternatives = [...bindings.values()].flatMap((alike) => {
      const { arguments: own = [], guard } = alike[0];
      // One that no binding makes possible has no arguments.
      if (own.length === 0 && guard.kind === "constant" && guard.value === 0) return [];
      if (own.length !== given.length)
        refuseTerm(operand, `${quoted(operand)} needs ${own.length} arguments, or none`);
      const equations = own.map(({ type, cells }, i): Typed => {
        const operands = cells.map((cell) => this.typed(cell));
        const left = fitted(checker, checker.value(given[i], type), type);
        const right: Typed = { kind: "compound", operands, type, syntax };
        return { kind: "equal", left, right, type: BOOL, syntax };
      });
      return this.joined("&&", [this.typed(this.testOf(alike)), ...equations]);
    });
    return this.joined("||", [this.typed(this.anyOf([])), ...alternatives]);
  }

  /** A step uses a channel if it has a `sync` on it, or a statement puts a message into it. A loss does not. */
  private useOf(channel: Channel): Expression {
    const { system } = this.model;
    const { pool } = system;
    const synchronising = system.processes
      .flatMap((each) => (each.isLoss ? [] : transitionsOf(each)))
      .filter(({ sync }) => sync?.channel === channel);
    const sending = actionsOf(system).flatMap((action) =>
      action.transitions.some(({ sync }) => sync?.channel === channel)
        ? []
        : action.updates.flatMap(({ target, value }, i) => {
            if (target.variable !== channel.buffer?.length) return [];
            const isRun = value.kind === "conditional" ? value.test : pool.constant(1);
            const sends = beforeUpdates(isRun, action.updates.slice(0, i), pool);
            return pool.binary("&&", this.testOfAction(action), sends);
          }),
    );
    return this.anyOf([this.testOf(synchronising), ...sending]);
  }

  private testOf(transitions: readonly Transition[]): Expression {
    const { system } = this.model;
    if (transitions.length === 0) return system.pool.constant(0);
    if (this.word === "taken") return system.pool.taken(transitions);
    const meant = new Set(transitions);
    return enabledTest(system, (action) => action.transitions.some((each) => meant.has(each)));
  }

  private testOfAction(action: Action): Expression {
    const { system } = this.model;
    if (this.word === "enabled") return enabledTest(system, (other) => other === action);
    const { pool } = system;
    return pool.join(
      "&&",
      action.transitions.map((each) => pool.taken([each])),
    );
  }

  private transitionsIn(instance: Instance): Transition[] {
    return transitionsOf(this.model.system.processes[this.instances.indexOf(instance)]);
  }

  private anyOf(tests: readonly Expression[]): Expression {
    const { pool } = this.model.system;
    const possible = tests.filter((test) => test !== pool.constant(0));
    return possible.length > 0 ? pool.join("||", possible) : pool.constant(0);
  }

  private joined(operator: "&&" | "||", operands: readonly Typed[]): Typed {
    const operators = operands.slice(1).map(() => operator);
    return { kind: "chain", operators, operands, type: BOOL, syntax: this.syntax };
  }

  private typed(expression: Expression): Typed {
    return { kind: "lowered", expression, type: BOOL, syntax: this.syntax };
  }

  private refuseOperand(operand: TermSyntax): never {
    return refuseTerm(operand, `${quoted(operand)} is no channel, process or transition`);
  }
}
