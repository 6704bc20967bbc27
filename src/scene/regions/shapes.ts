import { type Area, areaWithin, inflate, subtract, unite } from "../../geometry/area.js";
import { arcPoints, circlePoints, toRadians } from "../../geometry/circle.js";
import { createGrid, type Grid } from "../../geometry/grid/index.js";
import { rectCorners } from "../../geometry/rect.js";
import { Fields, ignore, quote, type Report, toCoordinate } from "../fields.js";
import { asRecord } from "../plain-data.js";
import type { RegionData } from "../types.js";

/** A flat cone that is any wider has no far side. */
const MAX_FLAT_CONE_ANGLE = 179;

const length = (shape: Fields, key: string): number => shape.number(key, 0, 0);
const disc = (radius: number): number[] => circlePoints({ x: 0, y: 0, radius });

/** Turns outlines about zero by the shape's rotation, and moves zero to its `x` and `y`. */
function place(shape: Fields, ...outlines: number[][]): Area {
  const [x, y, angle] = [shape.number("x", 0), shape.number("y", 0), toRadians(shape.number("rotation", 0))];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const move = (outline: number[]): number[] =>
    outline.map((value, i) =>
      i % 2 ? y + outline[i - 1] * sin + value * cos : x + value * cos - outline[i + 1] * sin,
    );
  return areaWithin(...outlines.map(move));
}

function rectangle(shape: Fields): Area {
  const [width, height] = [length(shape, "width"), length(shape, "height")];
  const [anchorX, anchorY] = [shape.number("anchorX", 0.5, -1, 2), shape.number("anchorY", 0.5, -1, 2)];
  const area = place(shape, rectCorners({ x: -anchorX * width, y: -anchorY * height, width, height }));
  if (shape.data.anchorX !== undefined) return area;
  // Before v14 there is no anchor: x and y are the top left corner, and it turns about its centre.
  return area.map((ring) => ring.map((value, i) => value + (i % 2 ? height : width) / 2));
}

function ellipse(shape: Fields): Area {
  const radii = [length(shape, "radiusX"), length(shape, "radiusY")];
  const longer = Math.max(...radii, 1);
  const outline = disc(longer).map((value, i) => (value * radii[i % 2]) / longer);
  return place(shape, outline);
}

function cone(shape: Fields): Area {
  const [radius, angle] = [length(shape, "radius"), shape.angle("angle")];
  const { curvature } = shape.data;
  const half = toRadians(angle) / 2;
  if (angle > MAX_FLAT_CONE_ANGLE || (curvature !== "flat" && curvature !== "semicircle"))
    return place(shape, [0, 0, ...arcPoints({ x: 0, y: 0, radius }, -half, 2 * half)]);
  const slope = Math.tan(half);
  if (curvature === "flat") return place(shape, [0, 0, radius, -radius * slope, radius, radius * slope]);
  const x = radius / (1 + slope);
  return place(shape, [0, 0, ...arcPoints({ x, y: 0, radius: radius - x }, -Math.PI / 2, Math.PI)]);
}

function polygon(shape: Fields, _grid: Grid, report: Report): Area {
  const points = shape.list("points").map(toCoordinate);
  if (points.length % 2 === 0 && !points.includes(undefined)) return areaWithin(points as number[]);
  report(`points must be pairs of numbers, not ${quote(shape.data.points)}`);
  return [];
}

function cells(shape: Fields, grid: Grid, report: Report): Area {
  const areas = shape.list("offsets").map((offset) => {
    const cell = new Fields(asRecord(offset), report, "offsets.");
    const corners = grid.cornersOf({ i: cell.number("i", 0), j: cell.number("j", 0) });
    return areaWithin(corners.flatMap(({ x, y }) => [x, y]));
  });
  return unite(areas);
}

const SHAPES: Record<string, (shape: Fields, grid: Grid, report: Report) => Area> = {
  polygon,
  rectangle,
  ellipse,
  cone,
  grid: cells,
  circle: (shape) => place(shape, disc(length(shape, "radius"))),
  ring(shape) {
    const radius = length(shape, "radius");
    const inner = Math.max(0, radius - length(shape, "innerWidth"));
    return place(shape, disc(radius + length(shape, "outerWidth")), disc(inner));
  },
  line(shape) {
    const width = length(shape, "width");
    return place(shape, rectCorners({ x: 0, y: -width / 2, width: length(shape, "length"), height: width }));
  },
  token(shape, grid) {
    const size = grid.tokenSize(shape.positive("width", 1), shape.positive("height", 1));
    return place(shape, rectCorners({ x: 0, y: 0, ...size }));
  },
  emanation: (shape, grid, report) =>
    inflate(shapeArea(shape.child("base"), grid, report), length(shape, "radius")),
};

function shapeArea(shape: Fields, grid: Grid, report: Report): Area {
  const type = shape.text("type", "");
  if (Object.hasOwn(SHAPES, type)) return SHAPES[type](shape, grid, report);
  report(`a shape's type must be one of ${Object.keys(SHAPES).join(", ")}, not ${quote(type)}`);
  return [];
}

/** What a region covers: its shapes add to it, and its holes take from it, in the order of their list. */
export function regionArea(
  { shapes }: Pick<RegionData, "shapes">,
  gridData: { type: number; size: number },
  report: Report = ignore,
): Area {
  const grid = createGrid(gridData);
  let parts: Area[] = [];
  for (const data of shapes) {
    const shape = new Fields(data, report);
    const area = shapeArea(shape, grid, report);
    if (shape.boolean("hole", false)) parts = [subtract(unite(parts), area)];
    else parts.push(area);
  }
  return unite(parts);
}
