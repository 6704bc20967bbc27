import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { generateScene, readScenes, Sight } from "../../src/api/core.js";
import { rectContains } from "../../src/geometry/rect.js";
import { Random } from "../../src/scene/generate/random.js";
import { STRESS_KINDS } from "../../src/scene/generate/stress.js";
import { mismatches } from "../support/exactness.js";
import { originsNearWalls } from "../support/origins.js";
import { SHARED_ABSENT, sharedPath, sharedScenes } from "../support/shared.js";

const CONFIGS = [
  { type: "sight" },
  { type: "light", radius: 900, externalRadius: 50, attenuation: "shared" },
  { type: "sight", angle: 130, rotation: 200, externalRadius: 50, useInnerBounds: true },
  { type: "sound", radius: 2500 },
  { type: "move" },
];

/** The sides of a polygon like the one that darkness has, which lie on the very walls that the viewer sees. */
function darknessNear(sight, { x, y }, random) {
  const centre = { x: x + random.between(-300, 300), y: y + random.between(-300, 300) };
  const { points } = sight.polygon(centre, { type: "light", radius: 200 });
  return points.flatMap((value, i) =>
    i % 2 ? [] : [points.at(i - 2), points.at(i - 1), value, points[i + 1]],
  );
}

function expectExactOn(scene) {
  const random = new Random(11);
  const sight = new Sight(scene);
  const onWalls = scene.walls.slice(0, 5).flatMap(() => {
    const [x0, y0, x1, y1] = random.pick(scene.walls).c;
    return [
      { x: x0, y: y0 },
      { x: (x0 + x1) / 2, y: (y0 + y1) / 2 },
    ].filter(({ x, y }) => rectContains(scene.bounds, x, y));
  });
  [...originsNearWalls(scene, 20, random), ...onWalls].forEach((origin, i) => {
    const config = { ...CONFIGS[i % CONFIGS.length] };
    if (i % 3 === 0) config.blockers = darknessNear(sight, origin, random);
    const { points } = sight.polygon(origin, config);
    const near = scene.walls.filter(({ c }) => Math.hypot(c[0] - origin.x, c[1] - origin.y) < 600);
    const ends = near.flatMap((wall) => wall.c);
    expect(mismatches(scene, origin, config, points, { ends }), JSON.stringify({ origin, config })).toEqual(
      [],
    );
  });
}

describe("no leak and no missing area", () => {
  it.each(STRESS_KINDS)("on a generated %s", (kind) => expectExactOn(generateScene({ kind, walls: 600 })));

  it.each(sharedScenes())("on %s", (name) => {
    for (const scene of readScenes(readFileSync(sharedPath("scenes", name))).scenes) expectExactOn(scene);
  });

  if (sharedScenes().length === 0) it("on real maps", ({ skip }) => skip(SHARED_ABSENT));
});
