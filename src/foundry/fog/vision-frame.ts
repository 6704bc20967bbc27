import { circlePoints } from "../../geometry/circle.js";
import { rectCorners } from "../../geometry/rect.js";
import { plainGraphics } from "../generations.js";
import type { VisionFrame } from "./patch.js";

export type Vision = NonNullable<foundry.canvas.groups.CanvasVisibility["vision"]>;

/**
 * Reads the shapes that core has drawn for this refresh. Gives nothing if there is anything but plain shapes
 * in the known places, such as a region's light or another module's drawing: core commits those itself.
 */
export function readVision(vision: Vision): VisionFrame | undefined {
  const { sight, light, darkness } = vision;
  const frame: VisionFrame = { sight: [], perception: [], lights: [], darkness: [] };
  const previews = new Set<unknown>([sight.preview, light.preview, light.mask.preview]);
  const places = new Map<unknown, number[][]>([
    [sight, frame.sight],
    [light.mask, frame.perception],
    [light, frame.lights],
    [light.sources, frame.lights],
    [light.global.source, frame.lights],
    [darkness, frame.darkness],
    [darkness.darkness, frame.darkness],
  ]);

  const read = (object: PIXI.DisplayObject): boolean => {
    // PIXI marks a mask as not renderable.
    const isDrawn = object.visible && (object.renderable || object === light.mask);
    if (!isDrawn || previews.has(object)) return true;
    if (object === light.cached) return cachedLightShapes().every((shape) => addOutline(frame.lights, shape));
    if (object.mask && object !== light) return false;
    if (object instanceof plainGraphics()) {
      const place = places.get(object);
      for (const { shape, holes, matrix, fillStyle } of object.geometry.graphicsData) {
        const isPlain = holes.length === 0 && !matrix && fillStyle.visible && fillStyle.alpha === 1;
        if (!place || !isPlain || fillStyle.color >> 16 !== 0xff || !addOutline(place, shape)) return false;
      }
    } else if (object.constructor !== PIXI.Container) return false;
    return (object as PIXI.Container).children.every(read);
  };
  return vision.children.every(read) ? frame : undefined;
}

/** Core keeps the lights that stand still in a texture, so their shapes come from the sources. */
function cachedLightShapes(): unknown[] {
  return [...(canvas.effects?.lightSources.values() ?? [])]
    .filter((source) => !(source instanceof foundry.canvas.sources.GlobalLightSource))
    .filter((source) => source.active && source.hasActiveLayer && !source.isPreview)
    .map((source) => source.shape);
}

function addOutline(outlines: number[][], shape: unknown): boolean {
  if (shape instanceof PIXI.Polygon) outlines.push(shape.points.slice());
  else if (shape instanceof PIXI.Rectangle) outlines.push(rectCorners(shape));
  else if (shape instanceof PIXI.Circle) outlines.push(circlePoints(shape));
  else return false;
  return true;
}
