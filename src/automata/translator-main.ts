// The entry point of the thread that takes over a long translation.

import { runBuchiTask } from "./buchi-task.js";
import { answerTask } from "../host/in-worker.js";

answerTask(runBuchiTask);
