// The diagrams of random terms against their values, for operands of any width and sign.

import { plainFrame } from "../../src/model/relational/interpreter.js";
import { intervalOf } from "../../src/model/terms/intervals.js";
import { OPERATIONS } from "../../src/model/terms/operators.js";
import { frameLengthOf, setCode, sizeOf } from "../../src/model/terms/signal.js";
import { TermPool } from "../../src/model/terms/term-pool.js";
import { isFault, Valuation } from "../../src/model/terms/valuation.js";
import { BddManager } from "../../src/symbolic/bdd/manager.js";
import { Encoding } from "../../src/symbolic/relational/encoding/encoding.js";
import { forEachSeed } from "../support/random.js";

const between = ({ min, max }) =>
  Array.from({ length: Number(max - min) + 1 }, (_, i) => min + BigInt(i));
const ARITHMETIC = [..."+-*/%&|^"];

function randomInterval(random, least = -9) {
  const min = BigInt(random.between(least, 9));
  return { min, max: min + BigInt(random.between(0, 6)) };
}

test("an interval holds every result", () =>
  forEachSeed(2000, (random, note) => {
    const operator = note(random.pick([...ARITHMETIC, "=", "<", "<<", ">>", "signed", "unsigned"]));
    const width = BigInt(random.between(1, 4));
    const a = randomInterval(random);
    const b = operator.endsWith("signed")
      ? { min: width, max: width }
      : randomInterval(random, operator.length > 1 ? 0 : -9);
    const { min, max } = intervalOf(operator, a, b);
    const results = between(a).flatMap((x) => between(b).map((y) => OPERATIONS[operator](x, y)));
    expect(results.filter((each) => each < min || each > max)).toEqual([]);
  }));

test("a diagram is true, or has a fault, exactly where its term does", () =>
  forEachSeed(150, (random) => {
    const terms = new TermPool();
    const signals = [];
    for (const id of [0, 1]) {
      const offset = random.pick([0n, 0n, 2n ** 31n - 8n, -(2n ** 40n)]);
      const { min, max } = randomInterval(random);
      signals.push({
        id,
        name: `s${id}`,
        min: min + offset,
        max: max + offset,
        slot: frameLengthOf(signals),
      });
    }
    const condition = (depth) =>
      depth > 0 && random.chance(0.4)
        ? terms.apply(random.pick(["&&", "||"]), condition(depth - 1), condition(depth - 1))
        : terms.apply(random.pick(["=", "<"]), number(depth - 1), number(depth - 1));
    function number(depth) {
      if (depth <= 0)
        return random.chance(0.7)
          ? terms.read(random.pick(signals))
          : terms.constant(random.between(-9, 9));
      const inner = () => number(depth - random.between(1, 2));
      return random.oneOf(
        () => terms.apply(random.pick(ARITHMETIC), inner(), inner()),
        () => terms.apply(random.pick(ARITHMETIC), inner(), inner()),
        () =>
          terms.apply(
            random.pick(["<<", ">>"]),
            inner(),
            terms.wrapped(inner(), random.between(1, 5), false),
          ),
        () => terms.wrapped(inner(), random.pick([1, 3, 32, 64]), random.chance(0.5)),
        () =>
          terms.ifElse(
            condition(depth - 1),
            inner(),
            random.chance(0.4) ? terms.fault({}, []) : inner(),
          ),
      );
    }
    // Its low bits too, since most comparisons of large numbers are decided by their intervals.
    const value = number(3);
    const conditions = [
      condition(3),
      ...[0, 1, 5, 33].map((bit) =>
        terms.wrapped(terms.apply(">>", value, terms.constant(bit)), 1, false),
      ),
    ];

    const system = { terms, signals, initial: [], step: [], actions: [] };
    const bdd = new BddManager({ initialNodes: 16, mostNodesBetweenCollections: 200 });
    const encoding = new Encoding(bdd, system);
    const encoded = encoding.encode(conditions);
    const [first, second] = signals.map((signal) => between({ min: 0n, max: sizeOf(signal) - 1n }));
    for (const codes of first.flatMap((a) => second.map((b) => [a, b]))) {
      const frame = plainFrame(system);
      signals.forEach((signal, i) => setCode(frame, signal, false, codes[i]));
      const isSet = new Map(
        signals.flatMap((signal, i) =>
          encoding.bitsOf(signal).map((bit, j) => [bit, ((codes[i] >> BigInt(j)) & 1n) === 1n]),
        ),
      );
      const cube = bdd.cube(isSet.keys(), (bit) => isSet.get(bit));
      const values = conditions.map((each) => new Valuation(frame).of(each));
      expect(
        encoded.map(({ holds, fault }) => [
          bdd.intersects(holds, cube),
          bdd.intersects(fault, cube),
        ]),
      ).toEqual(values.map((each) => [each === 1n, isFault(each)]));
    }
  }));
