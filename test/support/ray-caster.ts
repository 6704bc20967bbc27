// The sight rules by brute force: every wall against every ray. It shares no code with the kernel, and trusts
// plain floating point, so rays must not pass exactly through a wall's end.

const ON_WALL = 1e-6;

function distanceToWall(origin, [ax, ay, bx, by]) {
  const share =
    ((origin.x - ax) * (bx - ax) + (origin.y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
  const clamped = Math.max(0, Math.min(1, share));
  return Math.hypot(ax + clamped * (bx - ax) - origin.x, ay + clamped * (by - ay) - origin.y);
}

function heightOf({ heightRange, flags }) {
  const old = flags?.wallHeight;
  const range = heightRange ??
    flags?.["wall-height"] ?? { bottom: old?.wallHeightBottom, top: old?.wallHeightTop };
  return [range.bottom ?? -Infinity, range.top ?? Infinity];
}

const belongsTo = (thing, level) => level == null || !thing.levels?.length || thing.levels.includes(level);

/** `{ kind: "solid" | "limited" | "window", reach }`, or null for a wall that does not count. */
function classify(wall, scene, origin, config) {
  const [ax, ay, bx, by] = wall.c;
  const restriction = wall[config.type] ?? 20;
  const side = (bx - ax) * (origin.y - ay) - (by - ay) * (origin.x - ax);
  const inside = distanceToWall(origin, wall.c);
  if (restriction === 0 || side === 0 || inside < ON_WALL) return null;
  if (wall.door && wall.ds === 1) return null;
  if (!belongsTo(wall, config.level)) return null;
  if (config.elevation != null) {
    const { bottom = config.elevation, top = config.elevation } = config.elevation;
    if (bottom < heightOf(wall)[0] || top > heightOf(wall)[1]) return null;
  }
  if (wall.dir && config.wallDirectionMode !== 2) {
    const blocks = wall.dir === 1 ? side < 0 : side > 0;
    if (blocks === (config.wallDirectionMode === 1)) return null;
  }
  if (config.wallFilter && !config.wallFilter(wall)) return null;
  if (restriction === 10) return { kind: "limited" };

  const pixelsPerUnit = scene.grid ? scene.grid.size / scene.grid.distance : 1;
  const threshold = (wall.threshold?.[config.type] ?? 0) * pixelsPerUnit;
  if (restriction === 20 || !(threshold > 0) || config.useThreshold === false) return { kind: "solid" };
  const own = config.externalRadius ?? 0;
  const distance = restriction === 30 ? Math.max(inside - own, 0) : inside + own;
  if (restriction === 30 ? distance >= threshold : distance <= threshold) return { kind: "solid" };
  if (!wall.threshold.attenuation || config.attenuation === false) return null;
  const p = restriction === 30 ? 1 - distance / threshold : Math.min(1, distance / threshold - 1);
  const outside = p === 1 ? Infinity : ((config.attenuationMultiplier ?? 1) * threshold * p) / (2 * (1 - p));
  return { kind: "window", reach: inside + outside, inRange: inside < (config.radius ?? Infinity) };
}

function distanceOutOf(rect, origin, dx, dy) {
  const exit = (from, step, low, size) =>
    step === 0 ? Infinity : ((step > 0 ? low + size : low) - from) / step;
  return Math.min(exit(origin.x, dx, rect.x, rect.width), exit(origin.y, dy, rect.y, rect.height));
}

function rangeTowards(angle, { radius = Infinity, angle: width = 360, rotation = 0, externalRadius = 0 }) {
  const facing = ((rotation + 90) * Math.PI) / 180;
  const offAxis = (Math.abs(Math.atan2(Math.sin(angle - facing), Math.cos(angle - facing))) * 180) / Math.PI;
  return width >= 360 || offAxis < width / 2 ? radius : Math.min(radius, externalRadius);
}

/**
 * Returns `cast(angle, isThere)`, which gives how far the ray goes and whether it ends on a circle. `isThere(wall,
 * distance)` may say that the ray passes over or under a wall.
 */
export function rayCaster(scene, origin, config) {
  const walls = (config.walls === false ? [] : scene.walls).flatMap((wall) => {
    const verdict = classify(wall, scene, origin, config);
    return verdict ? [{ wall, c: wall.c, ...verdict }] : [];
  });
  for (let i = 0; i < (config.blockers?.length ?? 0); i += 4) {
    const c = config.blockers.slice(i, i + 4);
    if (classify({ c }, scene, origin, { type: "sight" })) walls.push({ c, kind: "solid" });
  }
  if (config.attenuation === "shared") {
    const windows = walls.filter((wall) => wall.kind === "window");
    const widest = Math.max(0, ...windows.filter((wall) => wall.inRange).map((wall) => wall.reach));
    for (const wall of windows) wall.reach = Math.max(wall.reach, widest);
  }
  const inner = config.useInnerBounds && scene.sceneRect;
  const isInner =
    inner &&
    origin.x > inner.x &&
    origin.x < inner.x + inner.width &&
    origin.y > inner.y &&
    origin.y < inner.y + inner.height;

  const lines = walls.map(({ wall, c, kind, reach }) => {
    return { wall, kind, reach, ex: c[2] - c[0], ey: c[3] - c[1], wx: c[0] - origin.x, wy: c[1] - origin.y };
  });

  return function cast(angle, isThere = (_wall, _distance) => true) {
    const dx = Math.cos(angle);
    const dy = Math.sin(angle);
    let straight = distanceOutOf(isInner ? inner : scene.bounds, origin, dx, dy);
    let round = rangeTowards(angle, config);
    const limited = [];
    for (const { wall, kind, reach, ex, ey, wx, wy } of lines) {
      const distance = (wx * ey - wy * ex) / (dx * ey - dy * ex);
      const share = (wx * dy - wy * dx) / (dx * ey - dy * ex);
      if (!(distance > 0 && share >= 0 && share <= 1) || (wall && !isThere(wall, distance))) continue;
      if (kind === "limited") limited.push(distance);
      else if (kind === "window" && reach > distance) round = Math.min(round, reach);
      else straight = Math.min(straight, distance);
    }
    straight = Math.min(straight, limited.sort((a, b) => a - b)[1] ?? Infinity);
    return { distance: Math.min(straight, round), onArc: round < straight };
  };
}

/**
 * Whose walls a line meets at a height: the viewer's, until it has both left that level and entered the target's.
 * Where it is above the one and below the other, it also meets those of any level that it is in.
 */
function levelsAt(scene, from, to, z) {
  const rangeOf = (level) => {
    const range = scene.levels?.find(({ _id }) => _id === level)?.elevation;
    return { bottom: range?.bottom ?? -Infinity, top: range?.top ?? Infinity };
  };
  const [own, other] = [rangeOf(from.level), rangeOf(to.level)];
  const hasRisen = to.elevation > from.elevation && other.top > own.top && z > own.top && z > other.bottom;
  const hasSunk =
    to.elevation < from.elevation && other.bottom < own.bottom && z < own.bottom && z < other.top;
  const isBetween = (z > own.top && z < other.bottom) || (z < own.bottom && z > other.top);
  const passed = isBetween ? scene.levels.map(({ _id }) => _id) : [];
  return [
    hasRisen || hasSunk ? to.level : from.level,
    ...passed.filter((id) => z > rangeOf(id).bottom && z < rangeOf(id).top),
  ];
}

/** By counting the sides that a ray straight down the screen crosses. */
function isOnSurface({ rings }, x, y) {
  let crossings = 0;
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i += 2) {
      const [ax, ay, bx, by] = [ring.at(i - 2), ring.at(i - 1), ring[i], ring[i + 1]];
      if (ax < x !== bx < x && ay + ((x - ax) / (bx - ax)) * (by - ay) > y) crossings++;
    }
  }
  return crossings % 2 === 1;
}

/** Returns `isBlocked({x, y})` for lines from an eye to points at `goal`'s elevation and level, in 3D if both have one. */
export function lineCaster(scene, eye, goal, config) {
  const is3D = eye.elevation != null && goal.elevation != null;
  const from = { elevation: eye.elevation, level: eye.level ?? config.level };
  const to = { elevation: goal.elevation, level: goal.level ?? from.level };
  const level = !is3D ? config.level : from.level === to.level ? from.level : undefined;
  const cast = rayCaster(scene, eye, { ...config, level });
  const isMetAt = (thing, z) => levelsAt(scene, from, to, z).some((id) => belongsTo(thing, id));

  return function isBlocked({ x, y }) {
    const [angle, length] = [Math.atan2(y - eye.y, x - eye.x), Math.hypot(x - eye.x, y - eye.y)];
    if (!is3D) return cast(angle).distance < length;
    const isThere = (wall, distance) => {
      const z = from.elevation + (distance / length) * (to.elevation - from.elevation);
      return z >= heightOf(wall)[0] && z <= heightOf(wall)[1] && isMetAt(wall, z);
    };
    const stopsLine = (surface) => {
      const z = surface.elevation;
      const [lower, upper] = [from.elevation, to.elevation].sort((a, b) => a - b);
      if (surface[config.type] === false || !(lower < z && z <= upper)) return false;
      // A floor between two levels belongs to the line's part on either side of it.
      if (![z - 1e-9, z + 1e-9].some((near) => isMetAt(surface, near))) return false;
      const share = (z - from.elevation) / (to.elevation - from.elevation);
      return isOnSurface(surface, eye.x + share * (x - eye.x), eye.y + share * (y - eye.y));
    };
    return cast(angle, isThere).distance < length || (scene.surfaces ?? []).some(stopsLine);
  };
}
