import type { Point } from "../../geometry/types.js";
import type { LightConfig, LightData } from "../../scene/types.js";
import type { Ambience } from "../../workers/contracts.js";
import type { LightSource, VisionSource } from "../../workers/sources.js";
import type { Scene } from "../documents/index.js";
import type { PlacedToken, Viewed } from "../layers/context.js";

const ANIMATIONS = new Map<string | null, LightSource["animation"]>([
  ["torch", "flicker"],
  ["flame", "flicker"],
  ["pulse", "pulse"],
]);

/** Larger than any scene, and small enough to compute with. */
const LONGEST_RADIUS = 4_000_000;

type Placement = Point &
  Pick<LightSource, "id" | "rotation" | "externalRadius" | "walls" | "vision" | "carried">;

function isOn({ min, max }: { min: number; max: number }, scene: Scene): boolean {
  const { darknessLevel } = scene.environment;
  return darknessLevel >= min && darknessLevel <= max;
}

function toPixels(units: number, { grid }: Scene): number {
  return (units * grid.size) / grid.distance;
}

function lightSource(config: LightConfig, scene: Scene, place: Placement): LightSource | null {
  const { dim, bright, angle, color, alpha, attenuation, luminosity, priority, animation } = config;
  if (Math.max(dim, bright) <= 0 || !isOn(config.darkness, scene)) return null;
  const reach = (units: number): number =>
    units > 0 ? Math.min(LONGEST_RADIUS, toPixels(units, scene) + place.externalRadius) : 0;
  return {
    kind: config.negative ? "darkness" : "light",
    ...place,
    rotation: angle < 360 ? place.rotation : 0,
    radius: reach(Math.max(dim, bright)),
    bright: reach(bright),
    angle,
    color,
    alpha,
    attenuation,
    luminosity,
    priority,
    animation: (animation.speed > 0 && animation.intensity > 0 && ANIMATIONS.get(animation.type)) || null,
    speed: animation.reverse ? -animation.speed : animation.speed,
    intensity: animation.intensity,
  };
}

export function ambientLights({ scene, level }: Viewed): LightSource[] {
  return scene.lights.contents.flatMap((document) => {
    const { _id, x, y, rotation, walls, vision, hidden, config, levels } = document.source as LightData;
    if (hidden || (level && levels?.length && !levels.includes(level))) return [];
    const place = { id: `light.${_id}`, x, y, rotation, externalRadius: 0, walls, vision, carried: false };
    return lightSource(config, scene, place) ?? [];
  });
}

export function tokenLight(token: PlacedToken, scene: Scene): LightSource | null {
  const { hidden, light } = token.document;
  if (hidden || Math.max(light.dim, light.bright) <= 0) return null;
  const { rotation, externalRadius } = token;
  const { x, y } = token.getSightOrigin();
  const id = `lamp.${token.id}`;
  return lightSource(light, scene, {
    id,
    x,
    y,
    rotation,
    externalRadius,
    walls: true,
    vision: false,
    carried: true,
  });
}

/** A token always sees its own space, however short its range. */
export function tokenVision(token: PlacedToken, scene: Scene): VisionSource {
  const { range, angle } = token.document.sight;
  const { externalRadius } = token;
  const { x, y } = token.getSightOrigin();
  const radius = toPixels(range ?? Infinity, scene) + externalRadius;
  const rotation = angle < 360 ? token.rotation : 0;
  return { kind: "vision", id: `eyes.${token.id}`, x, y, angle, rotation, externalRadius, radius };
}

/** The tokens that the viewer sees through: the controlled ones, or else all of a player's own. */
export function seersOf(tokens: readonly PlacedToken[], { scene, user }: Viewed): PlacedToken[] {
  if (!scene.tokenVision) return [];
  const { isGM } = user;
  const able = tokens.filter(({ document }) => document.sight.enabled && (isGM || !document.hidden));
  const owned = isGM ? able : able.filter(({ owner }) => owner);
  const controlled = owned.filter((token) => token.controlled);
  return isGM || controlled.length > 0 ? controlled : owned;
}

export function ambienceOf({ scene, user }: Viewed, hasSeers: boolean): Ambience {
  const { darknessLevel, globalLight } = scene.environment;
  const isLit = globalLight.enabled && isOn(globalLight.darkness, scene);
  return {
    unrestricted: !scene.tokenVision || (user.isGM && !hasSeers),
    globalLight: isLit ? (globalLight.bright ? "bright" : "dim") : "off",
    darkness: darknessLevel,
    exploration: scene.fog.exploration,
    exploredColor: scene.fog.colors.explored,
  };
}
