import { type Sense, WALL_SENSE_TYPES, type Wall, type WallInput } from "../../geometry/types.js";
import type { Edge } from "../generations.js";

const SENSES: Record<string, Sense | undefined> = {
  sight: "sight",
  light: "light",
  darkness: "light",
  sound: "sound",
  move: "move",
};

/** The kernel's sense for a type of polygon. None for a type that ignores walls, or is a package's own. */
export function senseOf(type: string): Sense | undefined {
  return SENSES[type];
}

export function isWall(edge: Edge | undefined): edge is Edge & { type: "wall" } {
  return edge?.type === "wall";
}

export function endsOf({ a, b }: Edge): number[] {
  return [a.x, a.y, b.x, b.y];
}

export function hasEnds({ c }: Wall, { a, b }: Edge): boolean {
  return c[0] === a.x && c[1] === a.y && c[2] === b.x && c[3] === b.y;
}

export function isWindow(edge: Edge, sense: Sense): boolean {
  return edge[sense] >= WALL_SENSE_TYPES.PROXIMITY;
}

/** The edge with all its rules, for queries that have no Foundry to ask. Thresholds are pixels already. */
export function wallOf(key: string, edge: Edge): WallInput {
  const { sight, light, sound, move, direction: dir } = edge;
  return { _id: key, c: endsOf(edge), sight, light, sound, move, dir, threshold: thresholdOf(edge) };
}

/**
 * The edge as core's sweep treats it once `_testEdgeInclusion` has let it in. Direction, doors and senses are
 * left out, so that the kernel cannot overrule what that method, or a module that wraps it, decides.
 */
export function obstacleOf(key: string, edge: Edge): WallInput {
  return {
    _id: key,
    c: endsOf(edge),
    sight: obstruction(edge, "sight"),
    light: obstruction(edge, "light"),
    sound: obstruction(edge, "sound"),
    move: obstruction(edge, "move"),
    threshold: thresholdOf(edge),
  };
}

export function obstruction(edge: Edge, sense: Sense): number {
  if (edge.isLimited(sense)) return WALL_SENSE_TYPES.LIMITED;
  return isWindow(edge, sense) && edge.threshold?.attenuation ? edge[sense] : WALL_SENSE_TYPES.NORMAL;
}

function thresholdOf({ threshold }: Edge): Wall["threshold"] {
  const { light, sight, sound, attenuation } = threshold ?? {};
  return { light: light ?? null, sight: sight ?? null, sound: sound ?? null, attenuation: !!attenuation };
}
