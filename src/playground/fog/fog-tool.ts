import { debounceTime, Subject } from "rxjs";
import { type Area, areaAlong, areaContains } from "../../geometry/area.js";
import { rectCorners, rectFromCorners } from "../../geometry/rect.js";
import type { Point } from "../../geometry/types.js";
import { type Drag, historyKeyOf, type InputHandler } from "../../main/layers/stage/input.js";
import { confirm } from "../../main/layers/ui/dom.js";
import type { Tabletop } from "../../main/tabletop.js";
import { formatCount } from "../../scene/limits.js";
import { changesOf } from "../playground.js";
import { Sketch } from "../pointer-mode.js";
import { run } from "../ui/controls.js";
import { findRoom, type Room } from "./room.js";

export interface FogChoices {
  action: "reveal" | "hide";
  shape: "brush" | "rectangle" | "room";
  /** The brush's width, in cells. */
  size: number;
}

const COLORS = { reveal: "#7fd68b", hide: "#ff8f8f" };
/** The pointer rests this long before the room under it is worked out. */
const ROOM_PREVIEW_MS = 60;
/** More would make the pointer stutter. */
const MAX_PREVIEW_WALLS = 1000;
/** Anything larger is likelier a whole cave system, or a room with a wall missing. */
const MAX_ROOM_CELLS = 600;

/** Why a room should not be revealed unasked. Empty if there is no reason. */
function doubtAbout({ isEnclosed, cells }: Room): string {
  if (!isEnclosed) return "No walls close this area: it runs out to the edge of the map.";
  return cells > MAX_ROOM_CELLS ? `This area covers about ${formatCount(Math.round(cells))} cells.` : "";
}

/** One even-odd outline. The way to each ring is also the way back, so it encloses nothing. */
function toOutline(area: Area): number[] {
  const [x, y] = area[0];
  return area.flatMap((ring) => [...ring, ring[0], ring[1], x, y]);
}

/** Reveals and hides ground. Nothing changes until the button is let go, and an outline shows what will. */
export class FogTool implements InputHandler {
  readonly #sketch: Sketch;
  readonly #rests = new Subject<Point>();
  readonly #watches;
  #room: Room | null = null;

  constructor(
    private readonly tabletop: Tabletop,
    private readonly choices: Readonly<FogChoices>,
  ) {
    this.#sketch = new Sketch(tabletop);
    this.#watches = [
      this.#rests.pipe(debounceTime(ROOM_PREVIEW_MS)).subscribe((point) => this.#previewRoom(point)),
      changesOf(tabletop, "Wall").subscribe(() => {
        this.#room = null;
        this.#show([]);
      }),
    ];
    tabletop.canvas.addEventListener("pointerleave", this.#leave);
  }

  move(point: Point): void {
    const { shape } = this.choices;
    if (shape === "room") this.#rests.next(point);
    else this.#show(shape === "brush" ? this.#stroke([point.x, point.y]) : []);
  }

  click(point: Point): void {
    const { shape } = this.choices;
    if (shape === "brush") this.#apply(this.#stroke([point.x, point.y]));
    if (shape === "room") void run(() => this.#applyRoom(point), undefined);
  }

  drag(start: Point): Drag | null {
    const { shape } = this.choices;
    if (shape === "room") return null;
    const path = [start.x, start.y];
    const areaTo = (point: Point, { shiftKey }: PointerEvent): Area => {
      if (shape === "rectangle") return this.#rectangle(start, point, shiftKey);
      // Every point makes the outline dearer, and close ones add nothing to it.
      const [x, y] = path.slice(-2);
      if (Math.hypot(point.x - x, point.y - y) < this.#radius / 3)
        return this.#stroke([...path, point.x, point.y]);
      path.push(point.x, point.y);
      return this.#stroke(path);
    };
    return {
      move: (point, event) => this.#show(areaTo(point, event)),
      drop: (point, event) => this.#apply(areaTo(point, event)),
      end: () => this.#show([]),
    };
  }

  key(event: KeyboardEvent): boolean {
    const step = historyKeyOf(event);
    if (step) void run(() => this[step](), undefined);
    return step !== undefined;
  }

  undo(): Promise<unknown> {
    return this.tabletop.sight.undoFog();
  }

  redo(): Promise<unknown> {
    return this.tabletop.sight.redoFog();
  }

  destroy(): void {
    for (const watch of this.#watches) watch.unsubscribe();
    this.tabletop.canvas.removeEventListener("pointerleave", this.#leave);
    this.#sketch.destroy();
  }

  readonly #leave = (): void => this.#show([]);

  get #radius(): number {
    return (this.choices.size * (this.tabletop.grid?.size ?? 0)) / 2;
  }

  #stroke(path: number[]): Area {
    return areaAlong([path], this.#radius);
  }

  /** Its corners go to the half cells, unless Shift is held. */
  #rectangle(from: Point, to: Point, isFree: boolean): Area {
    const { grid } = this.tabletop;
    const [a, b] = [from, to].map((point) =>
      isFree || !grid || grid.isHexagonal ? point : grid.snap(point, 2),
    );
    return a.x === b.x || a.y === b.y ? [] : [rectCorners(rectFromCorners(a.x, a.y, b.x, b.y))];
  }

  #roomAt(point: Point, maxWalls?: number): Room | null {
    const { scene, walls } = this.tabletop;
    if (this.#room && areaContains(this.#room.area, point.x, point.y)) return this.#room;
    return (this.#room =
      scene && findRoom(walls.getDocuments(), scene.sceneRect, scene.grid.size, point, maxWalls));
  }

  #previewRoom(point: Point): void {
    if (this.choices.shape !== "room" || !this.tabletop.canvas.matches(":hover")) return;
    try {
      this.#show(this.#roomAt(point, MAX_PREVIEW_WALLS)?.area ?? []);
    } catch {
      // A click looks further, or says why not.
      this.#show([]);
    }
  }

  async #applyRoom(point: Point): Promise<void> {
    const { scene, level } = this.tabletop;
    const room = this.#roomAt(point);
    if (!room) return;
    this.#show(room.area);
    const doubt = this.choices.action === "reveal" && doubtAbout(room);
    if (doubt && !(await confirm(document.body, `${doubt} Reveal all of it?`, "Reveal"))) return;
    if (this.tabletop.scene === scene && this.tabletop.level === level) this.#apply(room.area);
  }

  #apply(area: Area): void {
    const { sight } = this.tabletop;
    if (area.length === 0) return;
    const shape = { points: toOutline(area) };
    void run(
      () => (this.choices.action === "reveal" ? sight.revealFog(shape) : sight.hideFog(shape)),
      undefined,
    );
  }

  #show(area: Area): void {
    const graphics = this.#sketch.blank();
    const color = COLORS[this.choices.action];
    for (const ring of area) graphics.poly(ring).stroke(this.#sketch.pen("#000a", 5));
    for (const ring of area) graphics.poly(ring).stroke(this.#sketch.pen(color));
  }
}
