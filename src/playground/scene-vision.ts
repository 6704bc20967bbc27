import type { Scene } from "../main/documents/index.js";
import { getProperty } from "../scene/plain-data.js";

const MANUAL_FOG_FLAG = "flags.sightgate.manualFog";

/** What the players see of a scene. */
export const VISIONS = {
  sight: "Line of sight",
  revealed: "Only what I reveal",
  all: "The whole map",
} as const;

export type Vision = keyof typeof VISIONS;

export function visionOf({ tokenVision, source }: Scene): Vision {
  return !tokenVision ? "all" : getProperty(source, MANUAL_FOG_FLAG) === true ? "revealed" : "sight";
}

/** As an update of the scene. */
export function visionChanges(vision: Vision): Record<string, boolean> {
  return {
    tokenVision: vision !== "all",
    [MANUAL_FOG_FLAG]: vision === "revealed",
    ...(vision === "revealed" && { "fog.exploration": true }),
  };
}
