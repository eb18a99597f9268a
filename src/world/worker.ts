// The script that each worker runs.
import { serve } from "../jobs/serve.js";
import { WorldHandler } from "./handler.js";

serve(new WorldHandler());
