import { BLOCK_CELLS } from "./fog-layout.js";

/** The slots that all blocks with no cell explored share, and all with every cell. Neither is ever written to. */
export const EMPTY = 0;
export const FULL = 1;

/** A page holds 64 blocks. Pages spare the copying, and the garbage, of one array that grows. */
const PAGE_BITS = 6;
const PAGE_SLOTS = 1 << PAGE_BITS;
const PAGE_WORDS = PAGE_SLOTS * BLOCK_CELLS;
const SHARED_PAGE = /* @__PURE__ */ new Int32Array(2 * BLOCK_CELLS).fill(-1, FULL * BLOCK_CELLS);

/** The index of a slot's first word within its page. */
export function startOf(slot: number): number {
  return (slot & (PAGE_SLOTS - 1)) * BLOCK_CELLS;
}

/** The words of the blocks that are explored in part, each in a numbered slot. */
export class BlockPool {
  readonly #pages = [SHARED_PAGE];
  readonly #released: number[] = [];
  #next = PAGE_SLOTS;

  get bytes(): number {
    return (this.#pages.length - 1) * PAGE_WORDS * Int32Array.BYTES_PER_ELEMENT;
  }

  pageOf(slot: number): Int32Array {
    return this.#pages[slot >> PAGE_BITS];
  }

  /** A slot of its own, all zeros. */
  take(): number {
    const slot = this.#released.pop();
    if (slot !== undefined) {
      const page = this.pageOf(slot);
      for (let at = startOf(slot), end = at + BLOCK_CELLS; at < end; at++) page[at] = 0;
      return slot;
    }
    if (startOf(this.#next) === 0) this.#pages.push(new Int32Array(PAGE_WORDS));
    return this.#next++;
  }

  release(slot: number): void {
    if (slot > FULL) this.#released.push(slot);
  }
}
