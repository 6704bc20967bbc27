import { difference, FillRule, getBoundsPaths, intersect, type Paths64, union } from "clipper2-ts";
import { rectAround, rectFromCorners, rectsOverlap } from "../../geometry/rect.js";
import type { Rect } from "../../geometry/types.js";
import { toPaths, UNITS_PER_PIXEL } from "../paths.js";

/** What one refresh of vision shows, as outlines of flat points. */
export interface VisionFrame {
  /** Seen without light. */
  sight: number[][];
  /** Seen where it is lit. */
  perception: number[][];
  lights: number[][];
  darkness: number[][];
}

export interface PatchJob {
  frames: VisionFrame[];
  /** What the fog texture covers, and how many texels it has to a pixel. */
  area: Rect;
  resolution: number;
}

/** Newly explored ground, red on transparent, and where it belongs. */
export interface Patch {
  bitmap: ImageBitmap;
  rect: Rect;
}

/** Gives null when the frames explore nothing. */
export function compositePatch({ frames, area, resolution }: PatchJob): Patch | null {
  const paths = frames.flatMap(exploredBy);
  if (paths.length === 0) return null;

  // Whole texels of the fog texture, so that the patch is not resampled.
  const texel = (units: number, start: number, length: number): number =>
    Math.min(Math.max(units / UNITS_PER_PIXEL - start, 0), length) * resolution;
  const bounds = getBoundsPaths(paths);
  const { x, y, width, height } = rectFromCorners(
    Math.floor(texel(bounds.left, area.x, area.width)),
    Math.floor(texel(bounds.top, area.y, area.height)),
    Math.ceil(texel(bounds.right, area.x, area.width)),
    Math.ceil(texel(bounds.bottom, area.y, area.height)),
  );
  if (width === 0 || height === 0) return null;
  const rect = {
    x: area.x + x / resolution,
    y: area.y + y / resolution,
    width: width / resolution,
    height: height / resolution,
  };

  const surface = new OffscreenCanvas(width, height);
  const context = surface.getContext("2d");
  if (!context) throw new Error(`No canvas of ${width} by ${height} px could be made for the fog.`);
  const scale = resolution / UNITS_PER_PIXEL;
  context.setTransform(scale, 0, 0, scale, -rect.x * resolution, -rect.y * resolution);
  for (const path of paths) {
    context.moveTo(path[0].x, path[0].y);
    for (const point of path) context.lineTo(point.x, point.y);
    context.closePath();
  }
  // One fill for all frames: drawn one over another, their soft edges would add up and creep past walls.
  context.fillStyle = "#ff0000";
  context.fill("nonzero");
  return { bitmap: surface.transferToImageBitmap(), rect };
}

function exploredBy({ sight, perception, lights, darkness }: VisionFrame): Paths64 {
  const views = perception.map(rectAround);
  const lightsInView = lights.filter((light) => {
    const bounds = rectAround(light);
    return views.some((view) => rectsOverlap(view, bounds));
  });
  const lit = intersect(toPaths(lightsInView), toPaths(perception), FillRule.NonZero);
  const seen = union(lit, toPaths(sight), FillRule.NonZero);
  return darkness.length > 0 ? difference(seen, toPaths(darkness), FillRule.NonZero) : seen;
}
