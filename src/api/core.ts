// "sightgate/core": everything here runs unchanged in Node, a worker and a page.
export { LimitedAnglePolygon, type LimitedAngleOptions } from "../geometry/limited-angle-polygon.js";
export { SightLimitError } from "../geometry/limits.js";
export { type BenchmarkResult, PointSourcePolygon } from "../geometry/point-source-polygon.js";
export type { ClipOptions, ClipperPoint, Polygon } from "../geometry/polygon.js";
export { Quadtree, type QuadtreeObject, type QuadtreeOptions } from "../geometry/quadtree.js";
export { Ray, type RayIntersection, SightRay } from "../geometry/ray.js";
export { Sight, type SightIndex } from "../geometry/sight.js";
export * from "../geometry/types.js";
export { checkScene, type Finding } from "../scene/check/check-scene.js";
export { mendScene, type WallEdits } from "../scene/check/mend-scene.js";
export { type ExportOptions, exportScene } from "../scene/export-scene.js";
export { generateScene, type StressOptions } from "../scene/generate/stress.js";
export { type PackImage, type ReadOptions, readScenes, type SceneFile } from "../scene/read/read-scenes.js";
export { SceneFileError } from "../scene/read/scene-file-error.js";
export { sightSurfaces } from "../scene/regions/surfaces.js";
export type * from "../scene/types.js";
export { type MesherOptions, type PolygonMesh, PolygonMesher } from "../geometry/mesher/polygon-mesher.js";
