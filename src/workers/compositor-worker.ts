import { DOMAdapter, Ticker, WebWorkerAdapter } from "pixi.js";
import { CompositorService } from "./compositor/compositor-service.js";
import { serve } from "./lifeline.js";

DOMAdapter.set(WebWorkerAdapter);
// Pixi's housekeeping would wake this thread on every display frame.
Ticker.system.autoStart = false;
serve(new CompositorService());
