import type { SweepClass } from "../generations.js";
import type { Guard } from "../safety/guard.js";
import { extendBackend } from "./backend.js";
import type { Contenders } from "./benchmark.js";
import { SightEngine } from "./engine.js";

/** Extends the polygon classes that are installed. Call after every package's `init`. */
export function installSight(guard: Guard): Contenders {
  const engine = new SightEngine(guard);
  const backends = CONFIG.Canvas.polygonBackends as unknown as Record<string, SweepClass>;
  const Core = foundry.canvas.geometry.ClockwiseSweepPolygon;
  const core = backends.sight;
  // Senses that shared a class still do, so that wrapping it through one of them reaches all.
  const extended = new Map<SweepClass, SweepClass>();
  for (const type of ["sight", "light", "darkness", "sound", "move"]) {
    const Installed = backends[type];
    // A system's class for movement or sound holds its own rules of play.
    const mayBeSubclass = type === "sight" || type === "light";
    if (Installed !== Core && !(mayBeSubclass && Installed.prototype instanceof Core)) continue;
    if (!extended.has(Installed)) extended.set(Installed, extendBackend(Installed, engine));
    backends[type] = extended.get(Installed) as SweepClass;
  }
  Hooks.on("canvasInit", () => engine.leaveScene());
  Hooks.on("canvasTearDown", () => engine.leaveScene());
  return { engine, core, sightgate: backends.sight };
}
