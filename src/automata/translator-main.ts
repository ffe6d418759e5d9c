// The entry point of the thread that takes over a long translation.

import { answerTask } from "../host/in-worker.js";
import { runBuchiTask } from "./buchi-task.js";

answerTask(runBuchiTask);
