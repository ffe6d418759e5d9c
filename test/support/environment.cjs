const { runInContext } = require("node:vm");
const { TestEnvironment } = require("jest-environment-node");

const HOT_GLOBALS =
  "Array, Atomics, BigInt, Error, Float64Array, Int32Array, JSON, Map, Math, Number, Object, Set, String, Symbol, Uint8Array";

/** In jest's sandbox each use of a global is a call into C++, unless a constant hides it. */
module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${HOT_GLOBALS} } = globalThis;`, this.getVmContext());
  }
};
