// Random symmetric models, and what symmetry reduction must agree with: every permutation of every
// state, and the search that uses none.

import { isDeepStrictEqual } from "node:util";
import { internalsOf } from "../../src/api/input/models.js";
import { check, loadModel, mean, replay, stats } from "../../src/index.js";
import { Permuter } from "../../src/model/permuter.js";
import { membersOf } from "../../src/model/symmetry.js";
import { typedModel } from "./typed/models.js";

function agree(what, ours, theirs) {
  if (!isDeepStrictEqual(ours, theirs))
    throw new Error(`${what} disagree:\n${JSON.stringify(ours)}\n${JSON.stringify(theirs)}`);
}

const ordersOf = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((first, i) => ordersOf(items.toSpliced(i, 1)).map((rest) => [first, ...rest]));

export function allPermutationsOf(symmetry) {
  return [...symmetry.firsts]
    .reduce(
      (starts, [type, first]) =>
        starts.flatMap((start) =>
          ordersOf(membersOf(symmetry, type)).map((order) => [...start, first - 1, ...order]),
        ),
      [[]],
    )
    .map((images) => Int32Array.from(images));
}

/**
 * With the interpreter: each permutation must map the steps of each reachable state to those of its
 * image, and `stats` must count one state of each orbit. Gives nothing if the model is too large.
 */
export async function compareOrbits(model, mostStates = 400) {
  const { system, stepsFrom } = internalsOf(model);
  const { symmetry, initialStates } = system;
  if (!symmetry?.firsts.size) return undefined;
  const [permuter, permutations] = [new Permuter(symmetry), allPermutationsOf(symmetry)];
  const states = new Map(initialStates.map((state) => [state.join(), { state }]));
  for (const node of states.values()) {
    if (states.size > mostStates) return undefined;
    const steps = stepsFrom(node.state);
    node.successors = steps.flatMap(({ next }) => (next ? [next] : []));
    node.hasFault = node.successors.length < steps.length;
    for (const next of node.successors)
      if (!states.has(next.join())) states.set(next.join(), { state: next });
  }

  const orbits = new Map();
  for (const node of states.values()) {
    const images = permutations.map((permutation) => {
      const imageOf = (state) => permuter.state(state, permutation).join();
      const image = states.get(imageOf(node.state));
      agree(
        "the steps of a state and of its image",
        [node.successors.map(imageOf).sort(), node.hasFault],
        [image?.successors.map(String).sort(), image?.hasFault],
      );
      return imageOf(node.state);
    });
    orbits.set(images.sort()[0], node.successors.length);
  }
  const counted = await stats(model, { symmetry: true, threads: 1 });
  agree(
    "the counts of orbits",
    [counted.states, counted.transitions],
    [orbits.size, [...orbits.values()].reduce((a, b) => a + b)],
  );
  return { states: states.size, orbits: orbits.size };
}

/** One that uses all of the language. */
export async function compareOrbitsOfTypedModel(random, note) {
  const { text } = typedModel(random, random.pick([0, 0, 0.05]));
  try {
    return await compareOrbits(loadModel(note(text.replace("scalarset(2)", "scalarset(3)"))));
  } catch (error) {
    if (error.errors?.every(({ message }) => /written out|more than/.test(message)))
      return undefined;
    throw error;
  }
}

/** A small protocol without faults, most of whose runs go on for ever. */
export function symmetricProtocol(random) {
  const marks = random.pick([0, 0.3, 0.3, 0.8]);
  const mark = () => (random.chance(marks) ? random.pick(["fair ", "strong fair "]) : "");
  // Each part has a declaration, guards, effects, and atoms about `i`.
  const parts = [
    [
      "Id token = any;",
      ["token == i", "token == j", "token != i"],
      ["token = j", "token = i"],
      ["token == i"],
    ],
    [
      "Id? owner;",
      ["owner == none", "owner == i", "owner != j"],
      ["owner = i", "owner = none", "owner = j"],
      ["owner == i", "owner == none"],
    ],
    [
      "bool up[Id];",
      ["up[j]", "not up[i]", "forall (k : Id) k == i or not up[k]"],
      ["up[i] = true", "up[j] = false", "for (k : Id) { up[k] = not up[k] }"],
      ["up[i]"],
    ],
    [
      "set {Id} seen;",
      ["j in seen", "len(seen) < 2"],
      ["seen += j", "seen -= i", "seen = {}"],
      ["i in seen"],
    ],
    [
      "Id? next[Id];",
      ["next[j] == i", "next[i] == none"],
      ["next[i] = j", "next[j] = none"],
      ["next[i] == i", "next[i] == none"],
    ],
    [
      "type Key = scalarset(2); Key key = any;",
      ["true"],
      ["for (k : 0..0) { key = key }"],
      ["true"],
    ],
  ]
    .filter(() => random.chance(0.3))
    .slice(0, 2);
  const [guards, effects, atoms] = [
    ["i != j", "P(j).a", "not P(j).b", ...parts.flatMap((part) => [...part[1], ...part[1]])],
    ["last = j", ...parts.flatMap((part) => [...part[2], ...part[2]])],
    ["P(i).a", "P(i).b", ...parts.flatMap((part) => part[3])],
  ];
  const channel = random.chance(0.25) && random.pick(["", "unordered ", "lossy unordered "]);
  const syncs = channel === false ? ["meet[j]!", "meet[i]?"] : ["post!j", "post?i", "post!i"];
  if (random.chance(0.3)) guards.push("last != j", "last == i");

  const moves = [
    "a -> b",
    "b -> a",
    ...random.list(0, 2, () => random.pick(["a -> a", "a -> b", "b -> b", "* -> a"])),
  ];
  const transitions = moves.map((move, number) => {
    const clause = (word, chance, choices) =>
      random.chance(chance) ? `${word} ${random.pick(choices)};` : "";
    const body = `${clause("guard", 0.6, guards)} ${clause("sync", 0.15, syncs)} ${clause("effect", 0.8, effects)}`;
    const binder =
      channel !== false && random.chance(0.3) && !body.includes("sync") ? "post" : "Id";
    const heading = /\bj\b/.test(body) ? `t${number}(j : ${binder})` : `t${number}`;
    return `${mark()}${heading}: ${move} { ${body} cost ${random.between(0, 3)} 1; }`;
  });
  const text = [
    `type Id = scalarset(${parts.length > 1 || channel !== false ? 3 : random.pick([2, 3, 3, 4])});`,
    ...parts.map(([declaration]) => declaration),
    channel === false ? "channel meet[Id];" : `${channel}channel {Id} post[2];`,
    `${mark()}process P(i : Id) { ${random.pick(["Id? last", "Id last = i"])}; state a, b; init a; trans`,
    ...transitions,
    "}",
    random.chance(0.3) && parts.length > 0
      ? `process Q { trans ${mark()}stir(i : Id, j : Id): { guard ${random.pick(parts[0][1])}; effect ${random.pick(parts[0][2])}; } }`
      : "",
    "system async;",
  ].join("\n");
  return { text, atoms, events: ["taken(P(i))", "taken(P(i).t0)", "taken(t1)"] };
}

export function randomQuestion(random, { atoms, events }, kind) {
  const about = (name, withEvents) =>
    `(${random.pick(withEvents && random.chance(0.2) ? events : atoms).replace(/\bi\b/g, name)})`;
  const atomOver = (names, withEvents = kind === "ltl") =>
    random.pick(["", "!"]) +
    random.oneOf(
      () => `(${random.pick(["forall", "exists"])} (m : Id) ${about("m", withEvents)})`,
      ...[...names, ...names].map((name) => () => about(name, withEvents)),
    );
  const [prefix, names] = random.pick([
    ["", []],
    ["", []],
    ["", ["1"]],
    ["forall (x : Id) ", ["x"]],
    ["forall (x : Id) ", ["x"]],
    ["forall (x : Id) ", ["x", "0"]],
    ["forall (x : Id, y : Id) x != y -> ", ["x", "y"]],
    ["exists (x : Id) ", ["x"]],
  ]);
  const [p, q] = [atomOver(names), atomOver(names)];
  const bodies = {
    invariant: [`${p} || ${q}`],
    ltl: [
      `G F ${p}`,
      `F G ${p}`,
      `F ${p}`,
      `G (${p} -> F ${q})`,
      `G F ${p} -> G F ${q}`,
      `G (${p} -> X ${q})`,
    ],
    ctl: [
      `AG AF ${p}`,
      `AG EF ${p}`,
      `EG ${p}`,
      `EF EG ${p}`,
      `AG (${p} -> AF ${q})`,
      `AF AG ${p}`,
      `E (F G ${p})`,
      `AG (${p} -> EX ${q})`,
    ],
  };
  return {
    property: { kind, formula: `${prefix}(${random.pick(bodies[kind])})` },
    options: {
      fairWhen:
        kind !== "invariant" && random.chance(0.15) ? [atomOver(random.pick([[], ["0"]]))] : [],
      fairness:
        kind !== "invariant" && random.chance(0.3)
          ? random.pick(["weak", "strong", "weak-transitions", "strong-transitions"])
          : undefined,
    },
  };
}

/** Gives the results with symmetry, of those questions that are small enough. */
export async function compareWithoutSymmetry(random, note, more = {}) {
  const protocol = symmetricProtocol(random);
  const model = loadModel(note(protocol.text));
  const limits = { maxStates: 4000, threads: 1 };
  if (!(await stats(model, limits)).complete) return [];
  const results = [];
  for (const kind of ["ltl", "ltl", "ltl", "ctl", random.pick(["invariant", "deadlock"])]) {
    const { property, options } = noted(
      kind === "deadlock" ? { property: { kind } } : randomQuestion(random, protocol, kind),
    );
    const reductions = noted(
      random.pick([{}, {}, { reduction: "none", symmetry: true }, { store: "compact" }]),
    );
    const [report, full] = [
      await check(model, [property], { threads: 1, ...options, ...reductions, ...more }),
      await check(model, [property], { threads: 1, ...options, reduction: "none" }),
    ];
    const [result] = report.results;
    agree("the verdicts", result.verdict, full.results[0].verdict);
    if (result.trace)
      agree(
        "a trace and its replay",
        replay(model, JSON.stringify(report)).replays[0].mismatch,
        undefined,
      );
    results.push(result);
  }
  if (random.chance(0.2)) {
    const valuesWith = async (symmetry) => {
      const { min, max } = await mean(model, { symmetry, threads: 1 });
      return [min?.value, max?.value];
    };
    agree("the mean costs", await valuesWith(true), await valuesWith(false));
  }
  return results;

  function noted(value) {
    note(JSON.stringify(value));
    return value;
  }
}
