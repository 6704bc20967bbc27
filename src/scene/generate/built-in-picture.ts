import { rectAround } from "../../geometry/rect.js";
import * as layout from "./built-in-layout.js";
import { box, CELL } from "./plan.js";
import { Random } from "./random.js";

const INK = "#1d1a1c";

const points = (flat: readonly number[]): string => flat.map((cells) => Number(cells.toFixed(2))).join(" ");
const shape = (flat: readonly number[], fill: string, more = ""): string =>
  `<polygon points="${points(flat)}" fill="${fill}" ${more}/>`;
const stroke = (flat: readonly number[], color: string, width: number): string =>
  `<polyline points="${points(flat)}" fill="none" stroke="${color}" stroke-width="${width}"/>`;
const disc = (x: number, y: number, radius: number, fill: string): string =>
  `<circle cx="${x.toFixed(2)}" cy="${y.toFixed(2)}" r="${radius.toFixed(2)}" fill="${fill}"/>`;
const edged = (width: number, color = INK): string => `stroke="${color}" stroke-width="${width}"`;
const closed = (flat: readonly number[]): number[] => [...flat, ...flat.slice(0, 4)];
const repeat = (count: number, draw: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => draw(index)).join("");

function svgUrl(columns: number, rows: number, content: string): string {
  const size = `width="${columns * CELL}" height="${rows * CELL}" viewBox="0 0 ${columns} ${rows}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} stroke-linejoin="round">${content}</svg>`;
  return `data:image/svg+xml;base64,${btoa(svg)}`;
}

function pattern(id: string, ground: string, content: string): string {
  const fill = shape(box(0, 0, 4, 4), ground);
  return `<pattern id="${id}" width="4" height="4" patternUnits="userSpaceOnUse">${fill}${content}</pattern>`;
}

/** Rows of slabs, every other row shifted by half a slab. */
function courses(width: number, height: number, colors: string[], random: Random): string {
  const across = 4 / width;
  return repeat(4 / height, (row) => {
    const shades = Array.from({ length: across }, () => random.pick(colors));
    return repeat(across + 1, (slab) => {
      const [x, y] = [(slab - (row % 2) / 2) * width, row * height];
      return shape(box(x + 0.015, y + 0.015, x + width - 0.015, y + height - 0.015), shades[slab % across]);
    });
  });
}

function planks(random: Random): string {
  return pattern("planks", "#55391f", courses(2, 0.25, ["#9c7147", "#91673f", "#a67a4e"], random));
}

function patterns(random: Random): string {
  const speckles = (colors: string[], radius: number): string =>
    repeat(110, () => {
      const [x, y] = [random.between(radius, 4 - radius), random.between(radius, 4 - radius)];
      return disc(x, y, random.between(0.2, 1) * radius, random.pick(colors));
    });
  return [
    pattern("stone", "#6f685f", courses(1, 0.5, ["#a39b8d", "#9a9285", "#aaa294", "#938c81"], random)),
    pattern("marble", "#7a828c", courses(1, 1, ["#b3bcc6", "#a8b1bd", "#bcc3cb"], random)),
    planks(random),
    pattern("grass", "#5f8248", speckles(["#688c4e", "#577a43", "#719455"], 0.12)),
    pattern("earth", "#7c6f60", speckles(["#746859", "#857868", "#6c6154"], 0.15)),
  ].join("");
}

function floors(): string {
  return [
    shape(box(0, 0, layout.COLUMNS, layout.ROWS), "#26232a"),
    shape(layout.COURTYARD, "url(#grass)"),
    shape([4, 9, 5, 9, 5, 11, 9, 11, 9, 12, 4, 12], "url(#stone)"),
    ...[layout.HALL, layout.VAULT, ...layout.PASSAGES].map((room) => shape(room, "url(#stone)")),
    ...[layout.LODGE, layout.LIBRARY].map((room) => shape(room, "url(#planks)")),
    shape(layout.SHRINE, "url(#marble)"),
    shape(layout.CAVERN, "url(#earth)"),
  ].join("");
}

/** They rise to the east. */
function stairs(): string {
  const [left, top, , , , bottom] = layout.STAIRS;
  const shades = ["#6b4a2b", "#7d5833", "#8f663c", "#a17445", "#b3824e"];
  const step = (n: number): number[] => box(left + n / 5, top, left + (n + 1) / 5, bottom);
  return repeat(5, (n) => shape(step(n), shades[n], edged(0.03)));
}

function furniture(random: Random): string {
  const [poolX, poolY] = layout.POOL;
  const flame = ([x, y]: number[], size: number): string =>
    disc(x, y, size, INK) + disc(x, y, size * 0.7, "#f08a2c") + disc(x, y, size * 0.35, "#ffe9a8");
  const scatter = ([x, y]: number[], spread: number, radius: number, colors: string[]): string =>
    repeat(16, () => {
      const [dx, dy] = [random.between(-spread, spread), random.between(-spread, spread)];
      return disc(x + dx, y + dy, random.between(0.5, 1) * radius, random.pick(colors));
    });
  return [
    shape(box(9.6, 10.8, 19.4, 12.2), "#8c2b2f"),
    shape(box(9.75, 10.95, 19.25, 12.05), "none", edged(0.04, "#d9b25a")),
    shape(box(13, 4, 16, 5.4), "#2f5560", edged(0.05, "#c9b47c")),
    shape(box(2.3, 5.3, 3.3, 7.1), "#b9a98a", edged(0.05)),
    shape(box(2.3, 5.8, 3.3, 7.1), "#47618a", edged(0.05)),
    disc(poolX, poolY, 1.35, "#5d6570") +
      disc(poolX, poolY, 1.15, "#2f7fb5") +
      disc(poolX, poolY, 0.7, "#58a9d8"),
    scatter([26.8, 2.2], 0.6, 0.11, ["#e5bd45", "#c99a2c"]),
    shape(box(26.4, 4.6, 27.5, 5.3), "#6f4522", edged(0.06, "#d9b25a")),
    ...layout.MUSHROOMS.map((patch) => scatter(patch, 0.55, 0.12, ["#6fe3b0", "#a7f5d2", "#3fb58a"])),
    ...layout.TORCHES.map((torch) => flame(torch, 0.16)),
    flame(layout.CAMPFIRE, 0.36),
    shape(layout.GALLERY, "#00000030"),
    stairs(),
    stroke(layout.LOW_WALL, "#3f3a3b", 0.2) + stroke(layout.LOW_WALL, "#aaa294", 0.12),
    stroke(layout.LEDGE, "#4e453b", 0.22),
    ...layout.SHELVES.map((shelf) => shape(shelf, "#4a2f1a", edged(0.06))),
    ...layout.TREES.map((tree) => shape(tree, "#35602f", edged(0.1, "#274a25"))),
    ...[...layout.PILLARS, ...layout.BOULDERS].map((rock) => shape(rock, "#5d5852", edged(0.12, "#3a3634"))),
  ].join("");
}

function stonework(): string {
  const walls = [...layout.MASONRY, layout.CAVERN, layout.SECRET_DOOR];
  return [
    ...walls.map((wall) => stroke(wall, "#00000026", 0.6)),
    ...layout.WINDOWS.map((pane) => stroke(pane, "#a9d8ee", 0.12)),
    ...layout.DOORS.map((door) => stroke(door, "#6f452280", 0.16)),
    ...walls.map((wall) => stroke(wall, "#3f3a3b", 0.24)),
  ].join("");
}

/** The map of the built-in dungeon, as a `data:` URL. */
export function floorPicture(): string {
  const random = new Random(7);
  const content = `<defs>${patterns(random)}</defs>${floors()}${furniture(random)}${stonework()}`;
  return svgUrl(layout.COLUMNS, layout.ROWS, content);
}

/** The gallery with its railing, on the rectangle round it. */
export function galleryPicture(): string {
  const { x, y, width, height } = rectAround(layout.GALLERY);
  const parts = [
    shape(layout.GALLERY, "url(#planks)"),
    stairs(),
    stroke(layout.RAILING.slice(2), "#3a2614", 0.16),
    stroke(layout.GALLERY.slice(0, 6), "#3f3a3b", 0.24),
  ];
  const content = `<g transform="translate(${-x} ${-y})">${parts.join("")}</g>`;
  return svgUrl(width, height, `<defs>${planks(new Random(5))}</defs>${content}`);
}

export function roofPicture(): string {
  const tiles = courses(0.5, 0.25, ["#a4523a", "#964832", "#b05e42"], new Random(3));
  const ridges = stroke([0, 0, 4, 4], "#5e2b1e", 0.1) + stroke([4, 0, 0, 4], "#5e2b1e", 0.1);
  const eaves = stroke(closed(box(0, 0, 4, 4)), "#4a2218", 0.2);
  return svgUrl(4, 4, shape(box(0, 0, 4, 4), "#5e2b1e") + tiles + ridges + eaves);
}
