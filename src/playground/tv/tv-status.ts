import { visionOf } from "../scene-vision.js";
import type { TvSettings } from "./tv-settings.js";

/** What the TV is showing, in a few words. */
export function describeTv({ state, scene, level, audience, isAnyOpen, isTvOpen }: TvSettings): string {
  if (state.isBlank) return "Blank";
  if (state.isFrozen) return "Frozen";
  if (!scene) return "No scene";
  // A player's own window keeps to their view.
  const eyes = (isTvOpen || !isAnyOpen) && audience?.name;
  return [scene.name, scene.levels.length > 1 && level?.name, eyes].filter(Boolean).join(" · ");
}

/** Why the players may see less or more than the game master expects. Empty if there is no reason. */
export function warningOf({ scene, level, audience }: TvSettings): string {
  if (!scene || !audience) return "";
  const vision = visionOf(scene);
  if (vision === "all") return "This scene has no fog: the players see all of it.";
  if (vision === "revealed") return "The players see only what you reveal with the Fog tool.";
  const hasEyes = scene.tokens.some(
    (token) =>
      token.sight.enabled &&
      !token.hidden &&
      (!level || !token.level || token.level === level._id) &&
      token.testUserPermission(audience, "OBSERVER"),
  );
  return hasEyes ? "" : `${audience.name} has no token with vision there. Place one from the Actors panel.`;
}
