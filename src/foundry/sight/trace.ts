import { ARC_TOLERANCE } from "../../geometry/circle.js";
import { padRect, rectCorners, rectsOverlap } from "../../geometry/rect.js";
import type { BoundaryShape, Point, Rect, Wall } from "../../geometry/types.js";
import type { Edge, SweepPolygon } from "../generations.js";
import type { EdgeIndex } from "./edge-index.js";
import { endsOf, hasEnds, isWindow, obstruction, type TracedSense } from "./edge-walls.js";

export interface TraceRequest {
  polygon: SweepPolygon;
  /** The polygon's own `_testEdgeInclusion`. */
  includes(edge: Edge): boolean;
  /** Whether each window limits the rays through it. Otherwise attenuation is left to core. */
  attenuates: boolean;
}

/** What core's sweep would find, before the boundary shapes are applied. */
export interface Trace {
  points: number[];
  /** The included edges that sight reached. */
  edges: Edge[];
  /** False when windows are attenuated already, or none was reached. */
  needsAttenuation: boolean;
}

/** Gives nothing whenever the kernel could differ from core, which then answers itself. */
export function trace(index: EdgeIndex, request: TraceRequest): Trace | undefined {
  const { polygon, includes, attenuates } = request;
  const { origin, config, useInnerBounds } = polygon;
  const sight = index.current();
  if (!sight || !isStrictlyInside(index.frames[useInnerBounds ? "sceneRect" : "bounds"], origin)) return;

  const type = config.type as TracedSense;
  const radius = reachOf(config.boundaryShapes, origin);
  const edges: Edge[] = [];
  const blockers: number[] = [];
  const shutWindows: number[] = [];
  let isExact = true;
  let reachedWindow = false;

  const range = padRect({ x: origin.x, y: origin.y, width: 0, height: 0 }, radius ?? Number.MAX_SAFE_INTEGER);
  for (const edge of index.loose.values()) {
    if (edge.type === "outerBounds" || edge.type === "innerBounds") {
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
    if (!hasEnds(wall, edge) || wall[type] !== obstruction(edge, type)) {
      index.markChanged(wall._id);
      isExact = false;
    }
    const isReachedWindow = isWindow(edge, type);
    reachedWindow ||= isReachedWindow;
    const fades = attenuates && isReachedWindow && edge.threshold?.attenuation;
    if (!includes(edge)) return !!fades && includesWhenClosed(request, edge);
    if (fades) shutWindows.push(...endsOf(edge));
    edges.push(edge);
    return true;
  };

  const pointsBehind = (segments: number[]): number[] =>
    sight.polygon(origin, {
      type,
      radius,
      useInnerBounds,
      wallFilter,
      blockers: segments.length > 0 ? segments : undefined,
      useThreshold: attenuates,
      externalRadius: config.externalRadius,
      attenuationMultiplier: CONFIG.Wall.thresholdAttenuationMultiplier,
    }).points;
  let points = pointsBehind(blockers);
  // An included window blocks, even where the kernel's own threshold rule would look through it.
  if (shutWindows.length > 0) points = pointsBehind([...blockers, ...shutWindows]);
  return isExact ? { points, edges, needsAttenuation: reachedWindow && !attenuates } : undefined;
}

/** Tells a window that is left out for being near from one left out for its height or direction. */
function includesWhenClosed({ polygon: { config }, includes }: TraceRequest, edge: Edge): boolean {
  config.useThreshold = false;
  try {
    return includes(edge);
  } finally {
    config.useThreshold = true;
  }
}

function isStrictlyInside(rect: Rect, { x, y }: Point): boolean {
  return x > rect.x && x < rect.x + rect.width && y > rect.y && y < rect.y + rect.height;
}

/** Core turns radius and cone into boundary shapes and cuts to them afterwards, so the trace must outreach them. */
function reachOf(shapes: readonly BoundaryShape[], origin: Point): number | undefined {
  const reach = Math.min(...shapes.map((shape) => farthestDistance(shape, origin)));
  return Number.isFinite(reach) ? reach + 2 * ARC_TOLERANCE : undefined;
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
