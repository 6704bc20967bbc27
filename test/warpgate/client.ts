import { createWarpgate } from "../../src/api/warpgate/index.js";
import { worldHost } from "../../src/api/warpgate/tabletop/world-host.js";
import { createGrid } from "../../src/geometry/grid/index.js";
import { Sight } from "../../src/geometry/sight.js";
import { World } from "../../src/main/documents/index.js";
import { furnish } from "../documents/world.js";

/** The API on real documents, with a canvas that draws nothing. `toasts` collects its messages. */
export function clientOf(world) {
  const scene = () => world.scenes.get("cave");
  const toasts = [];
  const canvas = {
    scene,
    level: () => null,
    grid: () => createGrid(scene().grid),
    animationOf: () => null,
    blocksMovement: (a, b, level) =>
      new Sight(scene().snapshot()).testCollision(a, b, { type: "move", mode: "any", level }),
  };
  const dialogs = {
    notify: (level, text) => toasts.push(`${level}: ${text}`),
    addSheetButtons: (buttonsOf) => void (dialogs.buttonsOf = buttonsOf),
  };
  const host = { ...worldHost(world), canvas, dialogs };
  const [hero, wolf] = scene().tokens.contents;
  return { world, host, warpgate: createWarpgate(host), toasts, scene: scene(), hero, wolf };
}

export async function loneClient() {
  const world = new World();
  await furnish(world);
  return clientOf(world);
}
