import { Color } from "pixi.js";
import { ANIMATIONS } from "../../scene/light-styles.js";
import { CLOCK_PERIOD } from "../../shaders/animation/animated-shader.js";
import type { Ambience, AmbientLighting, VisionLook } from "../contracts.js";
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

/** A gain of 1.8 draws dim light as bright. `lit` and `unlit` change the saturation of such ground. */
const LOOKS: Record<VisionLook["mode"], { tint?: number[]; gain?: number; lit?: number; unlit?: number }> = {
  basic: {},
  darkvision: { gain: 1.8, unlit: -1 },
  monochromatic: { lit: -1 },
  lightAmplification: { tint: [0.55, 1.15, 0.55], gain: 1.8, lit: -0.5 },
  tremorsense: { lit: -0.8 },
};

function mix(from: readonly number[], to: readonly number[], share: number): number[] {
  return from.map((value, i) => value + (to[i] - value) * share);
}

function rgb(color: string): number[] {
  return new Color(color).toRgbArray();
}

function rimOf({ radius }: Source): number {
  return Math.max(1e-4, Math.min(RIM.share, RIM.pixels / radius));
}

export function ambientColor({ darkness, globalLight }: AmbientLighting): number[] {
  return mix(WHITE, { off: NIGHT, dim: DIM_GLOBAL_LIGHT, bright: WHITE }[globalLight], darkness);
}

export function exploredColor({ darkness, exploredColor: tint }: Ambience): number[] {
  const added = rgb(tint ?? "#000000");
  return mix(EXPLORED_BY_DAY, EXPLORED_BY_NIGHT, darkness).map(
    (value, i) => value + EXPLORED_TINT * added[i],
  );
}

/** For `aMotion`. Even the least intensity shows, and half of it gives most of the look. */
function motionValues(source: Source): number[] {
  if (source.kind === "vision" || !source.animation) return [0, 0, 0, 0];
  const { animation, intensity, speed, id } = source;
  return [
    ANIMATIONS.indexOf(animation) + 1,
    Math.min(1, intensity / 10) ** 0.7,
    speed / 5,
    hashText(id) % 97,
  ];
}

/** For the light shader's `aColor`, `aFalloff` and `aMotion`. */
export function lightValues(source: LightSource): number[] {
  const hue = rgb(source.color ?? "#ffffff");
  const [grey, peak] = [Math.min(...hue), Math.max(...hue)];
  // A colour tints a light without dimming it.
  const color = hue.map((value) => (0.85 * Math.sqrt(source.alpha) * (value - grey)) / (peak || 1));
  return [
    ...[...color, 0.6 + 0.8 * source.luminosity],
    ...[source.bright / source.radius, source.attenuation, rimOf(source), 0],
    ...motionValues(source),
  ];
}

/** For the fill shader, in the pass of grades. It fades as the light does. */
export function gradeValues({ grade, attenuation }: LightSource): number[] {
  const { saturation = 0, contrast = 0, haze = 0 } = grade ?? {};
  return [(1 + saturation) / 2, (1 + contrast) / 2, haze, 1, 0.01 + 0.6 * attenuation, 0, 0, 0];
}

/** For the fill shader, in the pass of zones. Alpha tells a lit zone from an unlit one, and that from none. */
export function zoneValues(zone: AmbientLighting): number[] {
  return [...ambientColor(zone), zone.globalLight === "off" ? 0.5 : 1, RIM.share, 0, 0, 0];
}

/** For the composite shader's `uLook` and `uLookGrade`. */
export function lookValues(look: VisionLook | undefined, time: number | null): number[] {
  const { mode = "basic", color = null, brightness = 0, saturation = 0, contrast = 0 } = look ?? {};
  const { tint = WHITE, gain = 1, lit = 0, unlit = lit } = LOOKS[mode];
  const own = mix(WHITE, rgb(color ?? "#ffffff"), 0.5);
  return [
    ...[...tint.map((value, i) => value * own[i] * (1 + brightness / 2)), gain],
    ...[lit, unlit].map((ofMode) => (1 + ofMode) * (1 + saturation) - 1),
    ...[contrast, mode === "tremorsense" ? 3 * ((time ?? 0) % CLOCK_PERIOD) : -1],
  ];
}

/** Whether a look changes the map's own colours. */
export function isGrading(look: VisionLook | undefined): boolean {
  return look !== undefined && (look.mode !== "basic" || look.saturation !== 0 || look.contrast !== 0);
}

/** For the mask shader's `aStyle` and `aMotion`. */
export function maskValues(source: Source): number[] {
  const isDark = source.kind === "darkness";
  return [
    Number(isDark),
    isDark ? source.bright / source.radius : 0,
    rimOf(source),
    Number(source.kind === "vision"),
    ...motionValues(source),
  ];
}
