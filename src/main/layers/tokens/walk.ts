import type { Point } from "../../../geometry/types.js";

const distance = (a: Point, b: Point): number => Math.hypot(b.x - a.x, b.y - a.y);

function pathLength(path: readonly Point[]): number {
  return path.reduce((sum, point, index) => sum + distance(path[index - 1] ?? point, point), 0);
}

/** An even walk along a line of points, which can be extended while it is under way. */
export class Walk {
  readonly finished: Promise<void>;
  #finish!: () => void;
  /** The present place first. */
  readonly #path: Point[];
  #time = 0;
  #endTime = 0;

  constructor(start: Point) {
    this.#path = [start];
    this.finished = new Promise((resolve) => (this.#finish = resolve));
  }

  get isOver(): boolean {
    return this.#path.length === 1;
  }

  get place(): Point {
    return this.#path[0];
  }

  get end(): Point {
    return this.#path[this.#path.length - 1];
  }

  /** `durationOf` is given the length of all that is left to walk. */
  extend(points: readonly Point[], now: number, durationOf: (length: number) => number): void {
    if (this.isOver) this.#time = now;
    this.#path.push(...points);
    this.#endTime = now + durationOf(pathLength(this.#path));
  }

  /** Goes on to where it is at that time. Returns the turns passed on the way, and last the new place. */
  advance(time: number): Point[] {
    const path = this.#path;
    if (time >= this.#endTime) {
      const rest = path.slice(1);
      path.splice(0, path.length - 1);
      this.#finish();
      return rest;
    }
    let stride = (pathLength(path) * (time - this.#time)) / (this.#endTime - this.#time);
    this.#time = time;
    const passed: Point[] = [];
    while (path.length > 2 && stride >= distance(path[0], path[1])) {
      stride -= distance(path[0], path[1]);
      path.shift();
      passed.push(path[0]);
    }
    const [from, to] = path;
    const share = Math.min(1, stride / distance(from, to) || 0);
    path[0] = { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
    return [...passed, path[0]];
  }
}
