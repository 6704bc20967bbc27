import { rectAround } from "../rect.js";
import type { Triangulation } from "./triangulation.js";

const CURVE_BITS = 15;
/** A key and an index share the 53 bits of one double, which lets the engine's own numeric sort do the work. */
const INDEX_RANGE = 2 ** 23;
const PREFETCHED_HALF_EDGES = 48;
const HALF_EDGES_PER_CACHE_LINE = 16;

/** The indices of flat points along a Hilbert curve, so that neighbours in the list are neighbours on the map. */
export function hilbertOrder(xy: Float64Array): Int32Array {
  const count = xy.length / 2;
  const bounds = rectAround(xy);
  const scale = (2 ** CURVE_BITS - 1) / (Math.max(bounds.width, bounds.height) || 1);
  const keys = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    keys[i] =
      hilbertKey(((xy[2 * i] - bounds.x) * scale) | 0, ((xy[2 * i + 1] - bounds.y) * scale) | 0) *
        INDEX_RANGE +
      i;
  }
  keys.sort();
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) order[i] = keys[i] - Math.floor(keys[i] / INDEX_RANGE) * INDEX_RANGE;
  return order;
}

function hilbertKey(x: number, y: number): number {
  let key = 0;
  for (let bit = CURVE_BITS - 1; bit >= 0; bit--) {
    const right = (x >> bit) & 1;
    const down = (y >> bit) & 1;
    key = (key << 2) | ((3 * right) ^ down);
    // In the upper quadrants the curve is transposed, and in the upper right one mirrored as well.
    const upper = down - 1;
    const change = ((x ^ y) & upper) ^ (upper & -right);
    x ^= change;
    y ^= change;
  }
  return key;
}

/**
 * Renumbers a mesh so that what is near on the map is near in memory, and trims its arrays.
 * Returns each old vertex's new number.
 */
export function packByPlace(mesh: Triangulation): Int32Array {
  const { vertexCount, edgeCount } = mesh;
  const order = hilbertOrder(mesh.xy.subarray(0, 2 * vertexCount));
  const newVertex = new Int32Array(vertexCount);
  const newEdge = new Int32Array(edgeCount).fill(-1);
  const xy = new Float64Array(2 * vertexCount);
  const leaving = new Int32Array(vertexCount);
  const newHalf = (half: number): number => 2 * newEdge[half >> 1] + (half & 1);

  for (let vertex = 0, numbered = 0; vertex < vertexCount; vertex++) {
    const old = order[vertex];
    newVertex[old] = vertex;
    xy[2 * vertex] = mesh.xy[2 * old];
    xy[2 * vertex + 1] = mesh.xy[2 * old + 1];
    let half = mesh.leaving[old];
    do {
      if (newEdge[half >> 1] < 0) newEdge[half >> 1] = numbered++;
      half = mesh.around(half);
    } while (half !== mesh.leaving[old]);
    leaving[vertex] = newHalf(half);
  }

  const from = new Int32Array(2 * edgeCount);
  const next = new Int32Array(2 * edgeCount);
  const apex = new Int32Array(2 * edgeCount);
  const walls = new Int32Array(edgeCount);
  for (let half = 0; half < 2 * edgeCount; half++) {
    const moved = newHalf(half);
    const following = mesh.next[half];
    from[moved] = newVertex[mesh.from[half]];
    apex[moved] = newVertex[mesh.apex[half]];
    next[moved] = following < 0 ? ~newHalf(~following) : newHalf(following);
    walls[moved >> 1] = mesh.walls[half >> 1];
  }
  Object.assign(mesh, { xy, leaving, from, next, apex, walls });
  return newVertex;
}

/**
 * Reads the memory round a half-edge of a packed mesh, which is the map round it too. A trace would wait for
 * these cache lines one after another; asked for together, they arrive together.
 */
export function prefetchAround(
  { xy, from, next, apex, walls, edgeCount }: Triangulation,
  middle: number,
): number {
  const end = Math.min(middle + PREFETCHED_HALF_EDGES, 2 * edgeCount);
  let sum = 0;
  for (
    let half = Math.max(0, middle - PREFETCHED_HALF_EDGES);
    half < end;
    half += HALF_EDGES_PER_CACHE_LINE
  ) {
    sum ^= next[half] ^ apex[half] ^ walls[half >> 1] ^ xy[2 * from[half]];
  }
  return sum;
}
