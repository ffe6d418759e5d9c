// Small random SMV models with specifications of every kind. NuSMV reads them too.

const TYPES = [
  { text: "boolean", kind: "boolean", size: 2 },
  { text: "boolean", kind: "boolean", size: 2 },
  { text: "0..2", kind: "integer", size: 3, values: ["0", "1", "2"] },
  { text: "-2..1", kind: "integer", size: 4, values: ["-2", "-1", "0", "1"] },
  { text: "{1, 4, 6}", kind: "integer", size: 3, values: ["1", "4", "6"] },
  { text: "{red, green, blue}", kind: "symbol", size: 3, values: ["red", "green", "blue"] },
  { text: "{blue, 2, off}", kind: "symbol", size: 3, values: ["blue", "2", "off"] },
  { text: "unsigned word[2]", kind: "unsigned", size: 4 },
  { text: "signed word[2]", kind: "signed", size: 4 },
];

/** With `faults`, some expressions can have one; NuSMV refuses most such models. */
export function randomSmv(random, { mostStates = 36, faults = false } = {}) {
  const { below, pick, chance } = helpersOf(random);
  const variables = [];
  for (let states = 1; variables.length < 6;) {
    const type = pick(TYPES);
    if ((states *= type.size) > mostStates) break;
    variables.push({ name: `v${variables.length}`, type, isFrozen: chance(0.08) });
  }
  const inputs = chance(0.35) ? [{ name: "i", type: pick(TYPES.slice(0, 3)) }] : [];
  const processes = chance(0.3) ? ["p", "q"].slice(below(2)) : [];
  const running = processes.map((name) => ({ name: `${name}.running`, type: TYPES[0] }));
  const nexts = (some) => some.map((each) => ({ ...each, name: `next(${each.name})` }));
  const defined = [];

  function expression(kind, scope, depth = 2) {
    const of = (other, less = 1) => expression(other, scope, depth - less);
    const own = scope.filter(({ type }) => type.kind === kind);
    if (depth <= 0 && own.length > 0 && chance(0.8)) return pick(own).name;
    if (depth > 0 && chance(0.12)) return `(${of("boolean")} ? ${of(kind)} : ${of(kind)})`;
    if (kind === "boolean") {
      if (depth <= 0 || chance(0.4)) return comparison(scope, depth);
      if (chance(0.2)) return `!${of(kind)}`;
      return `(${of(kind)} ${pick(["&", "&", "|", "|", "->", "<->", "xor", "xnor", "="])} ${of(kind)})`;
    }
    if (kind === "integer") {
      if (depth <= 0) return `${below(6) - 2}`;
      return pick([
        () => of(kind, 9),
        () => `(${of(kind)} ${pick(["+", "-", "*"])} ${of(kind)})`,
        () =>
          `(${of(kind)} ${pick(["/", "mod"])} ${faults && chance(0.3) ? of(kind) : pick(["2", "3", "-2"])})`,
        () => `${pick(["min", "max"])}(${of(kind)}, ${of(kind)})`,
        () => `abs(${of(kind)})`,
        () => `count(${of("boolean")}, ${of("boolean")})`,
        () => `toint(${of(pick(["boolean", "signed", "unsigned"]))})`,
        () => (faults && chance(0.3) ? `[1, 0, 2][${of(kind)}]` : of(kind)),
      ])();
    }
    const isSigned = kind === "signed";
    if (depth <= 0) return `0${kind[0]}b2_${pick(["00", "01", "10", "11"])}`;
    return pick([
      () => of(kind, 9),
      () => `(${of(kind)} ${pick(["+", "-", "*", "&", "|", "xor"])} ${of(kind)})`,
      () => `(${of(kind)} ${pick(["/", "mod"])} (${of(kind)} | 0${kind[0]}b2_10))`,
      () => `(${pick(["-", "!"])} ${of(kind)})`,
      () => `(${of(kind)} ${pick(["<<", ">>"])} ${pick(["1", "2", `word1(${of("boolean")})`])})`,
      () => `${kind}(${of(isSigned ? "unsigned" : "signed")})`,
      () => `resize(extend(${of(kind)}, 2) ${pick(["+", "*"])} extend(${of(kind)}, 2), 2)`,
      () => `${isSigned ? kind : ""}((${of(kind)} :: ${of(kind)})[2:1])`,
    ])();
  }

  function comparison(scope, depth) {
    if (scope.length === 0) return pick(["TRUE", "FALSE"]);
    const { name, type } = pick(scope);
    if (type.kind === "boolean") return chance(0.7) ? name : `!${name}`;
    if (type.values && chance(0.2))
      return `(${name} in {${pick(type.values)}, ${pick(type.values)}})`;
    if (type.kind === "symbol") {
      const other = pick(scope.filter((each) => each.type.kind === "symbol")).name;
      return `(${name} ${pick(["=", "!="])} ${other !== name ? other : pick(type.values)})`;
    }
    const right =
      type.values && chance(0.5)
        ? pick(type.values)
        : expression(type.kind, scope, depth - below(2));
    return `(${name} ${pick(["=", "=", "!=", "<", "<=", ">", ">="])} ${right})`;
  }

  function valueFor(type, scope, depth = 2) {
    if (depth > 0 && chance(0.6)) {
      const arm = (condition) => `${condition} : ${valueFor(type, scope, depth - 1)};`;
      const last = faults && chance(0.1) ? "" : arm("TRUE");
      return `case ${arm(expression("boolean", scope, 1))} ${chance(0.4) ? arm(comparison(scope, 1)) : ""} ${last} esac`;
    }
    if (type.kind === "boolean")
      return chance(0.15) ? "{TRUE, FALSE}" : expression("boolean", scope, 1);
    if (!type.values) return expression(type.kind, scope);
    if (faults && type.kind === "integer" && chance(0.1)) return expression("integer", scope, 1);
    if (type.text === "0..2" && chance(0.4))
      return chance(0.2) ? "1..2" : `abs(${expression("integer", scope, 1)}) mod 3`;
    const one = () =>
      pick([...type.values, ...scope.filter((each) => each.type === type).map(({ name }) => name)]);
    return chance(0.3) ? `(${one()} union ${one()})` : one();
  }

  const lines = ["MODULE main"];
  const bodies = processes.map(() => []);
  for (const { name, type } of inputs) lines.push(`IVAR ${name} : ${type.text};`);
  for (const [i, { name, type, isFrozen }] of variables.entries()) {
    const earlier = variables.slice(0, i);
    lines.push(`${isFrozen ? "FROZENVAR" : "VAR"} ${name} : ${type.text};`);
    if (!isFrozen && i > 0 && chance(0.12)) {
      lines.push(`ASSIGN ${name} := ${valueFor(type, earlier)};`);
      continue;
    }
    if (chance(0.75)) lines.push(`ASSIGN init(${name}) := ${valueFor(type, earlier, below(2))};`);
    const scope = [...variables, ...inputs, ...(chance(0.15) ? nexts(earlier) : [])];
    for (const body of isFrozen ? [] : [lines, ...bodies])
      if (chance(processes.length > 0 ? 0.5 : 0.85))
        body.push(`ASSIGN next(${name}) := ${valueFor(type, scope)};`);
  }
  if (chance(0.4)) {
    lines.push(`DEFINE d := ${expression("boolean", variables)};`);
    defined.push({ name: "d", type: TYPES[0] });
  }
  const ofState = [...variables, ...defined];
  const ofStep = [...ofState, ...inputs, ...running];
  const condition = (scope) => expression("boolean", scope, below(3));
  if (chance(0.15)) lines.push(`INIT ${condition(ofState)}`);
  if (chance(0.12)) lines.push(`INVAR ${condition(ofState)} | ${condition(ofState)}`);
  if (chance(0.3))
    lines.push(`TRANS ${condition(ofStep)} | ${condition([...ofStep, ...nexts(ofState)])}`);
  while (chance(0.3)) lines.push(`${pick(["FAIRNESS", "JUSTICE"])} ${comparison(ofStep, 0)}`);
  const hasCompassion = chance(0.2);
  for (let more = hasCompassion; more; more = chance(0.3))
    lines.push(`COMPASSION (${comparison(ofStep, 0)}, ${comparison(ofStep, 0)})`);

  const window = (separator) => ((first) => `${first}${separator}${first + below(2)}`)(below(3));
  function formula(logic, scope, size) {
    if (size === 0) return expression("boolean", scope, below(2));
    const left = below(size);
    const [p, q] = [
      () => formula(logic, scope, left),
      () => formula(logic, scope, size - 1 - left),
    ];
    const only = () => formula(logic, scope, size - 1);
    if (chance(0.15)) return `!(${formula(logic, scope, size)})`;
    if (chance(0.25))
      return `((${p()}) ${pick(["&", "|", "->", "<->", "xor"])} (${formula(logic, scope, size - left)}))`;
    if (logic === "CTL") {
      const quantifier = pick(["A", "E"]);
      if (chance(0.25))
        return `${quantifier}[(${p()}) ${chance(0.3) ? `BU ${window("..")}` : "U"} (${q()})]`;
      return `${quantifier}${chance(0.15) ? `B${pick(["F", "G"])} ${window("..")}` : pick(["X", "F", "G"])} (${only()})`;
    }
    if (chance(0.3))
      return `((${p()}) ${chance(0.1) ? `U[${window(",")}]` : pick([..."UUVST"])} (${q()}))`;
    return `${chance(0.1) ? `${pick([..."FGOH"])}[${window(",")}]` : pick([..."XFFGGYZOH"])} (${only()})`;
  }
  const some = (scope) => (chance(0.3) ? [pick(scope)] : scope);
  for (let i = 0; i < 2; i++) {
    lines.push(`CTLSPEC ${formula("CTL", some(ofState), 1 + below(3))}`);
    lines.push(
      `LTLSPEC ${formula("LTL", some([...ofStep, ...(chance(0.2) ? nexts(ofState) : [])]), 1 + below(3))}`,
    );
  }
  lines.push(
    `INVARSPEC ${condition(ofState)} | ${condition(chance(0.3) ? [...ofStep, ...nexts(ofState)] : ofState)}`,
  );
  lines.push(
    `COMPUTE ${pick(["MIN", "MAX"])}[${comparison(ofState, 0)}, ${comparison(ofState, 0)}]`,
  );

  const shared = [...variables, ...inputs].map(({ name }) => name).join(", ");
  for (const name of processes) lines.push(`VAR ${name} : process m${name}(${shared});`);
  for (const [i, name] of processes.entries())
    lines.push(
      `MODULE m${name}(${shared})`,
      ...bodies[i],
      ...(chance(0.5) ? ["FAIRNESS running"] : []),
    );
  return `${lines.join("\n")}\n`;
}

function helpersOf(random) {
  return {
    below: (bound) => random.between(0, bound - 1),
    pick: (items) => random.pick(items),
    chance: (share) => random.chance(share),
  };
}
