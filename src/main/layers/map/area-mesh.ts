import { Mesh, MeshGeometry, type Texture } from "pixi.js";
import { type Area, triangulateArea } from "../../../geometry/area.js";

/** An area filled with a texture that repeats every `period` pixels. Its geometry goes when it is destroyed. */
export function createAreaMesh(area: Area, texture: Texture, period = 1): Mesh {
  const { vertices, indices } = triangulateArea(area);
  const positions = new Float32Array(vertices);
  const geometry = new MeshGeometry({ positions, uvs: positions.map((value) => value / period), indices });
  // Unbatched, it would leave its texture bound to a shader that all meshes share.
  geometry.batchMode = "batch";
  return new Mesh({ geometry, texture, visible: indices.length > 0 }).once("destroyed", () =>
    geometry.destroy(true),
  );
}
