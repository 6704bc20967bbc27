import { assertFinite, assertHeightRange, assertNonNegative, describe } from "./arguments.js";
import { type BoundaryShape, type PolygonConfig, WALL_DIRECTION_MODES, type WallQuery } from "./types.js";

type StaysOptional = "radius" | "level" | "elevation" | "wallFilter" | "blockers";

/** A polygon's configuration with its defaults filled in. */
export type ResolvedConfig = Required<Omit<PolygonConfig, StaysOptional>> &
  Pick<PolygonConfig, StaysOptional>;

/** Far more than a screen can show; it keeps a mistyped value from exhausting memory. */
const MAX_DENSITY = 100_000;

/** Checks a query and gives it one fixed shape, which also keeps the code that reads it fast. */
export function resolveConfig(config: PolygonConfig): ResolvedConfig {
  const type = config?.type;
  if (type !== "sight" && type !== "light" && type !== "sound" && type !== "move") {
    throw new TypeError(`type must be "sight", "light", "sound" or "move", not ${describe(type)}.`);
  }
  const resolved: ResolvedConfig = {
    type,
    radius: config.radius ?? undefined,
    angle: config.angle ?? 360,
    rotation: config.rotation ?? 0,
    externalRadius: config.externalRadius ?? 0,
    density: config.density ?? 0,
    level: config.level,
    elevation: config.elevation,
    walls: config.walls ?? true,
    useThreshold: config.useThreshold ?? true,
    attenuation: config.attenuation ?? true,
    attenuationMultiplier: config.attenuationMultiplier ?? 1,
    wallDirectionMode: config.wallDirectionMode ?? WALL_DIRECTION_MODES.NORMAL,
    useInnerBounds: config.useInnerBounds ?? false,
    wallFilter: config.wallFilter ?? undefined,
    blockers: config.blockers ?? undefined,
    boundaryShapes: config.boundaryShapes ? [...config.boundaryShapes] : ([] as BoundaryShape[]),
  };
  assertValid(resolved);
  return resolved;
}

/** Without what limits only a polygon, so that polygons and rays agree. */
export function resolveWallQuery(query: WallQuery): ResolvedConfig {
  const resolved = resolveConfig(query);
  resolved.radius = resolved.blockers = undefined;
  resolved.angle = 360;
  return resolved;
}

/** A spread would give the copy another shape, and slow down all the code that reads one. */
export function withChanges(config: ResolvedConfig, changes: Partial<ResolvedConfig>): ResolvedConfig {
  return Object.assign(resolveConfig(config), changes);
}

/** Defaults skip their checks, which would be a tenth of the time of a ray. */
function assertValid(config: ResolvedConfig): void {
  const { radius, density, attenuation, wallDirectionMode: mode, blockers, elevation } = config;
  if (radius === Infinity) throw new TypeError("radius must be finite. Leave it out for unlimited sight.");
  if (radius !== undefined) assertNonNegative(radius, "radius");
  if (config.angle !== 360) assertNonNegative(config.angle, "angle");
  if (config.rotation !== 0) assertFinite(config.rotation, "rotation");
  if (config.externalRadius !== 0) assertNonNegative(config.externalRadius, "externalRadius");
  if (config.attenuationMultiplier !== 1)
    assertNonNegative(config.attenuationMultiplier, "attenuationMultiplier");
  if (density !== 0) assertNonNegative(density, "density");
  if (typeof elevation === "object" && elevation) assertHeightRange(elevation, "elevation");
  else if (elevation != null) assertFinite(elevation, "elevation");
  if (density > MAX_DENSITY) throw new RangeError(`density may be ${MAX_DENSITY} at most, not ${density}.`);
  if (attenuation !== true && attenuation !== false && attenuation !== "shared") {
    throw new TypeError(`attenuation must be true, false or "shared", not ${describe(attenuation)}.`);
  }
  if (mode !== 0 && mode !== 1 && mode !== 2) {
    throw new RangeError(`wallDirectionMode must be 0, 1 or 2, not ${describe(mode)}.`);
  }
  if (!blockers) return;
  if (blockers.length % 4 !== 0) throw new TypeError("blockers must hold four numbers for each segment.");
  for (let i = 0; i < blockers.length; i++)
    if (!Number.isFinite(blockers[i])) assertFinite(blockers[i], "Each coordinate of blockers");
}
