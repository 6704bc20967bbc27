import { padRect, rectAround } from "../geometry/rect.js";
import type { PolygonBatch, Rect } from "../geometry/types.js";

/** Lengths are in pixels. Sources are flat, so that comparing and cloning them is cheap. */
interface BaseSource {
  id: string;
  x: number;
  y: number;
  angle: number;
  rotation: number;
  externalRadius: number;
}

export interface VisionSource extends BaseSource {
  kind: "vision";
  /** How far it sees without light. May be Infinity. */
  radius: number;
}

export interface LightSource extends BaseSource {
  kind: "light" | "darkness";
  radius: number;
  /** The radius of bright light, or of black darkness. */
  bright: number;
  /** `#rrggbb`. */
  color: string | null;
  alpha: number;
  attenuation: number;
  luminosity: number;
  priority: number;
  walls: boolean;
  vision: boolean;
  /** By a token, so it is expected to move. */
  carried: boolean;
  animation: "flicker" | "pulse" | null;
  /** Negative runs backwards. */
  speed: number;
  intensity: number;
}

export type Source = VisionSource | LightSource;

/** A source and its polygon: a light's extent, or a vision source's whole line of sight. Never changed. */
export interface Shape<Kind extends Source = Source> {
  source: Kind;
  points: Float64Array;
  bounds: Rect;
}

/** Shapes on their way to another thread, with all points in one buffer. */
export interface PackedShapes extends PolygonBatch {
  sources: Source[];
}

export function createShape<Kind extends Source>(source: Kind, points: Float64Array): Shape<Kind> {
  const bounds = rectAround(points.length > 0 ? points : [source.x, source.y]);
  // Arcs lie inside their circles, and a wall in that gap still matters.
  return { source, points, bounds: padRect(bounds, 2) };
}

export function isLight(shape: Shape): shape is Shape<LightSource> {
  return shape.source.kind === "light";
}

/** Whether the viewer sees through it. */
export function givesVision({ source }: Shape): boolean {
  return source.kind === "vision" || (source.kind === "light" && source.vision);
}

export function packShapes(shapes: readonly Shape[]): PackedShapes {
  const offsets = new Uint32Array(shapes.length + 1);
  shapes.forEach(({ points }, i) => (offsets[i + 1] = offsets[i] + points.length));
  const packed = new Float64Array(offsets[shapes.length]);
  shapes.forEach(({ points }, i) => packed.set(points, offsets[i]));
  return { sources: shapes.map(({ source }) => source), points: packed, offsets };
}

/** Each shape gets a copy of its points, so that one that lasts does not keep a whole batch alive. */
export function unpackShapes({ sources, points, offsets }: PackedShapes): Shape[] {
  return sources.map((source, i) => createShape(source, points.slice(offsets[i], offsets[i + 1])));
}
