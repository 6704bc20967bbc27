import { rayCaster } from "./ray-caster.js";

const STRAIGHT_TOLERANCE = 0.01;
const ARC_TOLERANCE = 1;
const TAU = 2 * Math.PI;

/** Each side's two ends, relative to the origin. */
function sidesOf(points, { x, y }) {
  return Array.from({ length: points.length / 2 }, (_, i) => {
    const [px, py] = [points.at(2 * i - 2), points.at(2 * i - 1)];
    return [px - x, py - y, points[2 * i] - x, points[2 * i + 1] - y];
  });
}

/** How far a polygon reaches from its origin in one direction. */
function extent(sides, angle) {
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  let farthest = 0;
  for (const [px, py, qx, qy] of sides) {
    const [offP, offQ] = [dx * py - dy * px, dx * qy - dy * qx];
    if (offP > 0 === offQ > 0) continue;
    const share = offP / (offP - offQ);
    farthest = Math.max(farthest, (px + share * (qx - px)) * dx + (py + share * (qy - py)) * dy);
  }
  return farthest;
}

/** Why the points are not a finite polygon that winds at most once, clockwise, round the origin; or null. */
export function shapeFault(points, origin) {
  if (!points.every(Number.isFinite)) return "a point is not finite";
  let winding = 0;
  for (const [i, [px, py, qx, qy]] of sidesOf(points, origin).entries()) {
    const [toP, toQ] = [Math.hypot(px, py), Math.hypot(qx, qy)];
    if (px === qx && py === qy) return `point ${i} is repeated`;
    if (px * qy - py * qx < -1e-7 * (toP + toQ)) return `side ${i} runs backwards`;
    if (Math.min(toP, toQ) > 1e-4) winding += Math.atan2(Math.abs(px * qy - py * qx), px * qx + py * qy);
  }
  return winding > TAU + 1e-3 ? "it winds more than once" : null;
}

/**
 * Where a polygon differs from the brute-force caster, as sentences. Rays go between every two neighbouring
 * directions of its points and of the given wall ends, so no sliver can hide between samples.
 */
export function mismatches(scene, origin, config, points, { ends = [], minimumWidth = 1e-7 } = {}) {
  const fault = shapeFault(points, origin);
  if (fault) return [fault];
  const marks = [...points, ...ends];
  const angles = [-3, -1, 1, 3];
  for (let i = 0; i < marks.length; i += 2)
    angles.push(Math.atan2(marks[i + 1] - origin.y, marks[i] - origin.x));
  angles.sort((a, b) => a - b).push(angles[0] + TAU);

  const sides = sidesOf(points, origin);
  const cast = rayCaster(scene, origin, config);
  const found = [];
  for (let i = 1; i < angles.length; i++) {
    const width = angles[i] - angles[i - 1];
    if (width < minimumWidth) continue;
    for (const share of [0.0317, 0.4871, 0.9713]) {
      const angle = angles[i - 1] + share * width;
      const { distance, onArc } = cast(angle);
      const reached = extent(sides, angle);
      if (reached > distance + STRAIGHT_TOLERANCE)
        found.push(`leak at ${angle} rad: ${reached} px, not ${distance}`);
      if (reached < distance - (onArc ? ARC_TOLERANCE + 1e-9 : STRAIGHT_TOLERANCE)) {
        found.push(`missing at ${angle} rad: ${reached} px, not ${distance}`);
      }
    }
  }
  return found.slice(0, 3);
}
