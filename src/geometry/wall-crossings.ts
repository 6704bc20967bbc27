import { MAX_CROSSINGS, tooManyCrossings } from "./limits.js";
import { padRect, rectAround } from "./rect.js";
import { segmentsCross } from "./segment.js";
import { WallTree } from "./walls/wall-tree.js";

/** Walls can lie side by side in any number without crossing. Past this many pairs, the mesh's limit decides. */
const MAX_PAIRS = 4 * MAX_CROSSINGS;

/** Throws the SightLimitError that indexing these walls would, without the time and memory that takes. */
export function assertCrossingLimit(walls: readonly { c: readonly number[] }[]): void {
  if ((walls.length * (walls.length - 1)) / 2 <= MAX_CROSSINGS) return;
  const segments = walls.map((wall) => wall.c);
  const tree = new WallTree(padRect(rectAround(segments.flat()), 1), segments);
  let crossings = 0;
  let pairs = 0;
  for (let i = 0; i < segments.length && pairs < MAX_PAIRS; i++) {
    const [x0, y0, x1, y1] = segments[i];
    for (const other of tree.along(x0, y0, x1, y1)) {
      pairs++;
      if (other > i && segmentsCross(segments[i], segments[other])) crossings++;
    }
    if (crossings > MAX_CROSSINGS) throw tooManyCrossings();
  }
}
