// Random models. Wild ones use the whole language and often fault. Tame ones are loosely
// coupled protocols over tiny values, in which verdicts vary and reduction has something to do.

const BINARY = "+ - * / % & | ^ << >> == != < <= > >= and or imply".split(" ");

export function wildModel(random) {
  const isLockstep = random.chance(0.15);
  const count = random.between(1, 3);
  const length = random.pick([2, 3, 9]);

  const place = (depth) =>
    random.oneOf(
      () => random.pick(["x", "y", "own", "own"]),
      () => `${random.pick(["a", "wide"])}[${random.between(0, 1)}]`,
      () => `${random.pick(["a", "wide", "mine"])}[${index(depth)}]`,
    );
  const index = (depth) => (random.chance(0.8) ? `(${value(depth - 1)}) & 1` : value(depth - 1));
  const value = (depth) =>
    depth <= 0
      ? random.pick(["0", "1", "1", "2", "3", "x", "y", "own", "200", "40000", "len(queue)"])
      : random.oneOf(
          () => value(0),
          () => place(depth),
          () => `table[${index(depth)}]`,
          () =>
            `P${random.between(0, count - 1)}${random.pick([".s0", ".s1", "->own", "->mine[1]"])}`,
          () => `${random.pick(["-", "~", "not "])}(${value(depth - 1)})`,
          () => `(${value(depth - 1)} ${random.pick(BINARY)} ${value(depth - 1)})`,
          () => `(${value(depth - 1)} ${random.pick(BINARY)} ${value(depth - 1)})`,
        );
  const effect = () =>
    random.oneOf(
      () => `${place(2)} = ${value(2)}`,
      () => `${place(2)} = (${value(2)}) & 3`,
      () => random.pick(["x = x + 1", "own = own + 1", "y = y - 1", "own = own * 2"]),
    );
  const guard = () =>
    random.oneOf(
      () => value(2),
      () => `${place(1)} ${random.pick(["<", "<=", "!=", "==", ">"])} ${random.between(-1, 4)}`,
      () => `${guard()} ${random.pick(["and", "or"])} ${value(1)}`,
    );
  const sync = () =>
    random.oneOf(
      () => random.pick(["plain!", "plain?"]),
      () => `${random.pick(["any", "narrow"])}!${value(1)}`,
      () => `${random.pick(["any", "narrow"])}?${place(1)}`,
      () => `triple!{${value(0)}, ${value(0)}, ${value(1)}}`,
      () => `triple?{${place(0)}, ${place(0)}, ${place(1)}}`,
      () => `queue!{${value(1)}, ${value(1)}}`,
      () => `queue?{${place(1)}, ${place(1)}}`,
    );
  const transition = () => `s${random.between(0, 2)} -> s${random.between(0, 2)} {
      ${random.chance(0.5) ? `guard ${guard()};` : ""}
      ${!isLockstep && random.chance(0.4) ? `sync ${sync()};` : ""}
      ${random.chance(0.7) ? `effect ${random.list(1, 3, effect).join(", ")};` : ""} }`;
  const process = (i) => `process P${i} {
    byte own = ${random.between(0, 2)}, mine[2];
    state s0, s1, s2; init s0; ${random.chance(0.2) ? "commit s2;" : ""}
    trans ${random.list(3, 7, transition).join(",\n")}; }`;

  return `const int table[3] = {1, -2, 300};
    byte x, a[${length}] = {1}; int y = 1, wide[${length}];
    channel plain, any; channel {byte} narrow[0]; channel {byte, byte, int} triple[0]; channel {byte, int} queue[${random.between(1, 3)}];
    ${random.list(count, count, process).join("\n")}
    system ${isLockstep ? "sync" : "async"};`;
}

/** With `faults`, an index or a counter may now and then leave its range. */
export function tameModel(random, { faults = false } = {}) {
  const count = random.between(2, 4);
  const sharing = random.pick([0.1, 0.25, 0.5]);
  const usesCommit = random.chance(0.25);
  const locations = random.between(2, 4);
  const location = () => `s${random.between(0, locations - 1)}`;
  const bit = () => `${random.between(0, 1)}`;
  const other = () => `P${random.between(0, count - 1)}`;
  const small = () => `${random.between(0, 2)}`;

  const shared = () =>
    random.pick(["x", "y", "a[0]", "a[1]", "a[2]", "a[k]", "a[x]", "a[(k + 1) % 3]"]);
  const place = () => (random.chance(sharing) ? shared() : random.pick(["k", "v"]));
  const value = () =>
    random.chance(sharing / 4)
      ? "len(q)"
      : random.oneOf(bit, small, place, () => `(${place()} + 1) % 3`);
  const test = () =>
    random.chance(sharing / 2)
      ? random.oneOf(
          () => `${random.pick(["", "not "])}${other()}.${location()}`,
          () => `${other()}->v == ${bit()}`,
          () => `${random.pick(["n", "len(q)"])} ${random.pick(["==", ">", "<"])} ${small()}`,
        )
      : `${place()} ${random.pick(["==", "==", "!=", "<", "<=", ">"])} ${random.oneOf(bit, small, place)}`;
  const guard = () =>
    random.oneOf(
      test,
      test,
      () => `${test()} and ${test()}`,
      () => `(${test()} or ${test()})`,
    );
  const sync = () =>
    random.oneOf(
      () => random.pick(["c!", "c?"]),
      () => random.pick([`d!${value()}`, `d?${place()}`]),
      () => random.pick([`q!${value()}`, `q?${place()}`]),
    );
  const risky = () =>
    random.pick(["v = a[k + 1]", "v = 2 / (x + k) % 3", "n = n - 1", "a[x + y] = 1", "v = 1 % y"]);

  const transition = (i) => {
    const guards = random.chance(0.4) ? [guard()] : [];
    const effects = random.list(0, 2, () => `${place()} = ${value()}`);
    if (random.chance(sharing / 2)) {
      const [bound, change] = random.pick([
        ["n < 2", "+ 1"],
        ["n > 0", "- 1"],
        ["k == 0", "+ 1"],
      ]);
      guards.push(bound);
      if (bound === "k == 0") effects.push("m = (m + 1) % 3");
      else effects.push(`n = n ${change}`);
    }
    if (faults && random.chance(0.08)) effects.push(risky());
    const [from, to] = i < locations - 1 ? [`s${i}`, `s${i + 1}`] : [location(), location()];
    return `${from} -> ${to} { ${guards.length ? `guard ${guards.join(" and ")};` : ""} ${
      random.chance(sharing) ? `sync ${sync()};` : ""
    } ${effects.length ? `effect ${effects.join(", ")};` : ""} }`;
  };
  const process = (i) => `process P${i} {
    byte k, v; state ${random.list(locations, locations, (j) => `s${j}`).join(", ")}; init s0;
    ${usesCommit && random.chance(0.5) ? `commit ${location()};` : ""}
    ${random.chance(0.1) ? `assert ${location()}: ${guard()};` : ""}
    trans ${random.list(locations - 1, locations + 2, transition).join(",\n      ")}; }`;

  const atom = () =>
    random.oneOf(
      () => `${other()}.${location()}`,
      () => `${other()}.${location()}`,
      () =>
        `${random.pick(["x", "y", "n", "m", "a[0]", "a[x]", "len(q)"])} ${random.pick(["==", "<", ">"])} ${small()}`,
      () => `${other()}->${random.pick(["k", "v"])} == ${bit()}`,
    );
  const text = `byte x, y, n, m, a[3]; channel c, d; channel {byte} q[${random.between(1, 2)}];
    ${random.list(count, count, process).join("\n")}
    system async;`;
  return { text, atoms: random.list(1, 3, atom) };
}

/** Many small processes, each of which touches little. So a state has several stubborn sets, of several actions each. */
export function sparseModel(random) {
  const count = random.between(4, 6);
  const some = () => random.between(0, count - 1);
  const process = (i) => {
    const own = random.list(1, 2, () => `v[${some()}]`);
    const place = () => random.pick(own);
    const guard = () =>
      random.chance(0.8)
        ? `${place()} ${random.pick(["==", "!=", "<"])} ${random.between(0, 2)}`
        : `${random.pick(["", "not "])}P${some()}.s${random.between(0, 1)}`;
    const sync = () => `${random.pick(["c", "d", "q"])}${random.pick(["!1", `?${place()}`])}`;
    const store = () => `${place()} = ${random.pick(["1", "2", `(${place()} + 1) % 3`])}`;
    const transition = (move) =>
      `${move} { ${random.chance(0.25) ? `guard ${guard()};` : ""} ${
        random.chance(0.12) ? `sync ${sync()};` : ""
      } effect ${random.list(1, 2, store)}; }`;
    const moves = ["s0 -> s1", ...random.pick([[], [], ["s0 -> s2"], ["s1 -> s2"], ["s1 -> s0"]])];
    return `process P${i} { state s0, s1, s2; init s0; trans ${moves.map(transition)}; }`;
  };
  const atom = () => random.pick([`P${some()}.s1`, `v[${some()}] == ${random.between(0, 2)}`]);
  return {
    text: `byte v[${count}]; channel c, d; channel {byte} q[1];
      ${random.list(count, count, process).join("\n")}
      system async;`,
    atoms: random.list(1, 2, atom),
  };
}

/**
 * A counter that runs up to `length`, beside processes that idle or go round. Reduction meets
 * self-loops and long chains here, and what the atoms watch for lies deep.
 */
export function chainModel(random, length) {
  const companion = (i) =>
    `process P${i} { ${random.pick([
      "state s0; init s0; trans s0 -> s0 {};",
      "state s0; init s0; trans s0 -> s0 {};",
      "state s0, s1; init s0; trans s0 -> s1 {}, s1 -> s0 {};",
      "state s0, s1; init s0; trans s0 -> s1 {}, s1 -> s1 {};",
    ])} }`;
  const ending = random.pick(["", "", `, s0 -> s0 { guard x == ${length}; effect x = 0; }`]);
  const counter = `process Counter { state s0; init s0;
    trans s0 -> s0 { guard x < ${length}; effect x = x + 1; }${ending}; }`;
  const processes = random.list(1, 2, companion);
  processes.splice(random.between(0, processes.length), 0, counter);
  return {
    text: `int x;\n${processes.join("\n")}\nsystem async;`,
    atoms: [`x == ${length}`, `x < ${length}`, `x >= ${random.between(1, length)}`, "x == 0"],
  };
}

/** One process that is any graph. Its atom is true at some of the nodes. */
export function graphModel(random, size) {
  const node = () => `s${random.between(0, size - 1)}`;
  const edges = random.list(size, size, (from) =>
    random.list(1, 3, () => {
      const forward = `s${Math.min(size - 1, from + random.between(1, 3))}`;
      return `s${from} -> ${random.chance(0.75) ? forward : node()} {}`;
    }),
  );
  return {
    text: `process P0 { state ${random.list(size, size, (i) => `s${i}`)}; init s0;
      trans ${edges.flat().join(", ")}; } system async;`,
    atoms: [`(${random.list(1, 3, () => `P0.${node()}`).join(" || ")})`],
  };
}

/** One cycle, so that a search which misses it has no second chance. Its atom may be true nowhere. */
export function ringModel(random, size) {
  const edges = random.list(size, size, (i) => `s${i} -> s${(i + 1) % size} {}`);
  return {
    text: `process P0 { state ${random.list(size + 1, size + 1, (i) => `s${i}`)}; init s0;
      trans ${edges}; } system async;`,
    atoms: [`P0.s${random.pick([size, size, random.between(0, size)])}`],
  };
}
