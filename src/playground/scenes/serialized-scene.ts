import { mapInSlices } from "../../main/documents/slices.js";
import type { SceneData, WallData } from "../../scene/types.js";

const WALLS_PER_PIECE = 16;

/** A scene on its way between threads. Cloning its walls as objects would be one long task; as text it is not. */
export type SerializedScene = { settings: SceneData; walls: string[] };

export async function serialize(scene: SceneData): Promise<SerializedScene> {
  const starts = Array.from(
    { length: Math.ceil(scene.walls.length / WALLS_PER_PIECE) },
    (_, i) => i * WALLS_PER_PIECE,
  );
  const walls = await mapInSlices(starts, (start) =>
    JSON.stringify(scene.walls.slice(start, start + WALLS_PER_PIECE)),
  );
  return { settings: { ...scene, walls: [] }, walls };
}

export async function deserialize(serialized: SerializedScene): Promise<SceneData> {
  const walls: WallData[] = [];
  await mapInSlices(serialized.walls, (piece) => walls.push(...(JSON.parse(piece) as WallData[])));
  return { ...serialized.settings, walls };
}
