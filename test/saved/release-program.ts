// A program written against the release of format 1, which uses all its functions but `onCluster`.
// `release-answers.json` is what it gave there. Neither file may change.

import {
  check,
  compareReduction,
  expand,
  initialStateOf,
  InputError,
  loadModel,
  mean,
  outline,
  replay,
  savedRuns,
  stateGraph,
  stats,
  translate,
  WARNING_CODES,
  type CheckOptions,
  type CheckReport,
  type LoadOptions,
  type Property,
  type Verdict,
} from "dve-check";

const LINK = `const byte MOST = 3; byte sent, seen[2]; channel {byte, int} wire[2]; channel done;
process Sender { state idle, busy, over; init idle; commit busy; trans
  idle -> busy { guard sent < MOST; sync wire!{sent, -1}; cost 1 2; },
  busy -> idle { effect sent = sent + 1; time 2; },
  idle -> idle {},
  idle -> over { guard sent == MOST; sync done!; }; }
process Receiver { byte item; int sign; state ready, over; init ready; assert ready: item < 2; trans
  ready -> ready { sync wire?{item, sign}; effect seen[item % 2] = 1; },
  ready -> over { sync done?; }; }
system async;`;
const COUNTER = "byte n; process P { state s; init s; trans s -> s { effect n = n + 100; }; }";
const CLAIM = "process Bad { state q; init q; accept q; trans q -> q { guard n % 4 == 0; }; }";
const RING =
  "default(N, 2) byte at; forloop(i, 1, N, `process P_`'i { state s; init s; trans s -> s { guard at == i - 1; effect at = i; }; }') system async;";

interface Case {
  text: string;
  loading?: LoadOptions;
  properties?: Property[];
  options?: CheckOptions;
}

export const CASES: Record<string, Case> = {
  lasso: { text: LINK, properties: [{ kind: "ltl", formula: "F Sender.over" }] },
  prefix: {
    text: LINK,
    properties: [{ kind: "ltl", formula: "G !full" }],
    options: { propositions: { full: "sent == 2" }, shortest: true },
  },
  fair: {
    text: LINK,
    properties: [{ kind: "ltl", formula: "G F Sender.busy" }],
    options: { fairness: "strong", fairWhen: ["sent > 0"] },
  },
  vacuous: {
    text: LINK,
    properties: [
      { kind: "ltl", formula: "G (sent > 9 -> F Sender.over)" },
      { kind: "ltl", formula: "G Sender.idle" },
    ],
    options: { vacuity: true },
  },
  ctl: {
    text: LINK,
    properties: [
      { kind: "ctl", formula: "AG AF Sender.busy" },
      { kind: "ctl", formula: "EF Receiver.over" },
    ],
  },
  automaton: {
    text: LINK,
    properties: [{ kind: "hoa", text: translate('G F "sent == 1"', { format: "hoa" }).text ?? "" }],
  },
  file: {
    text: LINK,
    properties: [
      { kind: "ltl-file", text: "#define end Sender.over\n#property G !end", number: 1 },
    ],
  },
  safety: {
    text: LINK,
    properties: [{ kind: "invariant", formula: "seen[1] == 0" }, { kind: "deadlock" }],
    options: { reduction: "none", store: "compact", threads: 1 },
  },
  assertion: { text: LINK },
  fault: { text: `${COUNTER} system async;` },
  process: {
    text: `${COUNTER} ${CLAIM} system async property Bad;`,
    loading: { overflow: "wrap" },
  },
  macros: { text: RING, loading: { file: "ring.mdve", parameters: { N: 3 } } },
};

export async function answers(): Promise<Record<string, unknown>> {
  const reports: Record<string, CheckReport> = {};
  for (const [name, { text, loading, properties, options }] of Object.entries(CASES))
    reports[name] = await check(loadModel(text, loading), properties, options);
  const verdicts: Verdict[] = Object.values(reports).flatMap(({ results }) =>
    results.map(({ verdict }) => verdict),
  );
  const link = loadModel(LINK, { file: "link.dve" });
  const [start, graph] = [initialStateOf(link), await stateGraph(link)];
  const { states, transitions, deadlocks, levels } = await stats(link);
  const saved = { text: JSON.stringify(reports.lasso) };
  let refusal;
  try {
    loadModel("process P { state s; init t; } system async;");
  } catch (error) {
    refusal = error instanceof InputError && error.errors.map(({ line, column }) => [line, column]);
  }
  return {
    // These must stay equal.
    values: {
      verdicts,
      refusal,
      counts: [states, transitions, deadlocks, levels, graph.states],
      first: [
        start.values,
        start.evaluate("MOST + sent"),
        start.successors().map(({ step, next }) => [step, next?.values]),
      ],
      node: [graph.node(1), graph.edgesFrom(0)],
      confirmed: replay(link, saved).replays[0].confirmed,
      loops: savedRuns(link, saved).map(({ loop }) => loop !== null),
      expanded: expand(RING, { parameters: { N: 1 } }).text.trim(),
      outline: outline(link).processes,
    },
    // These must keep their fields.
    documents: {
      reports,
      stats: await stats(link, {
        details: true,
        graph: true,
        maxStates: 1e6,
        signal: AbortSignal.timeout(60_000),
      }),
      reduction: await compareReduction(link, [{ kind: "deadlock" }], { explain: true }),
      mean: await mean(link),
      translation: translate("G (a -> F b)"),
      transitions: start.transitions(),
    },
    codes: WARNING_CODES,
  };
}
