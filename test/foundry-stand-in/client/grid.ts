/** Only square grids, with diagonals of one cell. */
export class BaseGrid {
  isHexagonal = false;

  constructor({ type, size, distance }) {
    Object.assign(this, { type, size, distance, sizeX: size, sizeY: size });
  }

  getOffset({ x, y, i = Math.floor(y / this.size), j = Math.floor(x / this.size) }) {
    return { i, j };
  }

  getTopLeftPoint(place) {
    const { i, j } = this.getOffset(place);
    return { x: j * this.size, y: i * this.size };
  }

  getCenterPoint(place) {
    const { x, y } = this.getTopLeftPoint(place);
    return { x: x + this.size / 2, y: y + this.size / 2 };
  }

  measurePath([a, b]) {
    return { distance: (Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y)) / this.size) * this.distance };
  }
}

/** v13 still has these, and v14 does not. */
export const DEPRECATED_GRID_METHODS = {
  measureDistances(segments, { gridSpaces = false } = {}) {
    const steps = ({ A, B }) => this.measurePath([this.getTopLeftPoint(A), this.getTopLeftPoint(B)]).distance;
    return segments.map(({ ray }) => (gridSpaces ? steps(ray) : (ray.distance / this.size) * this.distance));
  },
  measureDistance(origin, target, options) {
    return this.measureDistances([{ ray: new Ray(origin, target) }], options)[0];
  },
  getSnappedPosition(x, y, interval = 1) {
    const step = this.size / interval;
    return { x: Math.round(x / step) * step, y: Math.round(y / step) * step };
  },
};
