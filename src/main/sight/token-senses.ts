// What the pipeline is told of tokens: how they see, where they can be seen, and between which to find cover.
import { rectContains } from "../../geometry/rect.js";
import type { Elevated, Point, Rect } from "../../geometry/types.js";
import { Fields, ignore } from "../../scene/fields.js";
import { asRecord, getProperty } from "../../scene/plain-data.js";
import { isBlinded, sensesOf, visionModeOf } from "../../scene/tokens/senses.js";
import type { VisionLook } from "../../workers/contracts.js";
import type { VisionSource } from "../../workers/sources.js";
import type { TokenTarget } from "../../workers/targets.js";
import type { PlacedToken, Viewed } from "../layers/context.js";

/** Whom a source serves: the picture on show, and the fog of some users. */
export type Audience = Pick<VisionSource, "vision" | "explorers">;

/** The side of the largest square in a hexagon, in cells. */
const SQUARE_IN_HEX = Math.sqrt(3) - 1;

const pixelsPerUnit = ({ scene: { grid } }: Viewed): number => grid.size / grid.distance;

export function heightOf(
  { eyeElevation, document }: PlacedToken,
  { level }: Viewed,
): { elevation: number; level: string | null } {
  return { elevation: eyeElevation, level: level && (document.level || level) };
}

/** Ranges count from the rim, which is `externalRadius` away. A token always sees its own space, unless it is blind. */
function visionFrom(
  { x, y }: Point,
  id: string,
  externalRadius: number,
  token: PlacedToken,
  viewed: Viewed,
  { vision, explorers }: Audience,
): VisionSource {
  const { document, statuses } = token;
  const { range, angle } = document.source.sight;
  const scale = pixelsPerUnit(viewed);
  const toRadius = (units: number): number => units * scale + externalRadius;
  const senses = sensesOf(document.source, statuses, toRadius);
  const radius = isBlinded(statuses) ? 0 : toRadius(range ?? Infinity);
  const reach = Math.max(radius, senses.lightPerception ?? 0);
  const { elevation, level } = heightOf(token, viewed);
  return {
    kind: "vision",
    id,
    x,
    y,
    angle,
    rotation: angle < 360 ? token.rotation : 0,
    externalRadius,
    radius,
    reach: reach === Infinity ? undefined : reach,
    elevation,
    level,
    base: document.elevation * scale,
    senses: vision ? senses : undefined,
    vision,
    explorers,
  };
}

export function tokenVision(token: PlacedToken, viewed: Viewed, audience: Audience): VisionSource {
  return visionFrom(
    token.getSightOrigin(),
    `eyes.${token.id}`,
    token.externalRadius,
    token,
    viewed,
    audience,
  );
}

/** Whether tokens see from all of their own space. */
export function letsTokensLean({ scene }: Viewed): boolean {
  return getProperty(scene.source, "flags.sightgate.lean") === true;
}

/** More sources, round the rim of the token's own space. */
export function leaningVision(token: PlacedToken, viewed: Viewed, audience: Audience): VisionSource[] {
  if (isBlinded(token.statuses)) return [];
  const origin = token.getSightOrigin();
  const isOnMap = ({ x, y }: Point): boolean => rectContains(viewed.scene.sceneRect, x, y);
  return token.space
    .rimPointsAt(origin)
    .filter((point) => isOnMap(point) === isOnMap(origin))
    .map((point, index) => visionFrom(point, `rim${index}.${token.id}`, 0, token, viewed, audience));
}

export function targetOf(token: PlacedToken, viewed: Viewed): TokenTarget {
  const feet = token.document.elevation;
  const { elevation, level } = heightOf(token, viewed);
  const { testPoints: points, statuses } = token;
  return { points, statuses, feet, base: feet * pixelsPerUnit(viewed), elevation, level };
}

/** A token's space as cover takes it: round its origin, and on hexes small enough to lie within them. */
export function coverSpaceOf(token: PlacedToken, viewed: Viewed): Rect & Elevated {
  const { x, y } = token.getSightOrigin();
  const { size, isHexagonal } = viewed.grid;
  const side = (cells: number): number => cells * size * (isHexagonal ? SQUARE_IN_HEX : 1);
  const [width, height] = [side(token.document.width), side(token.document.height)];
  return { x: x - width / 2, y: y - height / 2, width, height, ...heightOf(token, viewed) };
}

/** One token's look serves the whole picture: one with `basic` if there is any. Nothing if it changes nothing. */
export function lookOf(visionTokens: readonly PlacedToken[]): VisionLook | undefined {
  const isSighted = ({ statuses }: PlacedToken): boolean => !isBlinded(statuses);
  const isBasic = (token: PlacedToken): boolean =>
    isSighted(token) && visionModeOf(token.document.source) === "basic";
  const token = (visionTokens.find(isBasic) ?? visionTokens.find(isSighted))?.document.source;
  if (!token) return undefined;
  const sight = new Fields(asRecord(token.sight), ignore);
  const amount = (key: string): number => sight.number(key, 0, -1, 1);
  const look = {
    mode: visionModeOf(token),
    color: sight.color("color", null),
    brightness: amount("brightness"),
    saturation: amount("saturation"),
    contrast: amount("contrast"),
  };
  return look.mode !== "basic" || look.color || look.brightness || look.saturation || look.contrast
    ? look
    : undefined;
}
