import { ARC_TOLERANCE } from "../../geometry/circle.js";
import { padRect, rectCorners, rectsOverlap } from "../../geometry/rect.js";
import type { BoundaryShape, Point, PolygonConfig, Sense, Wall } from "../../geometry/types.js";
import type { Edge, Ray, SweepPolygon } from "../generations.js";
import type { EdgeIndex } from "./edge-index.js";
import { endsOf, hasEnds, isWindow, obstruction } from "./edge-walls.js";

/** Core cuts a polygon to its radius and cone afterwards, so the trace outreaches them by this much. */
const MARGIN_PIXELS = 2 * ARC_TOLERANCE;
const MARGIN_DEGREES = 0.5;

export interface Query {
  polygon: SweepPolygon;
  sense: Sense;
  index: EdgeIndex;
  /** Whether core would gather the edge for this polygon. */
  includes(edge: Edge): boolean;
}

/** What core's sweep would find, before the boundary shapes are applied. */
export interface Trace {
  points: number[];
  /** The included edges that sight reached. */
  edges: Edge[];
  /** False when windows are attenuated already, or none was reached. */
  needsAttenuation: boolean;
}

/**
 * Gives nothing whenever the kernel could differ from core, which then answers itself. With `attenuates`, each
 * window limits the rays through it; otherwise attenuation is left to core.
 */
export function trace(query: Query, attenuates: boolean): Trace | undefined {
  const { polygon, sense, index, includes } = query;
  const { origin, config, useInnerBounds } = polygon;
  if (!isWithinBounds(query, origin)) return;

  const sight = index.sight();
  // In v14 an edge has a field of its own for darkness, where the kernel has only light.
  const type = config.type as Sense;
  const radius = reachOf(config.boundaryShapes, origin);
  const edges: Edge[] = [];
  const blockers: number[] = [];
  const shutWindows: number[] = [];
  let isExact = true;
  let reachedWindow = false;

  const range = padRect({ x: origin.x, y: origin.y, width: 0, height: 0 }, radius ?? Number.MAX_SAFE_INTEGER);
  for (const edge of index.loose.values()) {
    if (isBounds(edge)) {
      if (useInnerBounds || edge.type === "outerBounds") edges.push(edge);
    } else if (rectsOverlap(range, edge.bounds)) {
      if (edge.isLimited(type) || isWindow(edge, type)) return;
      if (!includes(edge)) continue;
      edges.push(edge);
      blockers.push(...endsOf(edge));
    }
  }

  const wallFilter = (wall: Wall): boolean => {
    const edge = index.wall(wall._id);
    if (!hasEnds(wall, edge) || wall[sense] !== obstruction(edge, type)) {
      index.markChanged(wall._id);
      isExact = false;
    }
    const isReachedWindow = isWindow(edge, type);
    reachedWindow ||= isReachedWindow;
    const fades = attenuates && isReachedWindow && edge.threshold?.attenuation;
    if (!includes(edge)) return !!fades && includesWhenClosed(query, edge);
    if (fades) shutWindows.push(...endsOf(edge));
    edges.push(edge);
    return true;
  };

  const cone = coneOf(polygon, attenuates);
  const pointsBehind = (segments: number[]): number[] =>
    sight.polygon(origin, {
      type: sense,
      radius,
      angle: cone?.angle,
      rotation: cone?.rotation,
      useInnerBounds,
      wallFilter,
      blockers: segments.length > 0 ? segments : undefined,
      useThreshold: attenuates,
      externalRadius: cone?.externalRadius ?? config.externalRadius,
      attenuationMultiplier: CONFIG.Wall.thresholdAttenuationMultiplier,
    }).points;
  let points = pointsBehind(blockers);
  // An included window blocks, even where the kernel's own threshold rule would look through it.
  if (shutWindows.length > 0) points = pointsBehind([...blockers, ...shutWindows]);
  return isExact ? { points, edges, needsAttenuation: reachedWindow && !attenuates } : undefined;
}

/** The included edges that a ray can meet. Nothing if it could meet the bounds, which are core's to add. */
export function gatherAlong(query: Query, { A, B }: Ray): Edge[] | undefined {
  const { polygon, index, includes } = query;
  const { origin } = polygon;
  if (!isWithinBounds(query, origin) || !isWithinBounds(query, A) || !isWithinBounds(query, B)) return;
  let near = index.along(origin, B);
  // Core rounds the origin, and a test may start from either point.
  if (A.x !== origin.x || A.y !== origin.y) near = [...new Set(near.concat(index.along(A, B)))];
  return near.filter((edge) => !isBounds(edge) && includes(edge));
}

/** The cone among the boundary shapes, a little wider. Without it, sight would pass every wall that the cone refuses. */
function coneOf(
  { origin, config }: SweepPolygon,
  attenuates: boolean,
): Pick<PolygonConfig, "angle" | "rotation" | "externalRadius"> | undefined {
  const cone = config.boundaryShapes.find(
    (shape) => shape instanceof foundry.canvas.geometry.LimitedAnglePolygon,
  );
  if (cone?.origin.x !== origin.x || cone.origin.y !== origin.y) return undefined;
  const disc = cone.externalRadius ?? 0;
  // The kernel has one radius for the disc and for the reach of windows.
  if (attenuates && disc !== (config.externalRadius ?? 0)) return undefined;
  const externalRadius = attenuates ? disc : disc + MARGIN_PIXELS;
  return { angle: cone.angle + MARGIN_DEGREES, rotation: cone.rotation, externalRadius };
}

/** Tells a window that is left out for being near from one left out for its height or direction. */
function includesWhenClosed({ polygon: { config }, includes }: Query, edge: Edge): boolean {
  config.useThreshold = false;
  try {
    return includes(edge);
  } finally {
    config.useThreshold = true;
  }
}

function isBounds({ type }: Edge): boolean {
  return type === "outerBounds" || type === "innerBounds";
}

function isWithinBounds({ polygon, index }: Query, { x, y }: Point): boolean {
  const rect = index.frames[polygon.useInnerBounds ? "sceneRect" : "bounds"];
  return x > rect.x && x < rect.x + rect.width && y > rect.y && y < rect.y + rect.height;
}

/** Core turns the radius into a boundary shape. */
function reachOf(shapes: readonly BoundaryShape[], origin: Point): number | undefined {
  const reach = Math.min(...shapes.map((shape) => farthestDistance(shape, origin)));
  return Number.isFinite(reach) ? reach + MARGIN_PIXELS : undefined;
}

function farthestDistance(shape: BoundaryShape, { x, y }: Point): number {
  if (!("points" in shape) && "radius" in shape) return Math.hypot(shape.x - x, shape.y - y) + shape.radius;
  const points = "points" in shape ? shape.points : rectCorners(shape);
  let farthest = 0;
  for (let i = 0; i < points.length; i += 2) {
    farthest = Math.max(farthest, (points[i] - x) ** 2 + (points[i + 1] - y) ** 2);
  }
  return Math.sqrt(farthest);
}
