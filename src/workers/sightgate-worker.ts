// One script for both roles, so that a host has one file to serve. A sight worker never runs PixiJS.
import { serve } from "./serve.js";
import { SightService } from "./sight/sight-service.js";

serve(async () =>
  self.name === "compositor"
    ? (await import("./compositor/worker-compositor.js")).createWorkerCompositor()
    : new SightService(),
);
