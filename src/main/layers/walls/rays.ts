import { assertFinite } from "../../../geometry/arguments.js";
import { Ray } from "../../../geometry/ray.js";

export type PointArray = [x: number, y: number];

export interface CastOptions {
  /** The widest gap between two rays, in degrees. Default 6. */
  density?: number;
  /** Each gets a ray, and one just to each side of it. */
  endpoints?: readonly (readonly number[])[];
  /** Casts only from `aMin` clockwise to `aMax`, both in radians. */
  limitAngle?: boolean;
  aMin?: number;
  aMax?: number;
}

const TURN = 2 * Math.PI;
/** In radians: enough to pass a wall's end, and too little to see. */
const SIDESTEP = 1e-4;
const MIN_DENSITY = 0.01;

/** Rays round a point, clockwise. */
export function castRays(x: number, y: number, distance: number, options: CastOptions = {}): Ray[] {
  const { density = 6, endpoints = [], limitAngle = false } = options;
  const { aMin = -Math.PI, aMax = Math.PI } = limitAngle ? options : {};
  assertFinite(aMin + aMax, "Each of aMin and aMax");
  if (!(density >= MIN_DENSITY))
    throw new RangeError(`density must be at least ${MIN_DENSITY}, not ${density}.`);
  const fromStart = (angle: number): number => (((angle - aMin) % TURN) + TURN) % TURN;
  const span = aMax - aMin >= TURN ? TURN : fromStart(aMax);
  const steps = Math.max(1, Math.ceil((span * 360) / TURN / density - 1e-9));
  const offsets = new Set(
    Array.from({ length: span < TURN ? steps + 1 : steps }, (_, i) => (span * i) / steps),
  );
  for (const [endX, endY] of endpoints) {
    for (const sidestep of [-SIDESTEP, 0, SIDESTEP]) {
      const offset = fromStart(Math.atan2(endY - y, endX - x) + sidestep);
      if (offset <= span) offsets.add(offset);
    }
  }
  return [...offsets].sort((a, b) => a - b).map((offset) => Ray.fromAngle(x, y, aMin + offset, distance));
}
