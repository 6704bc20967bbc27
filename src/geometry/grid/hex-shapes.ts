// Token shapes on rows of pointy hexes. Lengths are in cells.
import type { Point } from "../types.js";
import { type Footprint, MAX_CELLS_A_SIDE, TOKEN_SHAPES } from "./grid.js";

export const ROW_SPACING = Math.sqrt(3) / 2;
/** From a hexagon's centre to its corners. */
export const CORNER_RADIUS = 1 / Math.sqrt(3);

/** How many hexes fewer than the widest row a row has. Every row is centred. */
function shortfall(row: number, rows: number, shape: number): number {
  switch (shape) {
    case TOKEN_SHAPES.ELLIPSE_2:
      return Math.abs(row - Math.ceil((rows - 1) / 2));
    case TOKEN_SHAPES.TRAPEZOID_1:
      return row;
    case TOKEN_SHAPES.TRAPEZOID_2:
      return rows - 1 - row;
    case TOKEN_SHAPES.RECTANGLE_1:
      return row % 2;
    case TOKEN_SHAPES.RECTANGLE_2:
      return rows > 1 ? 1 - (row % 2) : 0;
    default:
      return Math.abs(row - Math.floor((rows - 1) / 2));
  }
}

/** Down the right side and along the bottom. The other half is the same for the rows in reverse, turned round. */
function halfOutline(lengths: number[]): Point[] {
  const rowY = (row: number): number => (row - (lengths.length - 1) / 2) * ROW_SPACING;
  const side = lengths.flatMap((length, row) =>
    [-1, 1].map((end) => ({ x: length / 2, y: rowY(row) + (end * CORNER_RADIUS) / 2 })),
  );
  const last = lengths.length - 1;
  const bottom = Array.from({ length: 2 * lengths[last] - 1 }, (_, index) => ({
    x: (lengths[last] - 1 - index) / 2,
    y: rowY(last) + CORNER_RADIUS / (index % 2 === 0 ? 1 : 2),
  }));
  return [...side, ...bottom];
}

/** Null if whole hexes cannot make that shape in that size. */
export function hexShape(
  width: number,
  rows: number,
  shape: number,
): Pick<Footprint, "center" | "cells" | "outline"> | null {
  if (![width, rows].every((count) => Number.isInteger(count) && count >= 1 && count <= MAX_CELLS_A_SIDE))
    return null;
  const lengths = Array.from({ length: rows }, (_, row) => width - shortfall(row, rows, shape));
  if (lengths.some((length) => length < 1)) return null;

  const middleRow = (rows - 1) / 2;
  const count = lengths.reduce((sum, length) => sum + length);
  const isRectangle = shape === TOKEN_SHAPES.RECTANGLE_1 || shape === TOKEN_SHAPES.RECTANGLE_2;
  const centerRow = isRectangle
    ? middleRow
    : lengths.reduce((sum, length, row) => sum + length * row, 0) / count;
  const turned = halfOutline(lengths.toReversed()).map(({ x, y }) => ({ x: -x, y: -y }));
  return {
    center: { x: width / 2, y: centerRow * ROW_SPACING + CORNER_RADIUS },
    cells: lengths.flatMap((length, row) =>
      Array.from({ length }, (_, index) => ({
        x: index - (length - 1) / 2,
        y: (row - centerRow) * ROW_SPACING,
      })),
    ),
    outline: [...halfOutline(lengths), ...turned].map(({ x, y }) => ({
      x,
      y: y + (middleRow - centerRow) * ROW_SPACING,
    })),
  };
}
