import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hasShared, SHARED_ABSENT, sharedPath } from "../support/shared.js";
import { areasInEverySymmetry } from "./symmetries.js";

const WHOLE = 1000 * 1000;
const solid = (...c) => ({ c });
const limited = (...c) => ({ c, sight: 10 });
const threshold = (sight, distance, attenuation, ...c) => ({
  c,
  sight,
  threshold: { sight: distance, attenuation },
});
/** What an upright wall of this height hides from a viewer to its left, when the shadow ends on the right border. */
const shadow = (viewerX, wallX, height) =>
  ((height + (height * (1000 - viewerX)) / (wallX - viewerX)) / 2) * (1000 - wallX);
/** The part of a disc beyond a line at some distance from its centre. */
const cap = (radius, distance) =>
  radius ** 2 * Math.acos(distance / radius) - distance * Math.sqrt(radius ** 2 - distance ** 2);
const disc = (radius) => Math.PI * radius ** 2;

const viewer = { x: 100, y: 500 };
const centre = { x: 500, y: 500 };

// Each: name, walls, origin, config, area, and the length of arc along which up to 1 px may be missing.
const CASES = [
  [
    "the stem of a T hides no more than its bar",
    [solid(400, 0, 400, 500), solid(400, 1000, 400, 500), solid(400, 500, 900, 500)],
    viewer,
    {},
    400_000,
  ],
  [
    "ends in line with the viewer",
    [solid(400, 500, 400, 550), solid(700, 500, 700, 560)],
    viewer,
    {},
    WHOLE - shadow(100, 400, 50),
  ],
  ["a viewer on a wall sees both sides", [solid(100, 100, 100, 900)], viewer, {}, WHOLE],
  ["a viewer on a wall's end", [solid(100, 500, 600, 900)], viewer, {}, WHOLE],
  [
    "a viewer on a corner still has the far wall",
    [solid(100, 500, 400, 500), solid(100, 500, 100, 800), solid(400, 500, 400, 600)],
    viewer,
    {},
    WHOLE - shadow(100, 400, 100),
  ],
  ["a viewer in the scene's corner", [solid(0, 600, 600, 0)], { x: 0, y: 0 }, {}, 180_000],
  ["a viewer on the scene's border", [solid(300, 0, 300, 1000)], { x: 0, y: 400 }, {}, 300_000],
  [
    "points and repeats add nothing",
    [solid(400, 440, 400, 560), solid(400, 560, 400, 480), solid(250, 500, 250, 500)],
    viewer,
    {},
    WHOLE - shadow(100, 400, 120),
  ],
  [
    "walls off the canvas are cut to it",
    [solid(600, -900, 600, 4000), solid(-50, -50, -50, 2000)],
    viewer,
    {},
    600_000,
  ],
  [
    "a right-angled cone beside a wall on the border",
    [solid(1000, 0, 1000, 1000)],
    centre,
    { angle: 90, rotation: 270 },
    250_000,
  ],
  ["a two-degree cone", [solid(0, 900, 1000, 900)], centre, { angle: 2 }, 400 ** 2 * Math.tan(Math.PI / 180)],
  ["a closed cone keeps the own disc", [], centre, { angle: 0, externalRadius: 80 }, disc(80), 503],
  ["a closed cone without one is empty", [], centre, { angle: 0 }, 0],
  [
    "a wide cone, with a wall in the disc behind",
    [solid(0, 440, 1000, 440)],
    centre,
    { angle: 180, radius: 300, externalRadius: 100 },
    disc(300) / 2 + disc(100) / 2 - cap(100, 60),
    1072,
  ],
  [
    "a box of terrain is seen into but not through",
    [
      limited(400, 450, 400, 550),
      limited(400, 550, 700, 600),
      limited(700, 600, 700, 400),
      limited(700, 400, 400, 450),
    ],
    viewer,
    {},
    WHOLE - shadow(100, 700, 200),
  ],
  [
    "a joint of terrain counts once",
    [limited(400, 0, 400, 500), limited(400, 500, 400, 1000)],
    viewer,
    {},
    WHOLE,
  ],
  [
    "a wall behind terrain blocks",
    [limited(300, 0, 300, 1000), solid(650, 0, 650, 1000)],
    viewer,
    {},
    650_000,
  ],
  [
    "terrain on terrain blocks where they overlap",
    [limited(400, 100, 400, 550), limited(400, 470, 400, 900)],
    viewer,
    {},
    WHOLE - shadow(100, 400, 80),
  ],
  [
    "ends exactly on the range circle",
    [solid(620, 340, 620, 660)],
    centre,
    { radius: 200 },
    disc(200) - cap(200, 120),
    886,
  ],
  ["a one-way wall from its closed side", [{ ...solid(400, 0, 400, 1000), dir: 2 }], viewer, {}, 400_000],
  ["a one-way wall from its open side", [{ ...solid(400, 0, 400, 1000), dir: 1 }], viewer, {}, WHOLE],
  [
    "reversed direction mode",
    [
      { ...solid(400, 0, 400, 1000), dir: 1 },
      { ...solid(300, 0, 300, 1000), dir: 2 },
    ],
    viewer,
    { wallDirectionMode: 1 },
    400_000,
  ],
  [
    "both-ways direction mode",
    [{ ...solid(400, 0, 400, 1000), dir: 1 }],
    viewer,
    { wallDirectionMode: 2 },
    400_000,
  ],
  [
    "opposite one-way walls on one line",
    [
      { ...solid(400, 0, 400, 1000), dir: 1 },
      { ...solid(400, 450, 400, 550), dir: 2 },
    ],
    viewer,
    {},
    WHOLE - shadow(100, 400, 100),
  ],
  [
    "only the open door is passed",
    [
      { ...solid(400, 0, 400, 450), door: 2 },
      { ...solid(400, 450, 400, 550), door: 1, ds: 1 },
      { ...solid(400, 550, 400, 1000), door: 1, ds: 2 },
    ],
    viewer,
    {},
    400_000 + shadow(100, 400, 100),
  ],
  [
    "an open state on a plain wall means nothing",
    [{ ...solid(400, 0, 400, 1000), ds: 1 }],
    viewer,
    {},
    400_000,
  ],
  [
    "a window at half its distance",
    [threshold(30, 15, true, 250, 0, 250, 1000)],
    viewer,
    {},
    250_000 + cap(300, 150),
    629,
  ],
  [
    "a window exactly at its distance blocks",
    [threshold(30, 15, true, 400, 0, 400, 1000)],
    viewer,
    {},
    400_000,
  ],
  ["a window without attenuation vanishes", [threshold(30, 15, false, 250, 0, 250, 1000)], viewer, {}, WHOLE],
  ["a window without a distance blocks", [threshold(30, null, true, 120, 0, 120, 1000)], viewer, {}, 120_000],
  [
    "thresholds can be turned off",
    [threshold(30, 15, false, 250, 0, 250, 1000)],
    viewer,
    { useThreshold: false },
    250_000,
  ],
  [
    "each window has its own reach",
    [threshold(30, 10, true, 400, 0, 400, 1000), threshold(30, 10, true, 550, 0, 550, 1000)],
    centre,
    {},
    150_000 + cap(200, 100) + cap(350, 50),
    1419,
  ],
  [
    "shared attenuation gives both the wider",
    [threshold(30, 10, true, 400, 0, 400, 1000), threshold(30, 10, true, 550, 0, 550, 1000)],
    centre,
    { attenuation: "shared" },
    150_000 + cap(350, 100) + cap(350, 50),
    1897,
  ],
  [
    "reverse proximity from afar, and from near",
    [threshold(40, 10, true, 200, 0, 200, 1000), threshold(40, 10, true, 600, 0, 600, 1000)],
    centre,
    {},
    400_000 + cap(400, 300),
    579,
  ],
  [
    "the own radius brings a window in range",
    [threshold(30, 10, true, 350, 0, 350, 1000)],
    viewer,
    { externalRadius: 150 },
    350_000 + cap(350, 250),
    543,
  ],
  [
    "a slant across two overlapping walls",
    [solid(400, 0, 400, 700), solid(400, 1000, 400, 333), solid(400 - 30, 500 - 11, 400 + 60, 500 + 22)],
    { x: 100, y: 500 - 110 },
    {},
    400_000,
  ],
  [
    "three walls through a point that no double names",
    [solid(0, 0, 1000, 1000), solid(0, 500, 1000, 0), solid(500, 0, 0, 1000)],
    { x: 20, y: 200 },
    {},
    (500 * 1000) / 3 / 2,
  ],
  [
    "a gap of one pixel lets a sliver through",
    [solid(400, 0, 400, 520), solid(400, 521, 400, 1000)],
    viewer,
    {},
    400_000 + shadow(100, 400, 1),
  ],
];

describe("areas worked out by geometry, in eight symmetries", () => {
  it.each(CASES)("%s", (_name, walls, origin, config, area, arcLength = 0) => {
    for (const found of areasInEverySymmetry({ walls, origin, config })) {
      expect(found).toBeLessThanOrEqual(area + 1e-3);
      expect(found).toBeGreaterThanOrEqual(area - 1e-3 - arcLength);
    }
  });
});

it("gives the area of every shared sight case, in eight symmetries", ({ skip }) => {
  skip(!hasShared, SHARED_ABSENT);
  const cases = JSON.parse(readFileSync(sharedPath("sight-cases.json"), "utf8"));
  expect(cases.length).toBeGreaterThan(0);
  for (const sightCase of cases) {
    for (const area of areasInEverySymmetry(sightCase)) {
      expect.soft(Math.abs(area - sightCase.area), sightCase.name).toBeLessThanOrEqual(sightCase.tolerance);
    }
  }
});
