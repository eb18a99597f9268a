// The script that each worker runs.
import { serve } from "../jobs/serve.js";
import { WorldHandler } from "./jobs.js";

serve(new WorldHandler());
