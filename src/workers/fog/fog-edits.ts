import { padRect, rectAround, rectIntersection } from "../../geometry/rect.js";
import type { Rect } from "../../geometry/types.js";
import { BlockRaster, OUTSIDE } from "./block-raster.js";
import { decodeFog, encodeFog } from "./fog-codec.js";
import { type FogSet, REVEALED } from "./fog-set.js";
import { ALL_ROWS, FogTiles } from "./fog-tiles.js";

/** Encoded cells, each for one user or, with null, for all. */
export type FogMasks = [userId: string | null, cells: Uint8Array][];

export interface MaskEdit {
  action: "add" | "erase";
  masks: FogMasks;
}

/** A game master's change of the fog: the outlines as they were drawn, or the cells that undo another edit. */
export type FogEdit = { action: "reveal" | "hide"; outlines: number[][] } | MaskEdit;

export function fillOutline(
  fog: FogTiles,
  outline: number[],
  bounds: Rect,
  coverage: "inside" | "touched",
): void {
  const raster = new BlockRaster().draw(
    [new Float64Array(outline)],
    rectIntersection(padRect(rectAround(outline), 1), bounds),
    fog.cellSize,
  );
  raster.signatures.forEach((signature, index) => {
    if (signature === OUTSIDE) return;
    const [column, row] = [
      raster.left + (index % raster.width),
      raster.top + Math.floor(index / raster.width),
    ];
    fog.addBlock(column, row, raster.cellsOf(index, ALL_ROWS, coverage));
  });
}

/** A cell on an outline stays hidden, or becomes so. */
export function toMaskEdit(edit: FogEdit, bounds: Rect, cellSize: number): MaskEdit {
  if ("masks" in edit) return edit;
  const isReveal = edit.action === "reveal";
  const mask = new FogTiles(cellSize);
  for (const outline of edit.outlines) fillOutline(mask, outline, bounds, isReveal ? "inside" : "touched");
  return { action: isReveal ? "add" : "erase", masks: [[isReveal ? REVEALED : null, encodeFog(mask)]] };
}

/** Returns the edit that takes this one back. */
export function applyMaskEdit(fog: FogSet, { action, masks }: MaskEdit): MaskEdit {
  const flippedMasks: FogMasks = [];
  for (const [userId, bytes] of masks) {
    const cells = decodeFog(bytes);
    for (const id of userId === null ? [...fog.users.keys()] : [userId]) {
      const flipped = fog.combine(action, id, cells);
      if (flipped.tileCount > 0) flippedMasks.push([id, encodeFog(flipped)]);
    }
  }
  return { action: action === "add" ? "erase" : "add", masks: flippedMasks };
}
