import { Container, Graphics } from "pixi.js";
import type { Cover, CoverGrade } from "../../../geometry/types.js";
import { createLabel } from "../stage/glyphs.js";
import type { Token } from "./token.js";

const GRADES: Record<CoverGrade, string> = {
  none: "No cover",
  half: "Half cover",
  "three-quarters": "Three-quarters cover",
  total: "Total cover",
};
const LINE_COLORS = { clear: "#7dff9b", blocked: "#ff5252" };
/** In screen pixels. */
const FONT_SIZE = 14;
const DASH = 8;
/** So that a long line seen from close by stays cheap. */
const MAX_DASHES = 200;

/**
 * The cover of the user's targets, and the lines that decided it. A blocked line is dashed all the way: where it
 * is stopped could be a wall that a player has not seen.
 */
export class CoverDisplay {
  /** Under the tokens' names and marks, and over them. */
  readonly lines = new Container({ zIndex: Number.MIN_SAFE_INTEGER });
  readonly labels = new Container({ zIndex: Number.MAX_SAFE_INTEGER });
  #drawn = "[]";

  render(targets: readonly Token[], zoom: number): void {
    const shown = targets.flatMap(({ cover, shownBounds: { x, y, width }, document }) => {
      // The elevation is written over a token that has one.
      const above = document.elevation === 0 ? 0.1 : 0.35;
      return cover
        ? { cover, zoom, x: x + width / 2, y: y - above * targets[0].stage.current.grid.size }
        : [];
    });
    const wanted = JSON.stringify(shown);
    if (wanted === this.#drawn) return;
    this.#drawn = wanted;
    for (const child of [...this.lines.removeChildren(), ...this.labels.removeChildren()])
      child.destroy({ context: true, style: true });
    for (const { cover, x, y } of shown) {
      this.lines.addChild(drawLines(cover, zoom));
      const label = this.labels.addChild(createLabel(GRADES[cover.grade], FONT_SIZE));
      Object.assign(label, { x, y, scale: 1 / zoom, anchor: { x: 0.5, y: 1 } });
    }
  }
}

function drawLines({ lines }: Cover, zoom: number): Graphics {
  const graphics = new Graphics();
  for (const { from, to, blocked } of lines) {
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const dashes = blocked ? Math.min(MAX_DASHES, Math.ceil((Math.hypot(dx, dy) * zoom) / (2 * DASH))) : 1;
    const at = (half: number): [number, number] => {
      const share = half / (2 * dashes - 1);
      return [from.x + share * dx, from.y + share * dy];
    };
    for (const style of [
      { width: 4 / zoom, color: 0, alpha: 0.5 },
      { width: 2 / zoom, color: LINE_COLORS[blocked ? "blocked" : "clear"] },
    ]) {
      for (let dash = 0; dash < dashes; dash++) graphics.moveTo(...at(2 * dash)).lineTo(...at(2 * dash + 1));
      graphics.stroke(style);
    }
  }
  return graphics;
}
