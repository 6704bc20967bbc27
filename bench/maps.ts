import { readFileSync } from "node:fs";
import { parse } from "node:path";
import { generateScene, readScenes, type SightScene } from "../src/api/core.js";

export interface BenchMap {
  name: string;
  scene: SightScene;
}

/** The scene with the most walls in each file, or generated scenes if there are no files. */
export function loadMaps(files: string[]): BenchMap[] {
  if (files.length === 0) {
    return (["dungeon", "cave", "town"] as const).map((kind) => ({
      name: `generated ${kind}`,
      scene: generateScene({ kind, walls: 3000 }),
    }));
  }
  return files
    .map((file) => {
      const [scene] = readScenes(readFileSync(file)).scenes.toSorted(
        (a, b) => b.walls.length - a.walls.length,
      );
      return { name: parse(file).name, scene };
    })
    .filter(({ scene }) => scene.walls.length > 0);
}

/** Every wall made a normal one, which is the only kind that the peer knows. */
export function allOpaque({ bounds, walls }: SightScene): SightScene {
  return { bounds, walls: walls.map(({ c }, i) => ({ _id: `w${i}`, c })) };
}
