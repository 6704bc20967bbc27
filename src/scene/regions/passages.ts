// Regions that take a token elsewhere: stairs to another level, and teleports within the scene.
import { type Area, areaContains, triangulateArea } from "../../geometry/area.js";
import { rectAround } from "../../geometry/rect.js";
import type { Point } from "../../geometry/types.js";
import { type Fields, toText } from "../fields.js";
import { groundElevation, isOnLevel, levelOf } from "../levels.js";
import type { RegionData } from "../types.js";
import {
  areaOf,
  behaviorsOf,
  holdsElevation,
  type Place,
  regionContains,
  type RegionScene,
} from "./regions.js";

export interface Passage {
  name: string;
  /** Whether the user is asked even when there is only one destination. */
  asks: boolean;
  destinations: { name: string; place: Place }[];
}

export interface Traveller {
  from: Place;
  to: Place;
  /** The nearest place where it can stand on the grid. */
  snap(center: Point): Point;
  /** Whether a scene id in a teleport's destination means another scene than this one. */
  isOtherScene(id: string): boolean;
}

const REGION_UUID = /(?:^Scene\.([^.]+)\.Region)?\.([^.]+)$/;

function middleOf(area: Area): Point {
  const { x, y, width, height } = rectAround(area.flat());
  return { x: x + width / 2, y: y + height / 2 };
}

/** For an area whose middle is outside it, as that of a ring is. */
function pointsWithin(area: Area): Point[] {
  const { vertices, indices } = triangulateArea(area);
  const mean = (first: number, axis: number): number =>
    [0, 1, 2].reduce((sum, corner) => sum + vertices[2 * indices[first + corner] + axis], 0) / 3;
  return Array.from({ length: indices.length / 3 }, (_, i) => ({ x: mean(3 * i, 0), y: mean(3 * i, 1) }));
}

function stairs(region: RegionData, scene: RegionScene, { to }: Traveller): Passage {
  const others = scene.levels.filter(({ _id }) => _id !== to.level && isOnLevel(region, _id));
  const destinations = others.map((level) => ({
    name: level.name,
    place: { ...to, level: level._id, elevation: groundElevation(level) },
  }));
  return { name: region.name, asks: false, destinations };
}

function arrival(
  target: RegionData,
  scene: RegionScene,
  wanted: Point[],
  traveller: Traveller,
): Place | null {
  const area = areaOf(target, scene);
  const points = [...wanted, middleOf(area), ...pointsWithin(area)];
  const point = [...points.map(traveller.snap), ...points].find(({ x, y }) => areaContains(area, x, y));
  const { level: oldLevel, elevation: oldElevation } = traveller.to;
  const newLevel = isOnLevel(target, oldLevel) ? undefined : levelOf(scene, target.levels?.[0]);
  const elevation = newLevel ? groundElevation(newLevel) : oldElevation;
  const { bottom, top } = target.elevation;
  if (!point) return null;
  return {
    ...point,
    level: newLevel?._id ?? oldLevel,
    elevation: holdsElevation(target.elevation, elevation) ? elevation : (bottom ?? Math.min(0, top ?? 0)),
  };
}

function teleport(region: RegionData, system: Fields, scene: RegionScene, traveller: Traveller): Passage {
  const uuids = [system.data.destination, ...system.list("destinations")];
  const destinations = uuids.flatMap((uuid) => {
    const [, sceneId, id] = REGION_UUID.exec(toText(uuid) ?? "") ?? [];
    const target = scene.regions?.find(({ _id }) => _id === id);
    if (!target || (sceneId && traveller.isOtherScene(sceneId))) return [];
    const [here, there] = [region, target].map((end) => middleOf(areaOf(end, scene)));
    const relative = { x: there.x + traveller.to.x - here.x, y: there.y + traveller.to.y - here.y };
    const place = arrival(target, scene, system.data.placement === "relative" ? [relative] : [], traveller);
    return place ? { name: target.name, place } : [];
  });
  return { name: region.name, asks: system.boolean("choice", false), destinations };
}

/** The first passage that a move starts outside of and ends in. */
export function passageEntered(scene: RegionScene, traveller: Traveller): Passage | undefined {
  const entered = (type: string): ReturnType<typeof behaviorsOf> =>
    behaviorsOf(scene, type).filter(
      ({ region }) =>
        regionContains(region, scene, traveller.to) && !regionContains(region, scene, traveller.from),
    );
  return [
    ...entered("changeLevel").map(({ region }) => stairs(region, scene, traveller)),
    ...entered("teleportToken").map(({ region, system }) => teleport(region, system, scene, traveller)),
  ].find(({ destinations }) => destinations.length > 0);
}
