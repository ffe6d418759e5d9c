// One of the scheduled threads. Thread 0 calls the library; the others stand in for its workers.

import { EventEmitter } from "node:events";
import { createRequire } from "node:module";
import * as threads from "node:worker_threads";
import { Turns } from "./turns.js";
import { watchSharedMemory } from "./watched-memory.js";

const { thread, buffer, ports, code, torn } = threads.workerData;
const turns = new Turns(buffer, thread);
const { toSend, received } = watchSharedMemory(
  () => turns.beforeAccess(),
  (update) => update === torn,
);
// Kernels then run as JavaScript, from the same source, so that their accesses are seen too.
delete globalThis.WebAssembly;
performance.now = () => turns.now();

const standIn = {};
const { getBuiltinModule } = process;
process.getBuiltinModule = (name) =>
  name === "node:worker_threads" ? standIn : getBuiltinModule(name);

const compiled = new Function("module", "require", code);
function evaluate() {
  const module = {};
  compiled(module, createRequire(process.execPath));
  return module.exports;
}

function serveAsWorker([port]) {
  for (turns.awaitTurn(); ; turns.pass()) {
    const { isStart, data } = threads.receiveMessageOnPort(port).message;
    try {
      if (isStart) {
        standIn.parentPort = Object.assign(new EventEmitter(), {
          postMessage: (reply) => port.postMessage(["message", toSend(reply)]),
        });
        evaluate();
      } else standIn.parentPort.emit("message", received(data));
    } catch (error) {
      port.postMessage(["error", { message: error.message }]);
    }
    turns.addWork(thread, -1);
  }
}

function serveAsLibrary() {
  let workers = [];

  /** While thread 0 waits for events, the others finish what they have. */
  function deliverReplies() {
    turns.addWork(0, -1);
    turns.pass();
    turns.addWork(0, 1);
    for (const [i, worker] of workers.entries()) {
      for (let reply; (reply = threads.receiveMessageOnPort(ports[i]));)
        worker.emit(reply.message[0], received(reply.message[1]));
    }
  }

  standIn.Worker = class extends EventEmitter {
    constructor() {
      super();
      this.thread = workers.push(this);
      this.send({ isStart: true });
    }

    postMessage(data) {
      this.send({ data: toSend(data) });
    }

    send(message) {
      ports[this.thread - 1].postMessage(message);
      turns.addWork(this.thread, 1);
      setImmediate(deliverReplies);
    }

    async terminate() {
      await new Promise(setImmediate);
      workers = [];
    }
  };

  const library = evaluate();
  threads.parentPort.on("message", async ({ seed, text, properties, options, environment }) => {
    Object.assign(process.env, environment);
    turns.restart(seed);
    const model = library.loadModel(text);
    const outcome = await (
      properties
        ? library.check(model, properties, options).then(({ results }) => results[0])
        : library.stats(model, options)
    ).catch(({ message }) => ({ error: message }));
    threads.parentPort.postMessage({ ...outcome, switches: turns.switches });
  });
}

if (thread === 0) serveAsLibrary();
else serveAsWorker(ports);
