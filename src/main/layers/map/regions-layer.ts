import { Container, Graphics, Text, Texture } from "pixi.js";
import { rectAround } from "../../../geometry/rect.js";
import { isOnLevel } from "../../../scene/levels.js";
import { areaOf } from "../../../scene/regions/regions.js";
import type { RegionData } from "../../../scene/types.js";
import type { Stage } from "../stage/stage.js";
import { createAreaMesh } from "./area-mesh.js";

const DEFAULT_COLOR = "#4fc3f7";
const LABEL_STYLE = {
  fontFamily: "system-ui",
  fontSize: 13,
  fill: "#fff",
  stroke: { color: "#000", width: 3 },
};

/** Regions for a game master: outlines always, filled and named while walls or lights are edited. */
export class RegionsLayer {
  readonly container = new Container({ zIndex: 560 });
  readonly #stage: Stage;
  #regions: RegionData[] = [];
  /** Made when they are first shown. */
  #details: { container: Container; labels: Text[] } | null = null;

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  draw(): void {
    this.tearDown();
    const { scene, level, user } = this.#stage.current;
    this.#regions = user.isGM ? (scene.regions ?? []).filter((region) => isOnLevel(region, level)) : [];
    if (this.#regions.length === 0) return;
    const outlines = this.container.addChild(new Graphics());
    for (const region of this.#regions) {
      for (const ring of areaOf(region, scene))
        outlines.poly(ring).stroke({ color: region.color ?? DEFAULT_COLOR, alpha: 0.7, pixelLine: true });
    }
  }

  render(): void {
    const { activeLayer$, camera } = this.#stage;
    const isEditing = activeLayer$.value !== "tokens" && this.#regions.length > 0;
    if (isEditing) this.#details ??= this.#drawDetails();
    if (!this.#details) return;
    this.#details.container.visible = isEditing;
    for (const label of this.#details.labels) label.scale.set(1 / camera.zoom);
  }

  tearDown(): void {
    for (const child of this.container.removeChildren()) child.destroy({ children: true, context: true });
    this.#details = null;
    this.#regions = [];
  }

  #drawDetails(): { container: Container; labels: Text[] } {
    const container = this.container.addChild(new Container());
    const labels = this.#regions.flatMap((region) => {
      const area = areaOf(region, this.#stage.current.scene);
      if (area.length === 0) return [];
      const fill = container.addChildAt(createAreaMesh(area, Texture.WHITE), 0);
      Object.assign(fill, { tint: region.color ?? DEFAULT_COLOR, alpha: 0.15 });
      const { x, y, width, height } = rectAround(area[0]);
      const position = { x: x + width / 2, y: y + height / 2 };
      return container.addChild(new Text({ text: region.name, style: LABEL_STYLE, anchor: 0.5, position }));
    });
    return { container, labels };
  }
}
