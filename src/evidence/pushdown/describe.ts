import type { Trace, TraceRule, TraceState, TraceStep } from "../../interfaces/trace.js";
import {
  callsIn,
  isCall,
  type Call,
  type Configuration,
  type Move,
  type PushdownSystem,
  type Rule,
} from "../../model/pushdown.js";
import type { Run } from "../run.js";

const MOST_SYMBOLS_SHOWN = 24;

export function describeConfiguration(
  { controls, symbols }: PushdownSystem,
  configuration: Configuration,
): TraceState {
  const shown: string[] = [];
  let { stack } = configuration;
  for (; stack && shown.length < MOST_SYMBOLS_SHOWN; stack = stack.rest)
    shown.push(symbols[stack.top]);
  return {
    control: controls[configuration[0]],
    stack: `<${shown.join(" ")}${stack ? ` and ${stack.depth} more` : ""}>`,
  };
}

export function describeRule({ text, line }: Rule): TraceRule {
  return { text, line };
}

export function describeRun(system: PushdownSystem, run: Run): Trace {
  const [nodes, closing] = [
    run.nodes as readonly Configuration[],
    run.closing as Configuration | undefined,
  ];
  const moves = [...nodes.slice(1), ...(closing ? [closing] : [])].map(
    ({ reachedBy }) => reachedBy as Move,
  );
  const numbers = new Map<Call, number>();
  const lengths: bigint[] = [];
  const calls = callsIn(moves).map((call) => {
    const inner = call.calls.map((each) => numbers.get(each) as number);
    numbers.set(call, lengths.push(inner.reduce((sum, number) => sum + lengths[number - 1], 1n)));
    return { rule: describeRule(call.rule), calls: inner, length: `${lengths.at(-1)}` };
  });
  const steps = moves.map((move): TraceStep => ({
    transitions: [],
    ...(isCall(move) ? { call: numbers.get(move) } : { rule: describeRule(move) }),
  }));
  if (run.loop !== undefined && !closing) steps.push({ transitions: [], stuttering: true });
  const symbols = closing
    ? (closing.stack?.depth ?? 0) - (nodes[run.loop as number].stack?.depth ?? 0)
    : 0;
  return {
    signals: true,
    states: nodes.map((node) => describeConfiguration(system, node)),
    steps,
    loop: run.loop ?? null,
    growth:
      closing && symbols > 0
        ? { symbols, state: describeConfiguration(system, closing) }
        : undefined,
    calls: calls.length > 0 ? calls : undefined,
  };
}
