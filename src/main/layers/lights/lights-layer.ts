import { Graphics } from "pixi.js";
import { padRect, rectContains } from "../../../geometry/rect.js";
import type { Point } from "../../../geometry/types.js";
import type { InputFor, AmbientLightDocument } from "../../documents/index.js";
import { EditableLayer } from "../placeables/editable-layer.js";
import type { LayerOptions } from "../placeables/placeables-layer.js";
import { type Badge, Badges } from "../stage/badges.js";
import type { Stage } from "../stage/stage.js";
import { SELECTION_COLOR } from "../walls/kinds.js";
import { AmbientLight } from "./ambient-light.js";

/** Lights snap to the corners, sides and centres of cells. */
export const LIGHT_SNAP = 2;

/** The handles with which a game master places and edits lights. The sight layer draws the light itself. */
export class LightsLayer extends EditableLayer<AmbientLight, InputFor<AmbientLight["document"]>> {
  static readonly layerOptions: LayerOptions = {
    name: "lights",
    documentName: "AmbientLight",
    zIndex: 650,
    tools: ["select", "draw"],
  };

  readonly #rings = new Graphics();
  readonly #badges: Badges;

  /** @internal */
  constructor(stage: Stage) {
    super(stage, LightsLayer.layerOptions);
    this.#badges = new Badges(stage);
    this.objects.addChild(this.#rings, this.#badges.container);
  }

  /** @internal */
  pick({ x, y }: Point): AmbientLight | null {
    const distance = ({ center }: AmbientLight): number => Math.hypot(center.x - x, center.y - y);
    const reach = this.#badges.size * 0.6;
    const near = this.placeables.filter((light) => light.isVisible && distance(light) <= reach);
    return near.sort((a, b) => distance(a) - distance(b))[0] ?? null;
  }

  /** @internal */
  snapShift({ center }: AmbientLight, shift: Point): Point {
    const snapped = this.stage.current.grid.snap(
      { x: center.x + shift.x, y: center.y + shift.y },
      LIGHT_SNAP,
    );
    return { x: snapped.x - center.x, y: snapped.y - center.y };
  }

  /** @internal */
  render(): void {
    this.objects.visible = this.active && this.stage.isGM;
    if (!this.objects.visible) return;
    const { rect, zoom } = this.stage.camera;
    const area = padRect(rect, this.#badges.size);
    const inView = this.placeables.filter(({ center }) => rectContains(area, center.x, center.y));
    this.#badges.show(inView.map((light) => this.#badgeOf(light)));
    this.#rings.clear();
    for (const light of inView.filter((light) => light.controlled || light === this.hover)) {
      const { x, y } = light.center;
      for (const radius of [light.brightRadius, light.dimRadius]) this.#rings.circle(x, y, radius);
      this.#rings.stroke({ width: 1.5 / zoom, color: SELECTION_COLOR, alpha: 0.8 });
    }
  }

  /** @internal */
  override tearDown(): void {
    super.tearDown();
    this.#badges.show([]);
  }

  /** @internal */
  protected construct(document: AmbientLightDocument): AmbientLight {
    return new AmbientLight(document, this);
  }

  /** @internal */
  protected restyle(): void {
    this.stage.frames.request();
  }

  #badgeOf({ center, controlled, document }: AmbientLight): Badge {
    const color = controlled ? SELECTION_COLOR : document.hidden ? "#7c8190" : "#fff6d8";
    return {
      ...center,
      texture: this.stage.glyphs.badge(document.config.negative ? "moon" : "light", color),
    };
  }
}
