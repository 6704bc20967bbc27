import { assertRect } from "../../../geometry/arguments.js";
import type { Point, Rect } from "../../../geometry/types.js";
import { documentOf, viewedScene } from "../arguments.js";
import type { Host } from "../host.js";
import { boundsOf, isOnLevel, middleOf } from "../placement.js";
import { cellRings } from "../rings.js";

export interface FitOptions {
  avoidWalls?: boolean;
  /** How many rings of cells are searched. */
  searchRange?: number;
  /** Pings the place that is found. */
  visualize?: boolean;
  /** Default: the viewed level. */
  level?: string | null;
  /** Layers whose placeables are in the way. Default: the tokens. */
  collisionLayers?: { placeables: Iterable<object> }[];
}

/** Positions are whole pixels and hexes are not, so neighbours may seem to overlap by this much. */
const SLACK = 2;

/** Finds room for a rectangle near where it is, on the viewed scene. */
export class PlaceableFit {
  readonly #host: Host;
  readonly bounds: Rect;
  readonly options: FitOptions & Required<Pick<FitOptions, "avoidWalls" | "searchRange">>;

  /** @internal */
  constructor(host: Host, bounds: Rect, options: FitOptions = {}) {
    assertRect(bounds, "The bounds");
    this.#host = host;
    this.bounds = { x: bounds.x, y: bounds.y, width: bounds.width, height: bounds.height };
    this.options = { avoidWalls: true, searchRange: 6, ...options };
  }

  /** The nearest free place, as its top left corner or its centre. */
  find({ center = false } = {}): Point | undefined {
    const obstacles = this.#obstacles();
    for (const candidate of this.#candidates()) {
      if (!this.#isFree(candidate, obstacles) || this.#isWalledOff(candidate)) continue;
      const { canvas, users } = this.#host;
      if (this.options.visualize) canvas.ping(middleOf(candidate), { color: String(users.self().color) });
      return center ? middleOf(candidate) : { x: candidate.x, y: candidate.y };
    }
    return undefined;
  }

  /** Whether the rectangle, moved to this corner or centre, overlaps nothing. */
  spaceClear({ x, y }: Point, isCenter = false): boolean {
    const { width, height } = this.bounds;
    const corner = isCenter ? { x: x - width / 2, y: y - height / 2 } : { x, y };
    return this.#isFree({ ...corner, width, height }, this.#obstacles());
  }

  /** Moved by whole cells, so that what was snapped to the grid stays snapped. */
  *#candidates(): Generator<Rect> {
    const { bounds } = this;
    const grid = this.#host.canvas.grid();
    const start = grid.centerOf(grid.cellAt(middleOf(bounds)));
    yield bounds;
    for (const cells of cellRings(grid, start, this.options.searchRange)) {
      const shifts = cells.map((cell) => grid.centerOf(cell)).map(({ x, y }) => [x - start.x, y - start.y]);
      for (const [dx, dy] of shifts.sort((a, b) => Math.hypot(...a) - Math.hypot(...b))) {
        yield { ...bounds, x: bounds.x + dx, y: bounds.y + dy };
      }
    }
  }

  #obstacles(): Rect[] {
    const level = this.options.level ?? this.#host.canvas.level();
    const layers = this.options.collisionLayers?.map(({ placeables }) => placeables) ?? [
      viewedScene(this.#host).tokens,
    ];
    return layers
      .flatMap((layer) => [...layer].flatMap((placeable) => documentOf(placeable) ?? []))
      .filter((document) => isOnLevel(document, level))
      .map(boundsOf);
  }

  #isFree(place: Rect, obstacles: Rect[]): boolean {
    const { isHexagonal } = this.#host.canvas.grid();
    const center = middleOf(place);
    return obstacles.every((obstacle) => {
      const { x, y } = middleOf(obstacle);
      const [dx, dy] = [Math.abs(x - center.x) + SLACK, Math.abs(y - center.y) + SLACK];
      if (dx >= (place.width + obstacle.width) / 2 || dy >= (place.height + obstacle.height) / 2) return true;
      // The boxes of neighbouring hexes overlap, but the circles within them do not.
      return isHexagonal && Math.hypot(dx, dy) >= innerRadius(place) + innerRadius(obstacle);
    });
  }

  /** Behind a wall, or with a wall running through it. The place that was asked for is never either. */
  #isWalledOff(place: Rect): boolean {
    if (!this.options.avoidWalls || place === this.bounds) return false;
    const { canvas } = this.#host;
    const { level } = this.options;
    const center = middleOf(place);
    const inset = canvas.grid().size / 4;
    const [dx, dy] = [place.width, place.height].map((side) => Math.max(0, side / 2 - inset));
    const corners = [-dx, dx].flatMap((x) => [-dy, dy].map((y) => ({ x: center.x + x, y: center.y + y })));
    return (
      canvas.blocksMovement(middleOf(this.bounds), center, level) ||
      corners.some((corner) => canvas.blocksMovement(center, corner, level))
    );
  }
}

function innerRadius({ width, height }: Rect): number {
  return Math.min(width, height) / 2;
}
