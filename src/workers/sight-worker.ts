import { serve } from "./lifeline.js";
import { SightService } from "./sight/sight-service.js";

serve(new SightService());
