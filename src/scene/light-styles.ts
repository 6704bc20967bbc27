/** The looks that the shaders have for a light in motion. Their order gives the numbers that the shaders use. */
export const ANIMATIONS = [
  "torch",
  "flame",
  "pulse",
  "ghost",
  "fog",
  "energy",
  "dome",
  "wave",
  "emanation",
  "starlight",
  "fairy",
  "vortex",
] as const;

export type LightAnimation = (typeof ANIMATIONS)[number];

/** Foundry's other types, those of darkness among them, each with the nearest look. */
const NEAREST: Record<string, LightAnimation> = {
  chroma: "fairy",
  denseSmoke: "fog",
  grid: "energy",
  hexa: "energy",
  hole: "vortex",
  magicalGloom: "wave",
  radialrainbow: "fairy",
  rainbowswirl: "vortex",
  reactivepulse: "pulse",
  revolving: "emanation",
  roiling: "ghost",
  siren: "emanation",
  smokepatch: "fog",
  sunburst: "starlight",
  witchwave: "wave",
};

/** Null for a type that stands still, as one that a module has added does. */
export function animationOf(type: string | null): LightAnimation | null {
  if (type !== null && Object.hasOwn(NEAREST, type)) return NEAREST[type];
  return ANIMATIONS.find((animation) => animation === type) ?? null;
}

/** What a light does to the map's own colours, before it lights them. All zeros leave them as they are. */
export interface Grade {
  /** From -1 to 1. */
  saturation: number;
  contrast: number;
  /** From 0 to 1: how far the light's colour is laid on flat, so that it shows on dark ground too. */
  haze: number;
}

/** By `coloration`, for a colour at full strength. `tint` scales that strength. */
const COLORATIONS: Record<number, Partial<Grade> & { tint?: number }> = {
  0: { haze: 0.4 },
  2: { haze: 0.25 },
  3: { haze: 0.25 },
  4: { contrast: 0.5 },
  5: { contrast: 0.5 },
  6: { contrast: 0.5 },
  7: { saturation: -0.4 },
  8: { saturation: -0.8 },
  9: { haze: 0.4, contrast: -0.3 },
  10: { tint: 0.5 },
};

interface Coloring extends Omit<Grade, "haze"> {
  coloration: number;
  /** The colour's strength: 0 if it has none. */
  alpha: number;
}

/** The strength of a light's colour, and its grade if that changes anything. */
export function coloringOf({ coloration, alpha, ...stated }: Coloring): { alpha: number; grade?: Grade } {
  const { tint = 1, saturation = 0, contrast = 0, haze = 0 } = COLORATIONS[coloration] ?? {};
  const clamp = (value: number): number => Math.min(1, Math.max(-1, value));
  const grade = {
    saturation: clamp(stated.saturation + alpha * saturation),
    contrast: clamp(stated.contrast + alpha * contrast),
    haze: alpha * haze,
  };
  return {
    alpha: alpha * tint,
    grade: Object.values(grade).some((value) => value !== 0) ? grade : undefined,
  };
}
