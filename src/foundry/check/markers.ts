import { type Finding, isLeak } from "../../scene/check/finding.js";
import { plainGraphics, viewedLevel } from "../generations.js";

const LEAK_COLOR = 0xff3333;
const MINOR_COLOR = 0xffbb33;
const RADIUS_IN_CELLS = { leak: 0.5, minor: 0.25 };

/** Rings round the findings of the viewed level, above the fog. */
export class Markers {
  #graphics: PIXI.LegacyGraphics | undefined;

  show(scene: Scene, findings: readonly Finding[]): void {
    this.clear();
    const graphics = Object.assign(new (plainGraphics())(), { name: "sightgate-check", eventMode: "none" });
    const { size } = scene.grid;
    const level = viewedLevel()?.id;
    // Leaks come first in the list, and must lie on top.
    for (const finding of findings.toReversed()) {
      const { levels } = scene.walls.get(finding.walls[0])?._source as { levels?: string[] };
      if (level && levels?.length && !levels.includes(level)) continue;
      const { at, span, severity } = finding;
      graphics.lineStyle(size / 16, isLeak(finding) ? LEAK_COLOR : MINOR_COLOR);
      graphics.drawCircle(at.x, at.y, size * RADIUS_IN_CELLS[severity]);
      if (span) graphics.moveTo(span[0], span[1]).lineTo(span[2], span[3]);
    }
    this.#graphics = graphics;
    canvas.controls?.addChild(graphics);
  }

  clear(): void {
    if (this.#graphics && !this.#graphics.destroyed) this.#graphics.destroy();
    this.#graphics = undefined;
  }
}
