import type { Point } from "../../geometry/types.js";
import { Fields, ignore, toNumber } from "../../scene/fields.js";
import { groundElevation, levelOf } from "../../scene/levels.js";
import { animationOf, coloringOf } from "../../scene/light-styles.js";
import { getProperty } from "../../scene/plain-data.js";
import type { LightConfig, LightData } from "../../scene/types.js";
import type { Ambience } from "../../workers/contracts.js";
import { REVEALED } from "../../workers/fog/fog-set.js";
import { type LightSource, MAX_LIGHT_RADIUS } from "../../workers/sources.js";
import { playersOf, type Scene, type User } from "../documents/index.js";
import type { PlacedToken, Viewed } from "../layers/context.js";
import { darknessAt, isOn, levelsLitBy, lightingOf } from "./lighting.js";
import { heightOf, lookOf } from "./token-senses.js";

const NOBODY: readonly string[] = [];

type Placement = Point &
  Pick<
    LightSource,
    | "id"
    | "rotation"
    | "externalRadius"
    | "walls"
    | "vision"
    | "explorers"
    | "carried"
    | "elevation"
    | "level"
    | "top"
  >;

function toPixels(units: number, { grid }: Scene): number {
  return (units * grid.size) / grid.distance;
}

function lightSource(config: LightConfig, viewed: Viewed, place: Placement): LightSource | null {
  const { dim, bright, angle, color, alpha, attenuation, luminosity, priority, animation } = config;
  if (Math.max(dim, bright) <= 0 || !isOn(config.darkness, darknessAt(viewed, place))) return null;
  const { scene } = viewed;
  const cellsTall = Math.max(1, (2 * place.externalRadius) / scene.grid.size);
  const stated = new Fields(config, ignore);
  const reach = (units: number): number =>
    units > 0 ? Math.min(MAX_LIGHT_RADIUS, toPixels(units, scene) + place.externalRadius) : 0;
  return {
    kind: config.negative ? "darkness" : "light",
    ...place,
    rotation: angle < 360 ? place.rotation : 0,
    radius: reach(Math.max(dim, bright)),
    bright: reach(bright),
    angle,
    color,
    ...coloringOf({
      alpha: color ? alpha : 0,
      coloration: stated.number("coloration", 1),
      saturation: stated.number("saturation", 0, -1, 1),
      contrast: stated.number("contrast", 0, -1, 1),
    }),
    // A light is a cylinder, and one with a priority an endless one. What stands by it is within a cell of it, or its bearer's size.
    heightReach: priority > 0 ? undefined : Math.max(dim, bright) + scene.grid.distance * cellsTall,
    attenuation,
    luminosity,
    priority,
    animation: animation.speed > 0 && animation.intensity > 0 ? animationOf(animation.type) : null,
    speed: animation.reverse ? -animation.speed : animation.speed,
    intensity: animation.intensity,
  };
}

/** `explorers` are those of the lights that give vision. */
export function ambientLights(viewed: Viewed, explorers: readonly string[]): LightSource[] {
  const { scene } = viewed;
  return scene.lights.contents.flatMap((document) => {
    const light = document.source as LightData;
    const { _id, x, y, rotation, walls, hidden, config } = light;
    return (hidden ? [] : levelsLitBy(light, viewed)).flatMap((level) => {
      const vision = light.vision && !config.negative && level === viewed.level;
      const place = {
        id: level === viewed.level ? `light.${_id}` : `light.${_id}.${level}`,
        ...{ x, y, rotation, walls, vision, level, externalRadius: 0, carried: false },
        // A light that is left at elevation 0 on an upper level stands on that level's floor.
        elevation: light.elevation === 0 ? groundElevation(levelOf(scene, level)) : light.elevation,
        top: toNumber(getProperty(light, "flags.levels.rangeTop")),
        explorers: vision ? explorers : NOBODY,
      };
      return lightSource(config, viewed, place) ?? [];
    });
  });
}

export function tokenLight(token: PlacedToken, viewed: Viewed): LightSource | null {
  const { hidden, light } = token.document.source;
  if (hidden || Math.max(light.dim, light.bright) <= 0) return null;
  const { rotation, externalRadius } = token;
  const { x, y } = token.getSightOrigin();
  const id = `lamp.${token.id}`;
  return lightSource(light, viewed, {
    ...heightOf(token, viewed),
    id,
    x,
    y,
    rotation,
    externalRadius,
    walls: true,
    vision: false,
    explorers: NOBODY,
    carried: true,
  });
}

/** Whether the game master shows and hides all ground by hand, with no part for the tokens' sight. */
export function hasManualFog(scene: Scene): boolean {
  return scene.tokenVision && getProperty(scene.source, "flags.sightgate.manualFog") === true;
}

export function seesThrough(user: User, { document }: PlacedToken): boolean {
  return (
    document.source.sight.enabled &&
    (user.isGM || (!document.hidden && document.testUserPermission(user, "OBSERVER")))
  );
}

/** The tokens that the viewer sees through: the controlled ones, or else all that a player may observe. */
export function visionTokensOf(tokens: readonly PlacedToken[], { scene, user }: Viewed): PlacedToken[] {
  if (!scene.tokenVision || hasManualFog(scene)) return [];
  const observed = tokens.filter((token) => seesThrough(user, token));
  const controlled = observed.filter((token) => token.controlled);
  return user.isGM || (controlled.length > 0 && !user.isParty) ? controlled : observed;
}

/** Those whose fog counts as explored for a user. */
export function fogUsersOf({ scene, user }: Viewed, isOfPlayers = user.isParty): string[] {
  if (hasManualFog(scene) || !scene.fog.exploration) return [REVEALED];
  return [REVEALED, ...(isOfPlayers ? playersOf(scene.world) : [user]).map(({ id }) => id)];
}

/** `showsExplored` is a game master's wish to see the whole map, tinted by what the players have explored. */
export function ambienceOf(
  viewed: Viewed,
  visionTokens: readonly PlacedToken[],
  showsExplored: boolean,
): Ambience {
  const { scene, user } = viewed;
  const isManual = hasManualFog(scene);
  const isTinted = scene.tokenVision && user.isGM && showsExplored;
  const unrestricted = !scene.tokenVision || isTinted || (user.isGM && visionTokens.length === 0);
  return {
    unrestricted,
    isOverview: unrestricted && user.isGM,
    ...lightingOf(viewed),
    look: unrestricted ? undefined : lookOf(visionTokens),
    fog: isTinted ? "tint" : unrestricted ? "off" : isManual ? "manual" : "explored",
    fogUsers: fogUsersOf(viewed, isTinted || user.isParty),
    exploredColor: scene.fog.colors.explored,
    isOpaque: false,
  };
}
