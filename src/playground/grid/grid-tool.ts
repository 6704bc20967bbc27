import { GRID_TYPES } from "../../geometry/grid/index.js";
import type { Point } from "../../geometry/types.js";
import type { Scene } from "../../main/documents/index.js";
import { directionOf, type Drag, type InputHandler } from "../../main/layers/stage/input.js";
import type { Tabletop } from "../../main/tabletop.js";
import { mapImageOf } from "../pictures/map-image.js";
import { Sketch } from "../pointer-mode.js";
import { run } from "../ui/controls.js";
import { type Alignment, alignmentOf, alignToDrag, MIN_CELL_SIZE } from "./alignment.js";
import { findLines, type Profiles, profilesOf } from "./find-lines.js";
import { GridPreview, PREVIEW_COLOR } from "./grid-preview.js";

/** A scene may be far larger than its picture, and than any canvas. */
const MAX_PROFILE = 16_384;

/** A grid in the making. The scene is not changed. */
export class GridTool implements InputHandler {
  alignment: Alignment;
  /** How many cells the last drag ran over, and whether the picture's own lines settled that. */
  cells = 3;
  outcome: "none" | "found" | "counted" | "too small" = "none";
  readonly #preview: GridPreview;
  readonly #sketch: Sketch;
  #profiles: Promise<Profiles | null> | undefined;
  /** In the map's pixels. */
  #dragged: [Point, Point] | null = null;
  #isDestroyed = false;

  constructor(
    private readonly tabletop: Tabletop,
    readonly scene: Scene,
    private readonly changed: () => void,
  ) {
    this.#preview = new GridPreview(tabletop);
    this.#sketch = new Sketch(tabletop);
    this.#preview.show((this.alignment = alignmentOf(scene)));
  }

  set(changes: Partial<Alignment>): void {
    if (this.#isDestroyed) return;
    this.#preview.show((this.alignment = { ...this.alignment, ...changes }));
    this.changed();
  }

  /** The last drag is forgotten: on another type of grid it would mean something else. */
  setType(type: number): void {
    this.#dragged = null;
    this.outcome = "none";
    this.set({ type });
  }

  /** Lays the grid on the last drag, which the user may have counted. The picture's own lines come first. */
  async fit(count?: number): Promise<void> {
    const dragged = this.#dragged;
    const { type } = this.alignment;
    this.cells = count ?? this.cells;
    const profiles =
      dragged && type <= GRID_TYPES.SQUARE && (await (this.#profiles ??= this.#readProfiles()));
    if (!dragged || dragged !== this.#dragged) return;
    const found = profiles && findLines(profiles, ...dragged, count);
    const { alignment, cells } = found || {
      alignment: alignToDrag(type, ...dragged, this.cells),
      cells: this.cells,
    };
    this.cells = cells;
    this.outcome = found ? "found" : alignment.size >= MIN_CELL_SIZE ? "counted" : "too small";
    this.set(this.outcome === "too small" ? {} : alignment);
  }

  drag(start: Point): Drag {
    const pen = this.#sketch.pen(PREVIEW_COLOR, 3);
    return {
      move: ({ x, y }) => {
        const graphics = this.#sketch.blank();
        if (this.alignment.type > GRID_TYPES.SQUARE) graphics.moveTo(start.x, start.y).lineTo(x, y);
        else graphics.poly([start.x, start.y, x, start.y, x, y, start.x, y]).fill({ ...pen, alpha: 0.2 });
        graphics.stroke(pen);
      },
      drop: (end) => {
        const map = this.scene.sceneRect;
        this.#dragged = [
          { x: start.x - map.x, y: start.y - map.y },
          { x: end.x - map.x, y: end.y - map.y },
        ];
        void run(() => this.fit(), undefined);
      },
      end: () => this.#sketch.blank(),
    };
  }

  /** The arrow keys nudge the grid by a pixel. */
  key(event: KeyboardEvent): boolean {
    const [dx, dy] = directionOf(event) ?? [0, 0];
    if (dx === 0 && dy === 0) return false;
    this.set({ offsetX: this.alignment.offsetX + dx, offsetY: this.alignment.offsetY + dy });
    return true;
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.#preview.destroy();
    this.#sketch.destroy();
  }

  async #readProfiles(): Promise<Profiles | null> {
    const { width, height } = this.scene.sceneRect;
    const blob = this.scene.world.images.get(mapImageOf(this.tabletop) ?? "");
    const image =
      blob && Math.max(width, height) <= MAX_PROFILE && (await createImageBitmap(blob).catch(() => null));
    if (!image) return null;
    const profiles = profilesOf(image, width, height);
    image.close();
    return profiles;
  }
}
