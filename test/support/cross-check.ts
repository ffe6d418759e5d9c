// A random model, property and combination of options, against the plainest possible reference.

import assert from "node:assert";
import { internalsOf } from "../../src/api/input/models.js";
import { failedAssertion } from "../../src/evidence/findings.js";
import { check, InputError, loadModel, replay, translate } from "../../src/index.js";
import { expressionOf } from "../../src/logic/state-formula.js";
import { isTrue, orFault } from "../../src/model/evaluate.js";
import { holdsByFixpoints, randomCtl } from "./ctl.js";
import { randomFormula } from "./random-formula.js";
import { chainModel, tameModel, wildModel } from "./random-model.js";
import { onRanks } from "./ranks.js";
import { explicitGraph, holdsByTableau, readFormula } from "./reference.js";

const WILD_ATOMS = ["P0.s0", "P0.s1", "x == 0", "y > 0", "P0->own == 1", "a[0] == 1"];

export function randomCase(random) {
  const { text, atoms } = random.chance(0.25)
    ? { text: wildModel(random), atoms: WILD_ATOMS }
    : random.chance(0.15)
      ? chainModel(random, random.between(2, 40))
      : tameModel(random, { faults: random.chance(0.15) });
  const kind = random.pick([
    "ltl",
    "ltl",
    "ltl",
    "ltl",
    "hoa",
    "ctl",
    "invariant",
    "deadlock",
    "safety",
  ]);
  const names = ["p", "q", "r"];
  const size = random.between(1, 4);
  const drawn =
    kind === "ctl"
      ? randomCtl(random, names, size)
      : kind === "invariant"
        ? random.pick(["!(p && q)", "p -> r", "p || q || !r"])
        : randomFormula(random, names, size, { next: random.chance(0.2) });
  const options = {
    overflow: random.pick(["error", "wrap"]),
    reduction: random.pick(["none", "stubborn", "stubborn", "process"]),
    store: random.pick(["fast", "compact"]),
  };
  options.deadVariables = random.chance(0.7);
  const isTemporal = ["ltl", "hoa", "ctl"].includes(kind);
  if (isTemporal && random.chance(0.3))
    Object.assign(
      options,
      random.pick([
        { fairness: "weak" },
        { fairness: "strong" },
        { fairWhen: ["p"] },
        { fairness: "strong", fairWhen: ["!q"] },
      ]),
    );
  else if (kind !== "ctl")
    Object.assign(
      options,
      random.pick([
        {},
        {},
        { shortest: true },
        { ranks: random.between(1, 3) },
        random.chance(0.3) ? { store: "bitstate" } : {},
      ]),
    );
  if (!options.ranks && options.store !== "bitstate")
    options.threads = random.chance(0.03) ? random.between(2, 3) : 1;
  // A bitstate search this small needs no gigabyte of bits.
  if (options.store === "bitstate") options.maxMemory = process.memoryUsage.rss() + 2 ** 26;
  // Some formulas are turned round, so that both verdicts are common.
  const formula = isTemporal && random.chance(0.4) ? `!(${drawn})` : drawn;
  return {
    text,
    kind,
    formula,
    presearches: random.chance(0.3),
    propositions: Object.fromEntries(names.map((name) => [name, random.pick(atoms)])),
    options,
  };
}

/** Throws where `checker` is wrong. Gives its verdict, or nothing if the model is too large for the reference. */
export async function crossCheck(
  { text, kind, formula, presearches, propositions, options },
  checker = check,
) {
  const model = loadModel(text, options);
  const nodes = explicitGraph(model, kind === "ctl" || options.fairness ? 100 : 250);
  if (!nodes) return undefined;
  const properties = {
    hoa: () => [
      { kind, text: translate(`!(${formula})`, { format: "hoa", stage: "generalized" }).text },
    ],
    safety: () => [],
  }[kind]?.() ?? [{ kind, formula }];
  const run = (cluster) => checker(model, properties, { ...options, propositions, cluster });
  process.env.DVE_CHECK_NO_PRESEARCH = presearches ? "" : "1";
  const report = await (options.ranks ? onRanks(options.ranks, run) : run(undefined));
  const [{ verdict, trace }] = report.results;

  const read = (written, isCtl = false) =>
    readFormula(
      model,
      written.replace(/\b[pqr]\b/g, (name) => `(${propositions[name]})`),
      isCtl,
    );
  const { holds, nearest, mustFault } = reference(model, nodes, kind, formula, options, read);
  const mayFault =
    nodes.some(({ faults }) => faults > 0) ||
    nodes.some(
      ({ state }) => failedAssertion(internalsOf(model).system, state)?.verdict === "fault",
    );
  if (verdict === "holds")
    assert(holds && !mustFault && options.store !== "bitstate", "a wrong holds");
  if (verdict === "fault") assert(mayFault, "a fault where there is none");
  // A finite path may prove a violation although every way on from it has a fault.
  if (verdict === "violated") assert(!holds || (mayFault && kind === "ltl"), "a wrong violation");
  if (verdict === "unknown") assert.equal(options.store, "bitstate");
  if (trace)
    assert(
      replay(model, { text: JSON.stringify(report) }).replays[0].confirmed,
      "the trace does not replay",
    );
  if (options.shortest && !mayFault && nearest)
    assert.equal(trace.states.length - 1, nearest.level, "the trace is not a shortest one");
  return verdict;
}

function reference(loaded, nodes, kind, formula, { fairness, fairWhen = [] }, read) {
  const model = internalsOf(loaded).system;
  const { pool } = model;
  const processes = fairness && !model.isLockstep ? [...model.processes.keys()] : [];
  const mustFault = nodes.some(({ faults }) => faults > 0);
  if (kind === "ltl" || kind === "hoa") {
    const assumed = fairWhen.reduce((whole, each) => `(G F ${each}) -> (${whole})`, formula);
    return { holds: holdsByTableau(nodes, read(assumed), { fairness, processes }) };
  }
  if (kind === "ctl") {
    const recurring = fairWhen.map((each) => expressionOf(read(each), pool));
    return {
      mustFault,
      holds: holdsByFixpoints(nodes, read(formula, true), { fairness, processes, recurring }),
    };
  }
  const invariant = kind === "invariant" && expressionOf(read(formula), pool);
  const nearest = nodes.find(({ state, isDeadlock }) =>
    invariant
      ? orFault(() => isTrue(invariant, state)) !== true
      : isDeadlock || (kind === "safety" && failedAssertion(model, state)),
  );
  return { mustFault, nearest, holds: !nearest };
}

const REMOVABLE = [
  /process P\d \{[^]*?\}; \}/g,
  /,\s*s\d -> s\d \{[^{}]*(\{[^{}]*\}[^{}]*)?\}/g,
  /s\d -> s\d \{[^{}]*(\{[^{}]*\}[^{}]*)?\},/g,
  /\b(guard|sync|effect|commit|assert) [^;]*;/g,
];

/** Removes processes, transitions, clauses and options for as long as the case still fails. */
export async function shrink(failing, checker = check) {
  const fails = (candidate) =>
    crossCheck(candidate, checker).then(
      () => false,
      (error) => !(error instanceof InputError),
    );
  const { text, options } = failing;
  const smaller = [
    ...REMOVABLE.flatMap((part) =>
      [...text.matchAll(part)].map(({ 0: found, index }) => ({
        text: text.slice(0, index) + text.slice(index + found.length),
      })),
    ),
    ...Object.keys(options).map((name) => ({
      options: Object.fromEntries(Object.entries(options).filter(([other]) => other !== name)),
    })),
  ];
  for (const change of smaller)
    if (await fails({ ...failing, ...change })) return shrink({ ...failing, ...change }, checker);
  return failing;
}
