// Tokens on their way to be judged, and what comes back. Both are packed, since every round carries them.
import { DETECTION_ORDER, type DetectionMode, type Target } from "../scene/tokens/detection.js";

export interface TokenTarget extends Target {
  /** In scene units: of its feet, where it is lit or not, and of its eyes, where lines of sight end. */
  feet: number;
  elevation: number;
  level: string | null;
}

/** For each target: base, feet, elevation, statuses, the index of its level, its number of points, and those. */
export interface PackedTargets {
  values: Float64Array;
  levels: (string | null)[];
}

export function packTargets(targets: readonly TokenTarget[]): PackedTargets {
  const levels: (string | null)[] = [];
  const values: number[] = [];
  for (const { base, feet, elevation, statuses, level, points } of targets) {
    if (!levels.includes(level)) levels.push(level);
    values.push(base, feet, elevation, statuses, levels.indexOf(level), points.length);
    for (const { x, y } of points) values.push(x, y);
  }
  return { values: new Float64Array(values), levels };
}

export function unpackTargets({ values, levels }: PackedTargets): TokenTarget[] {
  const targets: TokenTarget[] = [];
  let at = 0;
  const next = (): number => values[at++];
  while (at < values.length) {
    const target = { base: next(), feet: next(), elevation: next(), statuses: next(), level: levels[next()] };
    targets.push({ ...target, points: Array.from({ length: next() }, () => ({ x: next(), y: next() })) });
  }
  return targets;
}

export interface Detection {
  mode: DetectionMode;
  /** Whether the picture shows the ground under any of its points. */
  isInPicture: boolean;
}

/** One byte; 0 stands for a token that is not found. */
export function packDetection(detection: Detection | null): number {
  return detection ? 2 * (DETECTION_ORDER.indexOf(detection.mode) + 1) + Number(detection.isInPicture) : 0;
}

export function unpackDetection(byte: number): Detection | null {
  return byte === 0 ? null : { mode: DETECTION_ORDER[(byte >> 1) - 1], isInPicture: byte % 2 === 1 };
}
