import type { Scene } from "../main/documents/index.js";
import { hasManualFog } from "../main/sight/sources.js";

/** What the players see of a scene. */
export const VISIONS = {
  sight: "Line of sight",
  revealed: "Only what I reveal",
  all: "The whole map",
} as const;

export type Vision = keyof typeof VISIONS;

export function visionOf(scene: Scene): Vision {
  return !scene.tokenVision ? "all" : hasManualFog(scene) ? "revealed" : "sight";
}

/** As an update of the scene. */
export function visionChanges(vision: Vision): Record<string, boolean> {
  return {
    tokenVision: vision !== "all",
    "flags.sightgate.manualFog": vision === "revealed",
    ...(vision === "revealed" && { "fog.exploration": true }),
  };
}
