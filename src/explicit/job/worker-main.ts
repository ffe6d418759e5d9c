// The entry point of a worker thread.

import { serve } from "../threads/worker.js";
import { assemble, type Job } from "./assemble.js";

serve<Job>((job, memory) => assemble(job, memory).search);
