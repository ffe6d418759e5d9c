// Makes every access to a SharedArrayBuffer a point at which threads may switch. It changes only
// what the platform offers, and so knows nothing of the code that runs on it.

import { types } from "node:util";

const ARRAYS = ["Int8", "Uint8", "Int16", "Uint16", "Int32", "Uint32", "Float64", "BigInt64"];
const UPDATES = {
  add: (old, value) => old + value,
  sub: (old, value) => old - value,
  and: (old, value) => old & value,
  or: (old, value) => old | value,
  xor: (old, value) => old ^ value,
  exchange: (_, value) => value,
  compareExchange: (old, expected, value) => (old === expected ? value : old),
};

/** `isTorn` names the atomic updates that are to be a read and a later write instead. */
export function watchSharedMemory(beforeAccess, isTorn) {
  const arrays = new WeakMap();
  const bare = (value) => arrays.get(value) ?? value;
  const isIndex = (key) => typeof key === "string" && key.charCodeAt(0) <= 57;
  const handler = {
    get(array, key) {
      if (isIndex(key)) beforeAccess();
      const value = array[key];
      if (typeof value !== "function" || key === "constructor") return value;
      return (...values) => (beforeAccess(), watched(value.apply(array, values.map(bare))));
    },
    set: (array, key, value) => (beforeAccess(), Reflect.set(array, key, value)),
  };

  function watched(value) {
    if (!types.isTypedArray(value) || !types.isSharedArrayBuffer(value.buffer)) return value;
    const proxy = new Proxy(value, handler);
    arrays.set(proxy, value);
    return proxy;
  }

  for (const kind of ARRAYS) {
    globalThis[`${kind}Array`] = new Proxy(globalThis[`${kind}Array`], {
      construct: (Type, values) => watched(new Type(...values.map(bare))),
    });
  }
  for (const name of ["load", "store", ...Object.keys(UPDATES)]) {
    const atomic = Atomics[name];
    Atomics[name] = (array, index, ...values) => {
      if (isTorn(name)) {
        const old = array[index];
        const updated = UPDATES[name](old, ...values);
        if (updated !== old) array[index] = updated;
        return old;
      }
      beforeAccess();
      return atomic(bare(array), index, ...values);
    };
  }

  /** Messages carry bare arrays, among their fields. */
  const inFields = (change) => (message) =>
    typeof message === "object"
      ? Object.fromEntries(Object.entries(message).map(([key, value]) => [key, change(value)]))
      : message;
  return { toSend: inFields(bare), received: inFields(watched) };
}
