// Reads Büchi and generalized Büchi automata in the Hanoi Omega-Automata format, version 1.

import { FALSE, Labels, TRUE, type Label } from "../../logic/labels.js";
import { refuse, type Diagnostics } from "../../text/diagnostics.js";
import type { Span } from "../../text/source.js";
import type { Automaton, Edge } from "../automaton.js";
import { buildAutomaton } from "../build.js";
import { isEmpty } from "../components.js";
import { HoaHeader } from "./hoa-header.js";
import { Aborted, HoaTokens, type HoaToken } from "./hoa-tokens.js";

export interface HoaAutomaton {
  readonly name: string | undefined;
  /** The strings of its propositions, quotes included. */
  readonly atoms: readonly HoaToken[];
  readonly automaton: Automaton;
  readonly text: string;
}

/** Every automaton of a file. */
export function readHoa(span: Span, diagnostics: Diagnostics): HoaAutomaton[] {
  const tokens = new HoaTokens(span);
  const all: HoaAutomaton[] = [];
  do {
    try {
      all.push(readAutomaton(tokens, diagnostics));
    } catch (error) {
      if (!(error instanceof Aborted)) throw error;
      tokens.accept("--END--");
      const message = "the tool that wrote this automaton gave up on it";
      if (all.length === 0 && tokens.next.kind === "end") refuse(error.place, message);
      diagnostics.warn(error.place, "empty-automaton", `${message}, so it is not checked`);
    }
  } while (tokens.next.kind !== "end");
  return all;
}

const ALL_STARTS = -1;

function readAutomaton(tokens: HoaTokens, diagnostics: Diagnostics): HoaAutomaton {
  const start = tokens.next;
  const labels = new Labels();
  const header = new HoaHeader(tokens, labels);
  tokens.expect("--BODY--");
  const edges = new Map<number, Edge[]>();
  while (tokens.next.text === "State:") {
    const place = tokens.next;
    const { state, out } = readState(tokens, header, labels);
    if (edges.has(state)) refuse(place, `state ${state} is listed twice`);
    edges.set(state, out);
  }
  const end = tokens.next;

  tokens.expect("--END--");

  const { starts, condition, atoms, name, stateCount } = header;
  if (starts.some((state) => state >= stateCount))
    refuse(start, `an initial state is not among the ${stateCount} states`);
  const edgesOf = (state: number): Edge[] =>
    state === ALL_STARTS ? starts.flatMap(edgesOf) : ((condition && edges.get(state)) ?? []);
  const automaton = buildAutomaton(
    { labels, sets: condition?.length ?? 0 },
    starts.length === 1 ? starts[0] : ALL_STARTS,
    edgesOf,
  );
  const unlisted = [...header.mentions].filter(([state]) => !edges.has(state));
  for (const [state, place] of unlisted)
    diagnostics.warn(
      place,
      "empty-automaton",
      `state ${state} is not listed in the body, so it has no edges, and no run through it is accepted`,
    );
  if (unlisted.length === 0 && isEmpty(automaton)) {
    const cause = starts.length === 0 ? 'has no "Start:"' : "has no reachable accepting cycle";
    diagnostics.warn(
      start,
      "empty-automaton",
      `this automaton ${cause}, so it accepts nothing, and every model passes`,
    );
  }
  return {
    name,
    atoms,
    automaton,
    text: start.source.text.slice(start.offset, end.offset + end.text.length),
  };
}

function readState(
  tokens: HoaTokens,
  header: HoaHeader,
  labels: Labels,
): { state: number; out: Edge[] } {
  function optionalLabel(): Label | undefined {
    if (!tokens.accept("[")) return undefined;
    const label = header.label();
    tokens.expect("]");
    return label;
  }

  function optionalSets(): number[] {
    const sets: number[] = [];
    if (tokens.accept("{"))
      while (!tokens.accept("}")) sets.push(tokens.number("an acceptance set", header.setCount));
    return sets;
  }

  const place = tokens.take();
  const stateLabel = optionalLabel();
  const state = header.state();
  if (tokens.next.kind === "string") tokens.take();
  const stateSets = optionalSets();

  const written = [];
  while (tokens.next.kind === "number" || tokens.next.text === "[") {
    written.push({
      label: optionalLabel(),
      to: header.state(),
      sets: [...stateSets, ...optionalSets()],
    });
  }
  tokens.checkAbort();
  const labelled = written.filter(({ label }) => label !== undefined).length;
  if (labelled > 0 && (stateLabel !== undefined || labelled < written.length)) {
    refuse(place, "labels must stand on the state, on all its edges, or nowhere");
  }
  const letterCount = 2 ** header.atoms.length;
  if (labelled === 0 && stateLabel === undefined && ![0, letterCount].includes(written.length)) {
    refuse(
      place,
      `without labels a state needs one edge for each of the ${letterCount} letters, not ${written.length}`,
    );
  }

  /** Bit `atom` of an unlabelled edge's position is that atom's value. */
  const letterAt = (position: number): Label =>
    header.atoms.reduce(
      (all, _, atom) =>
        labels.and(all, (position >> atom) & 1 ? labels.atom(atom) : labels.not(labels.atom(atom))),
      TRUE,
    );
  const out = written.map(({ label: own, to, sets }, position) => {
    const label = own ?? stateLabel ?? letterAt(position);
    const marks = (header.condition ?? []).map(({ set, isComplemented }) =>
      sets.includes(set) !== isComplemented ? label : FALSE,
    );
    return { to, label, marks };
  });
  return { state, out };
}
