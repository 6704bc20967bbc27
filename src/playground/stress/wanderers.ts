import type { Point } from "../../geometry/types.js";
import type { Tabletop } from "../../main/tabletop.js";
import { Random } from "../../scene/generate/random.js";

const HEADINGS = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
];
const TURN_CHANCE = 0.2;

/** Walks the scene's tokens about at random, never through a wall. The same seed walks the same way. */
export class Wanderers {
  readonly #random: Random;
  readonly #headings = new Map<string, number>();

  constructor(
    private readonly tabletop: Tabletop,
    seed: number,
  ) {
    this.#random = new Random(seed);
  }

  /** Moves every token by one cell. */
  async step({ animate }: { animate: boolean }): Promise<void> {
    const updates = this.tabletop.tokens.placeables.flatMap(({ id, document, w, h }) => {
      const shift = this.#freeShift(id, { x: document.x + w / 2, y: document.y + h / 2 });
      return shift ? { _id: id, x: document.x + shift.x, y: document.y + shift.y } : [];
    });
    await this.tabletop.scene?.updateEmbeddedDocuments("Token", updates, { animate, history: false });
  }

  #freeShift(id: string, from: Point): Point | undefined {
    const { walls, grid } = this.tabletop;
    const kept = this.#random.chance(TURN_CHANCE) ? undefined : this.#headings.get(id);
    const first = kept ?? this.#random.integer(0, HEADINGS.length - 1);
    for (let turn = 0; turn < HEADINGS.length; turn++) {
      // Turning by three eighths visits every heading, and leads away from the wall at once.
      const heading = (first + 3 * turn) % HEADINGS.length;
      const to = grid!.step(from, HEADINGS[heading][0], HEADINGS[heading][1]);
      if (walls.checkCollision({ A: from, B: to }, { type: "move" })) continue;
      this.#headings.set(id, heading);
      return { x: to.x - from.x, y: to.y - from.y };
    }
    return undefined;
  }
}
