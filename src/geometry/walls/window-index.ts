import { Quadtree } from "../quadtree.js";
import { padRect, rectAround } from "../rect.js";
import { type Rect, type Wall, WALL_SENSE_TYPES } from "../types.js";

const MAX_DEPTH = 7;

/** The walls that can attenuate, so that the widest reach is found without a look at each window of the scene. */
export class WindowIndex {
  /** These are clearest from far away, so any of them may count. */
  readonly reverseProximity = new Set<number>();
  /** Each by the box within which it can be seen through. */
  readonly #proximity: Quadtree<number>;

  constructor(
    bounds: Rect,
    private readonly pixelsPerUnit: number,
    walls: readonly (Wall | undefined)[],
  ) {
    this.#proximity = new Quadtree(bounds, { maxDepth: MAX_DEPTH });
    walls.forEach((wall, slot) => this.set(slot, wall));
  }

  set(slot: number, wall: Wall | undefined): void {
    this.reverseProximity.delete(slot);
    this.#proximity.remove(slot);
    if (!wall?.threshold.attenuation) return;
    let distance = 0;
    for (const sense of ["sight", "light", "sound"] as const) {
      if (wall[sense] === WALL_SENSE_TYPES.DISTANCE) this.reverseProximity.add(slot);
      if (wall[sense] === WALL_SENSE_TYPES.PROXIMITY)
        distance = Math.max(distance, wall.threshold[sense] ?? 0);
    }
    if (distance > 0)
      this.#proximity.insert({ r: padRect(rectAround(wall.c), distance * this.pixelsPerUnit), t: slot });
  }

  /** The proximity walls that a source of this radius may be near enough to. */
  proximityWithin(x: number, y: number, radius: number): Set<number> {
    return this.#proximity.getObjects({
      x: x - radius,
      y: y - radius,
      width: 2 * radius,
      height: 2 * radius,
    });
  }
}
