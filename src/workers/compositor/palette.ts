import { Color } from "pixi.js";
import type { Ambience } from "../contracts.js";
import { hashText } from "../hash.js";
import type { LightSource, Source } from "../sources.js";

// Every colour here multiplies the map: white shows it as it is.
const NIGHT = [0.17, 0.19, 0.3];
const DIM_GLOBAL_LIGHT = [0.4, 0.42, 0.52];
const EXPLORED_BY_DAY = [0.36, 0.37, 0.42];
const EXPLORED_BY_NIGHT = [0.17, 0.18, 0.24];
const EXPLORED_TINT = 0.45;
const WHITE = [1, 1, 1];
/** The widest fade at the rim of a range or a light, in pixels, and as a share of the radius. */
const RIM = { pixels: 16, share: 0.1 };

function mix(from: readonly number[], to: readonly number[], share: number): number[] {
  return from.map((value, i) => value + (to[i] - value) * share);
}

function rgb(color: string): number[] {
  return new Color(color).toRgbArray();
}

function rimOf({ radius }: Source): number {
  return Math.max(1e-4, Math.min(RIM.share, RIM.pixels / radius));
}

export function ambientColor({ darkness, globalLight }: Ambience): number[] {
  return mix(WHITE, { off: NIGHT, dim: DIM_GLOBAL_LIGHT, bright: WHITE }[globalLight], darkness);
}

export function exploredColor({ darkness, exploredColor: tint }: Ambience): number[] {
  const added = rgb(tint ?? "#000000");
  return mix(EXPLORED_BY_DAY, EXPLORED_BY_NIGHT, darkness).map(
    (value, i) => value + EXPLORED_TINT * added[i],
  );
}

/** For the light shader's `aColor`, `aFalloff` and `aMotion`. */
export function lightValues(source: LightSource): number[] {
  const { color, alpha, luminosity, animation, speed, intensity } = source;
  const hue = rgb(color ?? "#ffffff");
  const peak = Math.max(...hue);
  // A colour tints a light without dimming it.
  const tint =
    peak > 0
      ? mix(
          WHITE,
          hue.map((value) => value / peak),
          0.85 * Math.sqrt(alpha),
        )
      : WHITE;
  const depth = intensity / 10;
  return [
    ...[...tint, 0.6 + 0.8 * luminosity],
    ...[source.bright / source.radius, source.attenuation, rimOf(source), 0],
    ...[
      animation === "flicker" ? depth : 0,
      animation === "pulse" ? depth : 0,
      speed / 5,
      hashText(source.id) % 97,
    ],
  ];
}

/** For the mask shader's `aStyle`. */
export function maskValues(source: Source): number[] {
  const isDark = source.kind === "darkness";
  return [
    Number(isDark),
    isDark ? source.bright / source.radius : 0,
    rimOf(source),
    Number(source.kind === "vision"),
  ];
}
