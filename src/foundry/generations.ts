// What differs between v13 and v14. The published types describe v13, so v14's additions are declared here.
import type { Rect } from "../geometry/types.js";

export type Edge = foundry.canvas.geometry.edges.Edge;
export type Edges = foundry.canvas.geometry.edges.CanvasEdges;
export type Ray = foundry.canvas.geometry.Ray;
export type SweepPolygon = foundry.canvas.geometry.ClockwiseSweepPolygon;
export type SweepClass = typeof foundry.canvas.geometry.ClockwiseSweepPolygon;

export interface Level {
  id: string;
  name: string;
  elevation: { bottom: number; top: number };
  parent: unknown;
  edges: Edges;
}

export const KNOWN_GENERATIONS = [13, 14];

export function hasLevels(): boolean {
  return game.release.generation >= 14;
}

export function viewedLevel(): Level | undefined {
  return (canvas as { level?: Level | null }).level ?? undefined;
}

export function levelById(id: string): Level | undefined {
  return (canvas.scene as { levels?: Map<string, Level> } | null)?.levels?.get(id);
}

/** None in v13. */
export function levelsOf(scene: Scene): Level[] {
  return [...((scene as { levels?: Iterable<Level> }).levels ?? [])];
}

export function levelOf(polygon: SweepPolygon): Level | undefined {
  return (polygon.config as { level?: Level }).level;
}

type EdgeTypes = foundry.canvas.geometry.ClockwiseSweepPolygon.EdgeTypesConfiguration;

/** What core passes to `_testEdgeInclusion`. Nothing in the first builds of v14, which keep it private. */
export function edgeTypesOf(polygon: SweepPolygon): EdgeTypes | undefined {
  return hasLevels()
    ? (polygon as unknown as { _edgeTypes?: EdgeTypes })._edgeTypes
    : polygon.config.edgeTypes;
}

/** The edges of a level, or of the canvas in v13. None for a scene that is not being viewed. */
export function edgesOf(level: Level | undefined): Edges | undefined {
  if (!canvas.scene) return undefined;
  if (!hasLevels()) return canvas.edges;
  return level?.parent === canvas.scene ? level.edges : undefined;
}

/** PixiJS's own Graphics. Foundry puts a smoothing class of another lineage under that name. */
export function plainGraphics(): typeof PIXI.LegacyGraphics {
  return PIXI.LegacyGraphics ?? PIXI.Graphics;
}

export function framesOf(scene: Scene): { bounds: Rect; sceneRect: Rect } {
  const plain = ({ x, y, width, height }: Rect): Rect => ({ x, y, width, height });
  return { bounds: plain(scene.dimensions.rect), sceneRect: plain(scene.dimensions.sceneRect) };
}
