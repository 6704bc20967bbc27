// Whether and how the user is shown a token. It is drawn whole or not at all.
import { areaContains } from "../../../geometry/area.js";
import type { Point } from "../../../geometry/types.js";
import { type Storey, storeysOf } from "../../../scene/storeys.js";
import { canFind, DETECTION_MODES, type DetectionMode } from "../../../scene/tokens/detection.js";
import { isBlinded } from "../../../scene/tokens/senses.js";
import type { Viewed } from "../context.js";
import { NOTHING_SEEN } from "../stage/stage.js";
import type { Token } from "./token.js";

export interface Appearance {
  /** Another's token is drawn where the workers last judged it, so it is never a step ahead, out of sight. */
  center: Point;
  /** Null for one that shows without being looked for. */
  mode: DetectionMode | null;
  /** Its art is lifted over the fog or the roof that would cover it. */
  isLifted: boolean;
}

const storeys = new WeakMap<Viewed, Storey[]>();

/** Whether it stands on a lower level, under a floor of one that is on show. */
function isUnderFloor({ document, center, stage }: Token): boolean {
  const viewed = stage.current;
  if (stage.isOnLevel(document.source)) return false;
  if (!storeys.has(viewed))
    storeys.set(viewed, storeysOf(viewed.scene.source, viewed.level, viewed.surfaces));
  const area = storeys.get(viewed)?.find(({ level }) => level === document.level)?.area;
  return area ? !areaContains(area, center.x, center.y) : false;
}

/** Whether a player is shown it wherever it stands on the viewed level. */
function isPlayers(token: Token): boolean {
  return (token.hasSight ? token.observer : token.owner) && token.stage.isOnLevel(token.document.source);
}

/** Null if nothing of it shows. */
export function appearanceOf(token: Token): Appearance | null {
  const { stage, document } = token;
  const { isGM, seen, viewed } = stage;
  if (!viewed || (document.hidden && !isGM)) return null;
  const sighting = seen.tokens === "all" ? undefined : seen.tokens.get(token.id);
  if (isGM ? token.controlled : isPlayers(token)) {
    // While there is no picture, nothing shows.
    if (seen === NOTHING_SEEN) return { center: token.center, mode: null, isLifted: false };
    const isInPicture =
      seen.tokens === "all" ||
      sighting?.isInPicture ||
      (seen.viewers.has(token.id) && !isBlinded(token.statuses));
    return { center: token.center, mode: null, isLifted: !isInPicture || stage.isUnderRoof(token) };
  }
  if (seen.tokens === "all") {
    const isConcealed = !isGM && !canFind("basicSight", token.statuses);
    if (isConcealed || stage.isUnderRoof(token) || isUnderFloor(token)) return null;
    return { center: token.center, mode: null, isLifted: false };
  }
  if (!sighting) return null;
  const { center, mode, isInPicture } = sighting;
  const { isSight, mark } = DETECTION_MODES[mode];
  if (isSight && stage.isUnderRoof({ center, document })) return null;
  return { center, mode, isLifted: !isInPicture || mark !== null };
}
