import { SightLimitError } from "../../geometry/limits.js";
import { formatCount } from "../limits.js";

const BASE_COMPARISONS = 20_000_000;
const COMPARISONS_PER_WALL = 5_000;

/** Bounds the time spent on walls that are heaped in one place, so that a check stays linear in the walls. */
export class Budget {
  readonly #limit: number;
  #spent = 0;

  constructor(walls: number) {
    this.#limit = Math.max(BASE_COMPARISONS, COMPARISONS_PER_WALL * walls);
  }

  spend(comparisons: number): void {
    this.#spent += comparisons;
    if (this.#spent <= this.#limit) return;
    const limit = formatCount(this.#limit);
    throw new SightLimitError(`The walls lie too close together to check in ${limit} comparisons.`);
  }
}
