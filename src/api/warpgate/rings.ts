import { assertFinite, assertPoint } from "../../geometry/arguments.js";
import type { Cell } from "../../geometry/grid/index.js";
import type { Point } from "../../geometry/types.js";
import { viewedScene } from "./arguments.js";
import type { Host, HostGrid } from "./host.js";
import { Painter, type Color, type Display } from "./painter.js";

/** A cell by the top left corner of its bounds. */
export interface RingCell extends Point {
  ring: number;
}

export interface RingConfig extends Point {
  /** How many bands, or each band's width in cells. */
  rings?: number | number[];
  /** Highlights of one name replace each other. */
  name?: string;
}

export interface RingOptions {
  /** The width of each band, when `rings` is a count. */
  size?: number;
  /** One colour, one for each band in turn, or a function. A falsy colour leaves a cell out. */
  colors?: Color | null | (Color | null)[] | ((cell: RingCell, options: RingOptions) => Color | null | false);
  /** `false` keeps the earlier highlights of this name. */
  clear?: boolean;
  /** In milliseconds. 0 is for ever. */
  lifetime?: number;
}

/** The cells one step from the origin's, then two steps, and so on. */
export function* cellRings(grid: HostGrid, origin: Point, count: number): Generator<Cell[]> {
  let ring = [grid.cellAt(origin)];
  const seen = new Set([`${ring[0].i},${ring[0].j}`]);
  const isNew = ({ i, j }: Cell): boolean => seen.size < seen.add(`${i},${j}`).size;
  for (let step = 0; step < count; step++) {
    ring = ring.flatMap((cell) => grid.neighborsOf(cell)).filter(isNew);
    yield ring;
  }
}

function cornerOf(grid: HostGrid, cell: Cell): Point {
  const corners = grid.cornersOf(cell);
  return { x: Math.min(...corners.map(({ x }) => x)), y: Math.min(...corners.map(({ y }) => y)) };
}

export function* ringCells(host: Host, origin: Point, rings: number): Generator<RingCell> {
  assertPoint(origin, "The origin");
  viewedScene(host);
  const grid = host.canvas.grid();
  yield { x: origin.x, y: origin.y, ring: -1 };
  let ring = 0;
  for (const cells of cellRings(grid, origin, rings)) {
    for (const cell of cells) yield { ...cornerOf(grid, cell), ring };
    ring++;
  }
}

const MAX_RINGS = 200;

export class RingHighlights {
  readonly #layers = new Map<string, Display[]>();

  constructor(private readonly host: Host) {}

  /** Returns the cells that were coloured, each with the number of its band. */
  show(config: RingConfig, options: RingOptions = {}): RingCell[] {
    const { host } = this;
    const { rings = 0, name = "warpgate-ring" } = config ?? {};
    const { size = 1, colors = String(host.users.self().color), clear = true, lifetime = 0 } = options;
    const total = Array.isArray(rings) ? rings.reduce((sum, width) => sum + width, 0) : rings * size;
    assertFinite(total, "The number of rings");
    if (total > MAX_RINGS) throw new RangeError(`At most ${MAX_RINGS} rings can be highlighted.`);
    if (total > 0) assertPoint(config, "The rings' centre");
    viewedScene(host);
    const painter = new Painter(host.canvas);
    const earlier = this.#layers.get(name) ?? [];
    if (clear) earlier.splice(0).forEach((layer) => painter.remove(layer));
    if (total <= 0) return [];

    const bandOf = Array.isArray(rings)
      ? rings.flatMap((width, band) => Array<number>(Math.ceil(width)).fill(band))
      : Array.from({ length: Math.ceil(total) }, (_, step) => Math.floor(step / size));
    const [grid, graphics, palette] = [host.canvas.grid(), painter.graphics(), [colors].flat()];
    const painted = [...cellRings(grid, config, total)].flatMap((cells, step) =>
      cells.flatMap((cell) => {
        const place = { ...cornerOf(grid, cell), ring: bandOf[step] };
        const choice = palette[place.ring % palette.length];
        const color = typeof choice === "function" ? choice(place, options) : choice;
        if (!color) return [];
        painter.paint(
          graphics,
          grid.cornersOf(cell).flatMap(({ x, y }) => [x, y]),
          { fill: { color, alpha: 0.3 } },
        );
        return [place];
      }),
    );
    const layer = painter.layer(graphics);
    this.#layers.set(name, [...earlier.filter(({ destroyed }) => !destroyed), layer]);
    if (lifetime > 0) setTimeout(() => painter.remove(layer), lifetime);
    host.canvas.requestFrame?.();
    return painted;
  }
}
