// The entry point of a worker thread.

import { serve } from "../../threads/helper.js";
import { assemble, type Job } from "./job.js";

serve<Job>((job, memory, thread) => assemble(job, memory, thread).share);
