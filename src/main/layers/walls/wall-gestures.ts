import type { Point } from "../../../geometry/types.js";
import { Gestures } from "../placeables/gestures.js";
import { type Drag, hasControlKey } from "../stage/input.js";
import { dataOfKind, WALL_KINDS } from "./kinds.js";
import { endsOf } from "./wall-queries.js";
import type { Wall } from "./wall.js";
import { GRAB_PIXELS, type WallsLayer } from "./walls-layer.js";

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
const pointsOf = (wall: Wall): Point[] => endsOf(wall).map(([x, y]) => ({ x, y }));
const endsAt = (wall: Wall, point: Point): boolean =>
  pointsOf(wall).some((end) => distance(end, point) === 0);

export class WallGestures extends Gestures<Wall, WallsLayer> {
  override move(point: Point, event: PointerEvent): void {
    super.move(point, event);
    if (this.layer.tool === "draw") this.#showDraft(this.layer.chain, this.#snap(point, event));
  }

  override click(point: Point, event: PointerEvent): void {
    const { layer } = this;
    const wall = layer.pick(point);
    if (layer.tool === "draw") this.#extendChain(this.#snap(point, event));
    else if (wall && event.altKey)
      layer.select([...(event.shiftKey ? layer.selection : []), ...this.#joinedTo(wall)]);
    else super.click(point, event);
  }

  override rightClick(point: Point): void {
    if (this.layer.chain) this.layer.resetGestures();
    else super.rightClick(point);
  }

  override drag(start: Point, event: PointerEvent): Drag | null {
    if (this.layer.tool === "draw") return this.#dragNewWall(this.layer.chain ?? this.#snap(start, event));
    const end = this.#endNear(start);
    return end ? this.#dragEnd(end) : super.drag(start, event);
  }

  override key(event: KeyboardEvent): boolean {
    const endsChain = event.key === "Escape" || (event.key === "z" && hasControlKey(event));
    const wasChaining = this.layer.chain !== null;
    if (endsChain) this.layer.resetGestures();
    return (wasChaining && event.key === "Escape") || super.key(event);
  }

  protected dragControlled(grabbed: Wall, start: Point): Drag {
    return this.dragShift(grabbed, start, (shift) => this.layer.display.shiftHighlight(shift));
  }

  /** A second click on the same place ends the chain, so a double click does. */
  #extendChain(point: Point): void {
    const { chain } = this.layer;
    if (chain && distance(chain, point) === 0) return this.layer.resetGestures();
    if (chain) this.#create(chain, point);
    this.layer.chain = point;
    this.#showDraft(null, point);
  }

  #dragNewWall(from: Point): Drag {
    let next: Point | null = null;
    const wasChaining = this.layer.chain !== null;
    return {
      move: (point, event) => this.#showDraft(from, this.#snap(point, event)),
      drop: (point, event) => {
        const to = this.#snap(point, event);
        if (distance(from, to) > 0) this.#create(from, to);
        if (wasChaining || hasControlKey(event)) next = to;
      },
      end: () => {
        this.layer.resetGestures();
        this.layer.chain = next;
      },
    };
  }

  /** Moves a whole joint, which keeps it shut; but if some of its walls are controlled, only those. */
  #dragEnd(end: Point): Drag {
    const joined = this.layer.near(end).filter((wall) => endsAt(wall, end));
    const walls = joined.some(({ controlled }) => controlled)
      ? joined.filter(({ controlled }) => controlled)
      : joined;
    const endsWith = (wall: Wall, to: Point): Point[] =>
      pointsOf(wall).map((point) => (distance(point, end) === 0 ? to : point));
    return {
      move: (point, event) => {
        const to = this.#snap(point, event, end);
        const preview = this.blankPreview();
        for (const [a, b] of walls.map((wall) => endsWith(wall, to)))
          preview.moveTo(a.x, a.y).lineTo(b.x, b.y);
        preview.stroke(this.pen(3));
      },
      drop: (point, event) => {
        const to = this.#snap(point, event, end);
        const moved = walls.map((wall) => ({ _id: wall.id, ends: endsWith(wall, to) }));
        if (moved.some(({ ends: [a, b] }) => distance(a, b) === 0)) return;
        this.run(
          this.layer.edit({
            update: moved.map(({ _id, ends }) => ({ _id, c: ends.flatMap(({ x, y }) => [x, y]) })),
          }),
        );
      },
      end: () => this.layer.resetGestures(),
    };
  }

  #create(from: Point, to: Point): void {
    const kind = dataOfKind(this.layer.kind, this.stage.current.scene.grid.distance);
    this.run(
      this.layer.edit({
        create: [{ ...kind, ...this.layer.onViewedLevel(), c: [from.x, from.y, to.x, to.y] }],
      }),
    );
  }

  #showDraft(from: Point | null, to: Point): void {
    const { color } = WALL_KINDS[this.layer.kind];
    const preview = this.blankPreview();
    if (from) preview.moveTo(from.x, from.y).lineTo(to.x, to.y).stroke(this.pen(3, color));
    preview
      .circle(to.x, to.y, 5 / this.stage.camera.zoom)
      .fill(color)
      .stroke(this.pen(1.5, "#000"));
  }

  #endNear(point: Point, except?: Point): Point | undefined {
    return this.layer
      .near(point)
      .flatMap(pointsOf)
      .filter(
        (end) =>
          distance(end, point) <= GRAB_PIXELS / this.stage.camera.zoom &&
          !(except && distance(end, except) === 0),
      )
      .sort((a, b) => distance(a, point) - distance(b, point))[0];
  }

  /** Another wall's end attracts first, so that no gap is left; then a cell's corner; then the fine grid. */
  #snap(point: Point, event: PointerEvent, except?: Point): Point {
    const end = event.shiftKey ? undefined : this.#endNear(point, except);
    if (end) return end;
    const { grid } = this.stage.current;
    const isAtCorner = distance(grid.snap(point, 1), point) <= GRAB_PIXELS / this.stage.camera.zoom;
    const { x, y } = grid.snap(point, event.shiftKey ? 0 : isAtCorner ? 1 : this.layer.gridPrecision);
    return { x: Math.round(x), y: Math.round(y) };
  }

  #joinedTo(first: Wall): Set<Wall> {
    const found = new Set([first]);
    for (const wall of found) {
      for (const end of pointsOf(wall)) {
        for (const other of this.layer.near(end)) if (endsAt(other, end)) found.add(other);
      }
    }
    return found;
  }
}
