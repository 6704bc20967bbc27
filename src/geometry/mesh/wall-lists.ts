import { MAX_CROSSINGS, tooManyCrossings } from "../limits.js";
import { withRoom } from "../typed-arrays.js";

/** A rerouted wall can come back to an edge it has just joined. Looking deeper would make big stacks quadratic. */
const REPEAT_DEPTH = 256;

/**
 * Immutable lists of wall slots, each named by one integer: 0 is the empty list, a slot (always above 0) is the
 * list of that wall alone, and a negative number points at a cell. So the usual edge needs no storage.
 */
export class WallLists {
  /** Pairs of a slot and the rest of its list. */
  cells: Int32Array;
  /** How much of `cells` is in use. */
  length: number;

  constructor(cells: Int32Array = new Int32Array(0)) {
    this.cells = cells;
    this.length = cells.length;
  }

  first(list: number): number {
    return list > 0 ? list : this.cells[~list];
  }

  rest(list: number): number {
    return list > 0 ? 0 : this.cells[~list + 1];
  }

  has(list: number, slot: number, depth = Infinity): boolean {
    for (; list !== 0 && depth-- > 0; list = this.rest(list)) if (this.first(list) === slot) return true;
    return false;
  }

  join(added: number, list: number): number {
    if (list === 0) return added;
    for (; added !== 0; added = this.rest(added)) {
      if (!this.has(list, this.first(added), REPEAT_DEPTH)) list = this.#prepend(this.first(added), list);
    }
    return list;
  }

  without(list: number, slot: number): number {
    let kept = 0;
    for (; list !== 0; list = this.rest(list)) {
      if (this.first(list) !== slot) kept = this.join(this.first(list), kept);
    }
    return kept;
  }

  #prepend(slot: number, list: number): number {
    if (this.length >= 2 * MAX_CROSSINGS) throw tooManyCrossings();
    const cell = this.length;
    this.length += 2;
    this.cells = withRoom(this.cells, this.length);
    this.cells[cell] = slot;
    this.cells[cell + 1] = list;
    return ~cell;
  }
}
