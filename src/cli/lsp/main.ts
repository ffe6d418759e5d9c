// The language server is a bundle of its own, so that no other command has to load it. Its workers
// start from the same file.

import { isMainThread } from "node:worker_threads";
import { answerTask } from "../../host/in-worker.js";
import { runCheck } from "./check-task.js";

export { serve } from "./server.js";

if (!isMainThread) answerTask(runCheck);
