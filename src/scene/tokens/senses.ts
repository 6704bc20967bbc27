// A token's senses and statuses, read from its data.
import { toBoolean, toNumber } from "../fields.js";
import { asRecord, isRecord, type PlainData } from "../plain-data.js";
import type { TokenData } from "../types.js";
import {
  DETECTION_MODES,
  DETECTION_ORDER,
  type DetectionMode,
  type Senses,
  STATUS_BITS,
} from "./detection.js";
import type { SenseStatus } from "./detection.js";

/** `blindness` is not among them: a blinded token draws no picture at all. */
export const VISION_MODES = [
  "basic",
  "darkvision",
  "monochromatic",
  "lightAmplification",
  "tremorsense",
] as const;
export type VisionMode = (typeof VISION_MODES)[number];

/** The paths of Foundry's icons. Up to v11 a token without an actor has its statuses as these alone. */
export const STATUS_ICONS: Record<SenseStatus, string> = {
  blind: "icons/svg/blind.svg",
  invisible: "icons/svg/invisible.svg",
  burrow: "icons/svg/mole.svg",
  fly: "icons/svg/wing.svg",
  hover: "icons/svg/wingfoot.svg",
};
export const SENSE_STATUSES = Object.keys(STATUS_BITS) as SenseStatus[];

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Whether an effect that is not disabled gives a status. */
export function givesStatus(effect: unknown, status: string): boolean {
  const { statuses, disabled, flags } = asRecord(effect);
  const hasIt = listOf(statuses).includes(status) || asRecord(asRecord(flags).core).statusId === status;
  return hasIt && !toBoolean(disabled);
}

/** A sum of `STATUS_BITS`. `effects` are its actor's; a token without an actor has those of its delta. */
export function statusBits(token: Readonly<TokenData>, effects: unknown = token.delta.effects): number {
  const [active, icons] = [listOf(effects), listOf(token.effects)];
  if (active.length === 0 && icons.length === 0 && !token.overlayEffect) return 0;
  const has = (status: SenseStatus): boolean =>
    active.some((effect) => givesStatus(effect, status)) ||
    [...icons, token.overlayEffect].includes(STATUS_ICONS[status]);
  return SENSE_STATUSES.reduce((bits, status) => (has(status) ? bits | STATUS_BITS[status] : bits), 0);
}

/** `detectionModes` as v13 lists them, from that shape or from v14's. */
export function listedModes({ detectionModes }: Readonly<TokenData>): PlainData[] {
  if (!isRecord(detectionModes)) return listOf(detectionModes).map(asRecord);
  return Object.entries(detectionModes).map(([id, mode]) => ({ ...asRecord(mode), id }));
}

/** In scene units: Infinity if unlimited, and 0 for a sense that the token lacks. */
export function senseRange(
  token: Readonly<TokenData>,
  mode: DetectionMode,
  modes = listedModes(token),
): number {
  const listed = modes.find(({ id }) => id === mode);
  if (!listed) {
    if (mode === "basicSight") return token.sight.range ?? Infinity;
    return mode === "lightPerception" ? Infinity : 0;
  }
  if (toBoolean(listed.enabled) === false) return 0;
  return listed.range == null ? Infinity : Math.max(0, toNumber(listed.range) ?? 0);
}

export const isBlinded = (statuses: number): boolean =>
  (statuses & (STATUS_BITS.blind | STATUS_BITS.burrow)) !== 0;

/** The senses that it can use with these statuses. `toRadius` turns a range into pixels from its centre. */
export function sensesOf(
  token: Readonly<TokenData>,
  statuses: number,
  toRadius: (range: number) => number,
): Senses {
  const senses: Senses = {};
  const modes = listedModes(token);
  for (const mode of DETECTION_ORDER) {
    const range = DETECTION_MODES[mode].isSight && isBlinded(statuses) ? 0 : senseRange(token, mode, modes);
    if (range > 0) senses[mode] = toRadius(range);
  }
  return senses;
}

/** A mode that a game system has added looks like `basic`. */
export function visionModeOf({ sight }: Readonly<TokenData>): VisionMode {
  return VISION_MODES.find((mode) => mode === asRecord(sight).visionMode) ?? "basic";
}
