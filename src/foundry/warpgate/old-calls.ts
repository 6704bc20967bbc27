import { restoreOldCalls } from "../../api/warpgate/old-calls/restore.js";
import { viewedLevel } from "../generations.js";
import { labelsOf } from "../settings.js";

/** At `init`, because modules that depend on Warp Gate use the bare utilities from then on. */
export function installOldCalls(hasCompanion: boolean): void {
  game.settings.register("sightgate", "oldCalls", {
    ...labelsOf("oldCalls"),
    scope: "world",
    config: true,
    type: Boolean,
    default: hasCompanion,
    requiresReload: true,
  });
  if (!game.settings.get("sightgate", "oldCalls")) return;
  const { Actor, ActiveEffect, User } = foundry.documents;
  restoreOldCalls({
    globals: globalThis,
    utils: foundry.utils,
    math: Math,
    document: foundry.abstract.Document.prototype,
    placeable: foundry.canvas.placeables.PlaceableObject.prototype,
    actor: Actor.prototype,
    effect: ActiveEffect.prototype,
    user: User.prototype,
    grid: foundry.grid.BaseGrid.prototype,
    wallsLayer: foundry.canvas.layers.WallsLayer.prototype,
    testCollision(from, to, config) {
      const backend = CONFIG.Canvas.polygonBackends[config.type as "move"];
      const level = viewedLevel();
      return backend.testCollision(from, to, { ...config, ...(level && { level }) } as { type: "move" });
    },
    setTargets: (ids) => (canvas.tokens as unknown as { setTargets(ids: string[]): void }).setTargets(ids),
  });
}
