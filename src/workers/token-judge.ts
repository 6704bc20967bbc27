import { rectContains } from "../geometry/rect.js";
import type { Point, Rect } from "../geometry/types.js";
import { canFind, detect, type DetectionMode, type Viewer } from "../scene/tokens/detection.js";
import type { Ambience, SightLine } from "./contracts.js";
import { isLight, type SourcePolygon, type VisionSource } from "./sources.js";
import type { Detection, TokenTarget } from "./targets.js";
import { covers, shinesOn, type VisibilityState } from "./visibility-state.js";

type Eye = Viewer & { polygon: SourcePolygon<VisionSource> };

/**
 * Finds tokens with the viewers' senses. Polygons answer for most lines of sight. A line that rises among walls with
 * heights, leads to another level or passes a polygon's reach goes on `lines`, and is blocked until it is answered.
 */
export class TokenJudge {
  readonly lines: SightLine[] = [];
  /** Whether each of `lines` is clear. */
  answers: readonly boolean[] = [];
  readonly #lineIndexes = new Map<string, number>();
  readonly #eyes: Eye[];

  constructor(
    private readonly visibility: VisibilityState,
    private readonly ambience: Ambience,
    private readonly sceneRect: Rect,
  ) {
    this.#eyes = visibility.viewers.flatMap((polygon) => {
      const { source } = polygon;
      if (source.kind !== "vision" || !source.senses) return [];
      const { x, y, senses, base = 0 } = source;
      return { x, y, senses, base, polygon: polygon as SourcePolygon<VisionSource> };
    });
  }

  judge(target: TokenTarget): Detection | null {
    const mode = this.#isOnOpenGround(target) ? "basicSight" : this.#sensed(target);
    return mode && { mode, isInPicture: target.points.some(this.#isInPicture) };
  }

  readonly #isInPicture = ({ x, y }: Point): boolean => this.visibility.isVisible(x, y, 0, this.ambience);

  readonly #isOnMap = ({ x, y }: Point): boolean => rectContains(this.sceneRect, x, y);

  /** Ground that is shown by hand, or by a light that gives vision, shows what plain sight would find on it. */
  #isOnOpenGround({ points, feet: elevation, level, statuses }: TokenTarget): boolean {
    if (!canFind("basicSight", statuses)) return false;
    if (this.ambience.fog === "manual") return points.some(this.#isInPicture);
    return this.visibility.viewers.some(
      (light) =>
        isLight(light) &&
        light.source.level === level &&
        points.some(({ x, y }) => shinesOn(light, { x, y, elevation, level })),
    );
  }

  #sensed(target: TokenTarget): DetectionMode | null {
    const { points, feet: elevation, level } = target;
    const lit: boolean[] = [];
    return detect(this.#eyes, target, {
      isInSight: ({ polygon }, i) => this.#isInSight(polygon, points[i], target),
      isLit: (i) => (lit[i] ??= this.visibility.isLit({ ...points[i], elevation, level }, this.ambience)),
      isOnMap: this.#isOnMap,
    });
  }

  #isInSight(polygon: Eye["polygon"], { x, y }: Point, { elevation, level }: TokenTarget): boolean {
    const { source } = polygon;
    if (source.level === level && (source.elevation === elevation || !this.visibility.hasHeights)) {
      if (covers(polygon, x, y)) return true;
      if (source.reach === undefined) return false;
    }
    const key = `${x} ${y} ${elevation} ${level} ${source.id}`;
    const index =
      this.#lineIndexes.get(key) ?? this.lines.push({ sourceId: source.id, x, y, elevation, level }) - 1;
    this.#lineIndexes.set(key, index);
    return this.answers[index] ?? false;
  }
}
