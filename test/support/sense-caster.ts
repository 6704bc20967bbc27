// The rules of senses by brute force, on top of the ray caster. It shares no code with the product.
// A line through a wall's very end, or a point on a rim, can go either way, so each question is asked with a
// `lenient` flag: the product must find no more than the lenient answer, and no less than the strict one.
import { lineCaster } from "./ray-caster.js";

const PIXELS_PER_UNIT = 20;
/** Arcs are drawn within a pixel of their circles. */
const RIM = 1.5;
const NUDGES = [
  [0.011, 0.003],
  [-0.003, 0.011],
  [-0.011, -0.003],
  [0.003, -0.011],
];

export function isClear(scene, from, to, config, lenient) {
  const isBlocked = lineCaster(scene, from, to, config);
  return NUDGES[lenient ? "some" : "every"](([dx, dy]) => !isBlocked({ x: to.x + dx, y: to.y + dy }));
}

/** `body` is `{ origin, cells, feet, eye, level }`. A lenient answer may hold cells and the origin both. */
export function ownPoints(scene, { origin, cells, feet, eye, level }, lenient) {
  const queries = [
    { type: "move", level, elevation: { bottom: feet, top: eye } },
    { type: "sight", level, elevation: eye },
  ];
  const own = (isLenient) =>
    cells.filter((cell) => queries.every((query) => isClear(scene, origin, cell, query, isLenient)));
  if (cells.length === 1) return [origin];
  return own(!lenient).length === 0 ? [...own(lenient), origin] : own(lenient);
}

const NEEDS = {
  basicSight: (has) => !has("invisible") && !has("burrow"),
  lightPerception: (has) => !has("invisible") && !has("burrow"),
  seeInvisibility: (has) => has("invisible") && !has("burrow"),
  seeAll: (has) => !has("burrow"),
  senseInvisibility: (has) => has("invisible"),
  senseAll: () => true,
  feelTremor: (has) => !has("fly") && !has("hover"),
};
export const MODES = Object.keys(NEEDS);

/**
 * The modes by which a viewer finds a target. Both are bodies with `statuses`; the viewer also has `ranges` by mode,
 * `radius`, `angle` and `rotation`. `isLit(point, lenient)` tells of the light.
 */
export function sensesFinding(scene, viewer, target, isLit, lenient) {
  const { origin, radius: externalRadius, angle, rotation } = viewer;
  const slack = lenient ? RIM : -RIM;
  const eye = { ...origin, elevation: viewer.eye, level: viewer.level };
  const config = { type: "sight", angle, rotation, externalRadius: externalRadius + slack };
  const isBlind = viewer.statuses.includes("blind") || viewer.statuses.includes("burrow");
  const points = ownPoints(scene, target, lenient);
  return MODES.filter((mode) => {
    const range = viewer.ranges[mode] ?? 0;
    const usesEyes = !/^(sense|feel)/.test(mode);
    if (range === 0 || (usesEyes && isBlind) || !NEEDS[mode]((id) => target.statuses.includes(id)))
      return false;
    const reach = range * PIXELS_PER_UNIT + externalRadius + slack;
    return points.some((point) => {
      const distance = Math.hypot(point.x - origin.x, point.y - origin.y);
      if (distance > reach || Math.abs(target.feet - viewer.feet) * PIXELS_PER_UNIT > reach) return false;
      if (mode === "lightPerception" && !isLit(point, lenient)) return false;
      return (
        !usesEyes ||
        isClear(scene, eye, { ...point, elevation: target.eye, level: target.level }, config, lenient)
      );
    });
  });
}
