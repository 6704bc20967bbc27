import { padRect, rectCorners, rectUnion } from "../geometry/rect.js";
import { turn } from "../geometry/segment.js";
import { Sight } from "../geometry/sight.js";
import type { Cover, Elevated, Point, Rect, Sense, WallInput, WallQuery } from "../geometry/types.js";
import { wallHeight } from "../geometry/walls/wall-fields.js";
import { type Edge, edgesOf, framesOf, levelById } from "./generations.js";
import { sightLevelsOf, usesWallHeights } from "./scene-data.js";
import { isWall, wallOf } from "./sight/edge-walls.js";

/** A token, or its document. */
export type TokenLike = foundry.canvas.placeables.Token | TokenDocument;

export interface CoverOptions {
  /** What a wall must block to count. Default `"sight"`; `"move"` makes windows give cover. */
  type?: Sense;
}

interface Space extends Rect, Elevated {
  center: Point;
}

export function cover(attacker: TokenLike, target: TokenLike, options?: CoverOptions): Cover {
  const [from, to] = [spaceOf(attacker, "attacker"), spaceOf(target, "target")];
  return sightBetween(from, to).cover(from, to, queryOf(from, options));
}

/** The share of the target's space that is seen from the attacker's centre, from 0 to 1. */
export function exposure(attacker: TokenLike, target: TokenLike, options?: CoverOptions): number {
  const [from, to] = [spaceOf(attacker, "attacker"), spaceOf(target, "target")];
  const eye = { ...from.center, elevation: from.elevation, level: from.level };
  return sightBetween(from, to).exposure(eye, to, queryOf(from, options));
}

function queryOf({ level, width, height }: Space, options?: CoverOptions): WallQuery {
  return {
    type: options?.type ?? "sight",
    level,
    externalRadius: Math.min(width, height) / 2,
    attenuationMultiplier: CONFIG.Wall.thresholdAttenuationMultiplier,
  };
}

/** Its elevation is that of the eyes. */
function spaceOf(token: TokenLike, role: string): Space {
  const document = ((token as { document?: unknown } | null)?.document ?? token) as TokenDocument | null;
  if (document?.documentName !== "Token") throw new TypeError(`The ${role} must be a token or its document.`);
  const scene = canvas.scene;
  if (!scene || document.parent !== scene) throw new RangeError(`The ${role} is not on the viewed scene.`);
  const { level, depth = 0 } = document as { level?: string; depth?: number };
  // The Wall Height module gives tokens this.
  const { losHeight } = (document.object ?? {}) as { losHeight?: number };
  const elevation = losHeight ?? document.elevation + (depth * scene.grid.distance) / 2;
  const { x, y } = document.getCenterPoint();
  return { x: document.x, y: document.y, ...document.getSize(), center: { x, y }, elevation, level };
}

/** Only the walls near the way from one space to the other, which are few enough to index at each call. */
function sightBetween(from: Space, to: Space): Sight {
  const scene = canvas.scene as Scene;
  const { x, y, width, height } = padRect(rectUnion(from, to), 1);
  const hasHeights = usesWallHeights(scene);
  const walls = [...new Set([from.level, to.level])].flatMap((level) => {
    const found = edgesOf(level ? levelById(level) : undefined)?.getEdges(
      new PIXI.Rectangle(x, y, width, height),
    );
    if (!found) throw new RangeError(`The scene has no level "${level}".`);
    return [...found]
      .filter((edge) => isWall(edge) && !passesBy(edge, from, to))
      .map((edge, i): WallInput => {
        const heightRange = hasHeights ? wallHeight(documentOf(edge)) : undefined;
        return { ...wallOf(`${level}.${i}`, edge), levels: level ? [level] : undefined, heightRange };
      });
  });
  // An edge's thresholds are pixels already.
  const grid = { size: scene.grid.size, distance: scene.grid.size };
  return new Sight({ ...framesOf(scene), ...sightLevelsOf(scene), grid, walls });
}

/** Whether an edge lies wholly to one side of every line between the spaces. */
function passesBy({ a, b }: Edge, from: Space, to: Space): boolean {
  const offset = (x: number, y: number): number => turn(from.x, from.y, to.x, to.y, x, y);
  const corners = [...rectCorners(from), ...rectCorners(to)];
  const offsets = Array.from({ length: 8 }, (_, i) => offset(corners[2 * i], corners[2 * i + 1]));
  const ends = [offset(a.x, a.y), offset(b.x, b.y)];
  return Math.max(...ends) < Math.min(...offsets) || Math.min(...ends) > Math.max(...offsets);
}

/** An edge's `object` is the placeable in v13, and the document in v14. */
function documentOf({ object }: Edge): { flags?: unknown } {
  return object?.document ?? (object as { flags?: unknown } | undefined) ?? {};
}
