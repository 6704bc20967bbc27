import { padRect, rectAround, rectContains } from "../../geometry/rect.js";
import type { Point, Rect } from "../../geometry/types.js";
import type { View } from "../../main/layers/context.js";
import type { TvState } from "./tv-settings.js";

/** In cells: the ground shown round the party, and how near the edge a token comes before the view moves. */
const PARTY_MARGIN = 6;
const EDGE_MARGIN = 2.5;

export interface Shot {
  camera: TvState["camera"];
  /** What is on screen. */
  view: View;
  map: Rect;
  cellSize: number;
  /** The centres of the audience's tokens. */
  party: readonly Point[];
  /** Null unless the map is shown to scale. */
  lockedZoom: number | null;
}

export type Framing = Point & { zoom: number };

/** CSS pixels an inch, on a screen that has this size in them. */
export const pixelsPerInch = (width: number, height: number, diagonal: number): number =>
  Math.hypot(width, height) / diagonal;

function zoomToFit({ view: { rect, zoom } }: Shot, { width, height }: Rect): number {
  return zoom * Math.min(rect.width / width, rect.height / height);
}

function frameRect(shot: Shot, rect: Rect): Framing {
  const zoom = shot.lockedZoom ?? zoomToFit(shot, rect);
  return { x: rect.x + rect.width / 2, y: rect.y + rect.height / 2, zoom };
}

/** The nearest centre at which a stretch of this length lies within the map, or has the map in its middle. */
function keepWithin(center: number, length: number, mapStart: number, mapLength: number): number {
  const middle = mapStart + mapLength / 2;
  const play = Math.max(0, (mapLength - length) / 2);
  return Math.min(middle + play, Math.max(middle - play, center));
}

function frameParty(shot: Shot): Framing {
  const { view, map, party, cellSize } = shot;
  if (party.length === 0) return frameRect(shot, map);
  const area = padRect(rectAround(party.flatMap(({ x, y }) => [x, y])), PARTY_MARGIN * cellSize);
  const wanted = frameRect(shot, area);
  const isOnMap = party.every(({ x, y }) => rectContains(map, x, y));
  if (!isOnMap) return wanted;
  const zoom = shot.lockedZoom ?? Math.max(wanted.zoom, zoomToFit(shot, map));
  return {
    x: keepWithin(wanted.x, (view.rect.width * view.zoom) / zoom, map.x, map.width),
    y: keepWithin(wanted.y, (view.rect.height * view.zoom) / zoom, map.y, map.height),
    zoom,
  };
}

/** Where the TV looks when it starts on a scene, or is told to look elsewhere. */
export function frame(shot: Shot): Framing {
  const { camera } = shot;
  if (camera === "party" || camera === "still") return frameParty(shot);
  return frameRect(shot, camera === "map" ? shot.map : camera);
}

/** Where it looks after tokens have moved. Null while they are well inside the picture, which then stays calm. */
export function follow(shot: Shot): Framing | null {
  const inner = padRect(shot.view.rect, -EDGE_MARGIN * shot.cellSize);
  const isCalm = shot.camera !== "party" || shot.party.every(({ x, y }) => rectContains(inner, x, y));
  return isCalm ? null : frameParty(shot);
}
