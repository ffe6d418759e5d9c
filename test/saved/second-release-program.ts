// A program written against the second release: all of the first, and what was new.
// `second-release-answers.json` is what it gave there. Neither file may change.

import {
  analyseFormula,
  check,
  exportModel,
  initialStateOf,
  loadModel,
  stateGraph,
  stats,
} from "dve-check";
import * as first from "./release-program.js";

const SMV = `MODULE main IVAR up : boolean; VAR n : 0..3; mode : {slow, fast}; w : unsigned word[2];
ASSIGN init(n) := 0; next(n) := up ? (n + 1) mod 4 : n; init(w) := 0ud2_0; next(w) := w + 0ud2_1;
FAIRNESS mode = fast
CTLSPEC NAME stays := AG n < 2 LTLSPEC G F n = 3 INVARSPEC n < 3 COMPUTE MIN[n = 0, n = 2]`;
const SML =
  "program lamp; input push; output on; loop if push then raise(on) else lower(on) endif endloop endprog";
const PDS = "(p<a>)\np<a> --> p<b a>\np<b> --> q<>\nq<a> --> p<a a>";
const LINK = first.CASES.lasso.text;

const NEW_CASES = {
  smv: { text: SMV, loading: { file: "m.smv" } },
  sml: { text: SML, loading: { file: "m.sml" }, properties: [{ kind: "ltl", formula: "F on" }] },
  pushdown: {
    text: PDS,
    loading: { file: "m.pds" },
    properties: [
      { kind: "ltl", formula: "F G p" },
      { kind: "invariant", formula: "!q" },
    ],
  },
  symbolic: {
    text: LINK,
    properties: [{ kind: "ltl", formula: "F Sender.over" }],
    options: { engine: "symbolic" },
  },
  past: {
    text: LINK,
    properties: [{ kind: "ltl", formula: "G (Sender.busy -> H sent == 0)" }],
    options: { fairness: "weak-transitions" },
  },
  "ctl*": {
    text: LINK,
    properties: [
      { kind: "ctl", formula: "A (G F Sender.busy)" },
      { kind: "ctl", formula: "[wire] false" },
    ],
  },
};

export const CASES = { ...first.CASES, ...NEW_CASES };

export async function answers() {
  const { values, documents, codes } = await first.answers();
  const reports = { ...documents.reports };
  for (const [name, { text, loading, properties, options }] of Object.entries(NEW_CASES))
    reports[name] = await check(loadModel(text, loading), properties, options);
  const models = [NEW_CASES.smv, NEW_CASES.sml, NEW_CASES.pushdown].map(({ text, loading }) =>
    loadModel(text, loading),
  );
  const counts = await Promise.all(models.map((model) => stats(model)));
  const start = initialStateOf(models[0], { where: "mode = fast" });
  return {
    values: {
      ...values,
      verdicts: Object.values(reports).flatMap(({ results }) =>
        results.map(({ verdict }) => verdict),
      ),
      exactStates: counts.map(({ exactStates }) => exactStates),
      signals: [start.values, start.show("mode"), start.successors({ where: "up" }).length],
      graph: (await stateGraph(models[1])).states,
    },
    documents: {
      ...documents,
      reports,
      counts,
      formulas: [await analyseFormula("G a"), await analyseFormula("G a", "F a")],
      exported: await exportModel(loadModel(SML, { file: "m.sml" }), "smv"),
    },
    codes,
  };
}
