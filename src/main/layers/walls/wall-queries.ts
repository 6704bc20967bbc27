import { assertNonNegative } from "../../../geometry/arguments.js";
import type { PointSourcePolygon } from "../../../geometry/point-source-polygon.js";
import { Ray } from "../../../geometry/ray.js";
import { rectContains } from "../../../geometry/rect.js";
import type { Sight } from "../../../geometry/sight.js";
import { type Point, type Rect, type Sense, WALL_SENSE_TYPES } from "../../../geometry/types.js";
import type { PointArray } from "./rays.js";
import type { Wall } from "./wall.js";

/** `"movement"` is the older name of `"move"`. */
export type WallSense = Sense | "movement";

export interface ComputePolygonOptions {
  /** Default `"sight"`. */
  type?: WallSense;
  angle?: number;
  rotation?: number;
  externalRadius?: number;
  /** Leaves out the walls whose height does not hold it. Default: every wall counts. */
  elevation?: number;
  /** The widest step along an arc, in degrees. Default 6. */
  density?: number;
  /** Ignores the walls. */
  unrestricted?: boolean;
}

export interface FieldOfView {
  /** From the origin to each vertex of `los`. */
  readonly rays: Ray[];
  /** The line of sight, however far it goes. */
  los: PointSourcePolygon;
  /** The part of it within the radius. */
  fov: PointSourcePolygon;
}

export const toSense = (type: WallSense): Sense => (type === "movement" ? "move" : type);

export function computePolygon(
  sight: Sight,
  origin: Point,
  radius: number | null,
  options: ComputePolygonOptions,
): FieldOfView {
  const { type = "sight", angle, rotation, externalRadius, density = 6, unrestricted = false } = options;
  assertNonNegative(density, "density");
  const config = {
    type: toSense(type),
    angle,
    rotation,
    externalRadius,
    elevation: options.elevation,
    walls: !unrestricted,
    density: density && Math.ceil(360 / density),
  };
  const los = sight.polygon(origin, config);
  return {
    los,
    fov: radius === null ? los.clone() : sight.polygon(origin, { ...config, radius }),
    get rays() {
      const { points } = los;
      return Array.from(
        { length: points.length / 2 },
        (_, i) => new Ray(origin, { x: points[2 * i], y: points[2 * i + 1] }),
      );
    },
  };
}

export function endsOf({ coords: [x0, y0, x1, y1] }: Wall): PointArray[] {
  return [
    [x0, y0],
    [x1, y1],
  ];
}

function restricts(wall: Wall, type: WallSense): boolean {
  return !wall.isOpen && wall.document[toSense(type)] !== WALL_SENSE_TYPES.NONE;
}

export function uniqueEndpoints(walls: Iterable<Wall>, type: WallSense, bounds?: Rect): PointArray[] {
  const ends = [...walls].filter((wall) => restricts(wall, type)).flatMap(endsOf);
  const unique = new Map(ends.map((end) => [end.join(), end]));
  return [...unique.values()].filter(([x, y]) => !bounds || rectContains(bounds, x, y));
}
