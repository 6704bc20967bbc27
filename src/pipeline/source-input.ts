import { assertFinite, assertNonNegative, assertPoint, describe } from "../geometry/arguments.js";
import { animationOf, ANIMATIONS, type LightAnimation } from "../scene/light-styles.js";
import { MAX_LIGHT_RADIUS, type Source } from "../workers/sources.js";

/** Lengths are in world pixels. */
export interface SourceInput {
  /** Setting a source with the same id again replaces it. */
  id: string;
  kind: "vision" | "light" | "darkness";
  x: number;
  y: number;
  /** How far a light or a darkness reaches. For vision: how far it sees without light, which may be `Infinity`. */
  radius: number;
  /** The width of its cone in degrees. Default 360. */
  angle?: number;
  /** The cone's direction in degrees: 0 faces down, and it grows clockwise. Default 0. */
  rotation?: number;
  /** The source's own size: what it reaches outside its cone. Default 0. */
  externalRadius?: number;
  /** The radius of bright light, or of black darkness. Default: half of `radius`. */
  bright?: number;
  /** A light's tint, as `#rrggbb`. Default: none. */
  color?: string | null;
  /** The tint's strength, from 0 to 1. Default 0.5. */
  alpha?: number;
  /** The falloff, from 0 for hard rims to 1. Default 0.5. */
  attenuation?: number;
  /** The brightness, from 0 to 1. Default 0.5. */
  luminosity?: number;
  /** Darkness stops light of its own priority or less, and is stopped by light of more. Default 0. */
  priority?: number;
  /** `false` shines through walls. Default `true`. */
  walls?: boolean;
  /** Whether what a light shines on is seen, whoever looks. Default `false`. */
  vision?: boolean;
  /** Default: none. */
  animation?: LightAnimation | null;
  /** The animation's pace, up to 10. Default 5. */
  speed?: number;
  /** The animation's depth, up to 10. Default 5. */
  intensity?: number;
}

/** A checked copy with its defaults. `hasMoved` keeps a light apart from those that stand still, which are drawn once. */
export function completeSource(input: SourceInput, explorers: readonly string[], hasMoved: boolean): Source {
  const { id, kind, x, y, radius, angle = 360, rotation = 0, externalRadius = 0 } = input ?? {};
  if (typeof id !== "string") throw new TypeError(`A source's id must be a string, not ${describe(id)}.`);
  if (kind !== "vision" && kind !== "light" && kind !== "darkness")
    throw new TypeError(`kind must be "vision", "light" or "darkness", not ${describe(kind)}.`);
  assertPoint(input, "A source");
  if (kind !== "vision" || radius !== Infinity) assertNonNegative(radius, "radius");
  for (const [name, value] of Object.entries({ angle, externalRadius })) assertNonNegative(value, name);
  assertFinite(rotation, "rotation");
  const base = { id, x, y, angle, rotation, externalRadius };
  if (kind === "vision") return { ...base, kind, radius, vision: true, explorers };

  const { bright = radius / 2, color = null, alpha = 0.5, attenuation = 0.5, luminosity = 0.5 } = input;
  const { priority = 0, walls = true, animation = null, speed = 5, intensity = 5 } = input;
  const amounts = { bright, alpha, attenuation, luminosity, intensity };
  for (const [name, value] of Object.entries(amounts)) assertNonNegative(value, name);
  for (const [name, value] of Object.entries({ priority, speed })) assertFinite(value, name);
  if (color !== null && !/^#[\da-f]{6}$/i.test(color))
    throw new TypeError(`color must be like "#ff9329", not ${describe(color)}.`);
  if (animation !== animationOf(animation))
    throw new TypeError(
      `animation must be null or one of ${ANIMATIONS.join(", ")}, not ${describe(animation)}.`,
    );
  const vision = kind === "light" && !!input.vision;
  return {
    ...base,
    ...amounts,
    ...{ kind, color, priority, animation, speed, vision },
    radius: Math.min(radius, MAX_LIGHT_RADIUS),
    walls: !!walls,
    carried: hasMoved,
    explorers: vision ? explorers : [],
  };
}
