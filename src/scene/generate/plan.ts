import { type Point, WALL_DOOR_TYPES, WALL_SENSE_TYPES, type WallInput } from "../../geometry/types.js";

/** Pixels a cell, in every generated scene. */
export const CELL = 100;

export type WallKind = Omit<WallInput, "c">;

const { LIMITED, PROXIMITY } = WALL_SENSE_TYPES;
export const DOOR: WallKind = { door: WALL_DOOR_TYPES.DOOR };
export const TERRAIN: WallKind = { sight: LIMITED, light: LIMITED, sound: LIMITED };
export const WINDOW: WallKind = {
  sight: PROXIMITY,
  light: PROXIMITY,
  threshold: { sight: 15, light: 15, attenuation: true },
};

/** Flat `[x0, y0, x1, …]` corners of a regular polygon, or of a ragged one if `radius` varies. */
export function ring(x: number, y: number, sides: number, radius: (corner: number) => number): number[] {
  return Array.from({ length: sides }, (_, corner) => {
    const angle = ((corner + 0.5) * 2 * Math.PI) / sides;
    const reach = radius(corner);
    return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
  }).flat();
}

export function box(left: number, top: number, right: number, bottom: number): number[] {
  return [left, top, right, top, right, bottom, left, bottom];
}

/** A map in the making. Everything is given in cells, and walls come out in whole pixels. */
export class Plan {
  readonly walls: WallInput[] = [];
  /** Cells' centres where a token or light can stand. */
  readonly spots: Point[] = [];

  constructor(
    readonly columns: number,
    readonly rows: number,
  ) {}

  /** A chain of walls through flat `[x0, y0, x1, …]` points. */
  chain(points: readonly number[], kind: WallKind = {}): void {
    for (let i = 0; i + 3 < points.length; i += 2) {
      this.walls.push({ ...kind, c: points.slice(i, i + 4).map((cells) => Math.round(cells * CELL)) });
    }
  }

  loop(points: readonly number[], kind?: WallKind): void {
    this.chain([...points, points[0], points[1]], kind);
  }

  spot(column: number, row: number): void {
    this.spots.push({ x: (column + 0.5) * CELL, y: (row + 0.5) * CELL });
  }
}

export interface Lot {
  column: number;
  row: number;
  /** Its top-left corner, in cells. */
  x: number;
  y: number;
}

/** A plan of `count` square lots, laid out in rows to a shape that is about square. */
export function planLots(count: number, size: number): { plan: Plan; lots: Lot[]; across: number } {
  const total = Math.max(1, Math.floor(count));
  const across = Math.ceil(Math.sqrt(total));
  const lots = Array.from({ length: total }, (_, index) => {
    const [column, row] = [index % across, Math.floor(index / across)];
    return { column, row, x: column * size, y: row * size };
  });
  return { plan: new Plan(across * size, Math.ceil(total / across) * size), lots, across };
}
