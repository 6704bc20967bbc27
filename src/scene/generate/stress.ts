import { MAX_WALLS } from "../../geometry/limits.js";
import type { Point, WallInput } from "../../geometry/types.js";
import { completeScene } from "../complete-scene.js";
import { quote } from "../fields.js";
import { contentId, withIds } from "../ids.js";
import { formatCount, MAX_LIGHTS, MAX_TOKENS } from "../limits.js";
import type { PlainData } from "../plain-data.js";
import type { SceneData } from "../types.js";
import { cave } from "./cave.js";
import { dungeon } from "./dungeon.js";
import { forest, pillars, town } from "./outdoors.js";
import { CELL, type Plan } from "./plan.js";
import { Random } from "./random.js";
import { tangle } from "./tangle.js";

const GENERATORS = { dungeon, cave, forest, town, pillars, tangle };
const LIGHT_COLORS = ["#ffb35c", "#ffb35c", "#ff8a4a", "#7fb2ff", "#8dffb0", "#d79bff"];
const MIN_STRESS_WALLS = 20;

export type StressKind = keyof typeof GENERATORS;
export const STRESS_KINDS = Object.keys(GENERATORS) as StressKind[];

export interface StressOptions {
  kind: StressKind;
  /** The same options always give the same scene. Default 1. */
  seed?: number;
  /** The exact number of walls. Default 2,000. */
  walls?: number;
  /** Default 0. */
  lights?: number;
  /** Tokens with vision. Default 0. */
  tokens?: number;
}

function assertWhole(name: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const range = `${formatCount(min)} to ${formatCount(max)}`;
  throw new RangeError(`${name} must be a whole number from ${range}, not ${quote(value)}.`);
}

/** Generators only estimate their walls, so one that overshoots is asked for fewer. */
function drawWithin(kind: StressKind, walls: number, seed: number): Plan {
  for (let wanted = walls; ;) {
    const plan = GENERATORS[kind](wanted, new Random(seed));
    if (plan.walls.length <= walls) return plan;
    wanted = Math.floor((wanted * walls) / plan.walls.length) - 1;
  }
}

/** Makes up the count by halving walls, which changes nothing that is seen. */
function halveUntil(walls: WallInput[], count: number): void {
  for (let i = 0; walls.length < count; i++) {
    const wall = walls[i];
    if (wall.door || wall.threshold) continue;
    const [x0, y0, x1, y1] = wall.c;
    const middle = [(x0 + x1) / 2, (y0 + y1) / 2];
    walls[i] = { ...wall, c: [x0, y0, ...middle] };
    walls.push({ ...wall, c: [...middle, x1, y1] });
  }
}

function lamp({ x, y }: Point, random: Random): PlainData {
  const dim = random.integer(4, 8) * 5;
  return { x, y, config: { dim, bright: dim / 2, color: random.pick(LIGHT_COLORS), alpha: 0.4 } };
}

function wanderer({ x, y }: Point, index: number): PlainData {
  const place = { x: x - CELL / 2, y: y - CELL / 2 };
  return { name: `Wanderer ${index + 1}`, ...place, disposition: 1, sight: { enabled: true, range: 30 } };
}

/** A seeded scene for putting sight under load. */
export function generateScene({
  kind,
  seed = 1,
  walls = 2000,
  lights = 0,
  tokens = 0,
}: StressOptions): SceneData {
  if (!STRESS_KINDS.includes(kind)) {
    throw new RangeError(`kind must be one of ${STRESS_KINDS.join(", ")}, not ${quote(kind)}.`);
  }
  assertWhole("seed", seed, 0, 2 ** 32 - 1);
  assertWhole("walls", walls, MIN_STRESS_WALLS, MAX_WALLS);
  assertWhole("lights", lights, 0, MAX_LIGHTS);
  assertWhole("tokens", tokens, 0, MAX_TOKENS);
  const plan = drawWithin(kind, walls, seed);
  halveUntil(plan.walls, walls);
  const random = new Random(seed + 1);
  return completeScene({
    _id: contentId([kind, seed, walls, lights, tokens].join()),
    name: `${kind[0].toUpperCase()}${kind.slice(1)}, ${formatCount(walls)} walls, seed ${seed}`,
    width: plan.columns * CELL,
    height: plan.rows * CELL,
    padding: 0,
    environment: { darknessLevel: 0.5 },
    walls: withIds("wall", plan.walls),
    lights: withIds(
      "light",
      Array.from({ length: lights }, () => lamp(random.pick(plan.spots), random)),
    ),
    tokens: withIds(
      "token",
      Array.from({ length: tokens }, (_, index) => wanderer(random.pick(plan.spots), index)),
    ),
  });
}
