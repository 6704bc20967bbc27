import type { Page } from "playwright-core";
import { Sight, type SightScene } from "../../src/api/core.js";
import { distanceToSegmentSquared } from "../../src/geometry/segment.js";
import { Random } from "../../src/scene/generate/random.js";
import { figure, type Row, spread } from "../measure.js";

const LIGHTS = 200;
const DOORS = 15;
const RADIUS_IN_CELLS = 8;

/** In the page: the number of polygons that each toggle caused. */
async function toggleEach(ids) {
  const computed = [];
  for (const id of ids) {
    const door = tabletop.scene.walls.get(id);
    statistics.length = 0;
    await door.update({ ds: door.ds === 1 ? 0 : 1 });
    await tabletop.settled();
    computed.push(statistics.reduce((sum, entry) => sum + entry.computedSources, 0));
  }
  return computed;
}

/** Lights are strewn near doors. Which of them reach a door is judged here, from the outlines alone. */
export async function doorRows(page: Page, name: string, scene: SightScene): Promise<Row[]> {
  const doors = scene.walls.filter((wall) => wall.door && wall.light);
  if (doors.length === 0) return [];
  const random = new Random(1);
  const { size, distance } = scene.grid!;
  const lights = Array.from({ length: LIGHTS }, (_, i) => {
    const [x, y] = doors[i % doors.length].c.map((value) => Math.round(value + random.between(-3, 3) * size));
    return { x, y, config: { dim: RADIUS_IN_CELLS * distance } };
  });
  const toggled = doors.slice(0, DOORS);
  const sight = new Sight(scene);
  const reaching = toggled.map(({ _id, c, ds }) => {
    const touches = (light): boolean => {
      const polygon = sight.polygon(light, { type: "light", radius: RADIUS_IN_CELLS * size });
      const { points } = polygon;
      return Array.from({ length: 201 }, (_, i) =>
        [0, 1].map((axis) => c[axis] + ((c[axis + 2] - c[axis]) * i) / 200),
      ).some(
        ([x, y]) =>
          polygon.contains(x, y) ||
          points.some(
            (px, i) =>
              i % 2 === 0 &&
              distanceToSegmentSquared(x, y, px, points[i + 1], points.at(i - 2)!, points.at(i - 1)!) <= 4,
          ),
      );
    };
    const near = lights.filter(
      ({ x, y }) =>
        distanceToSegmentSquared(x, y, c[0], c[1], c[2], c[3]) <= (RADIUS_IN_CELLS * size + 2) ** 2,
    );
    const count = near.filter(touches).length;
    sight.updateWall(_id!, { ds: ds === 1 ? 0 : 1 });
    return count;
  });
  await page.evaluate(
    async (json) => {
      await start({ fogDatabase: null });
      await tabletop.load(JSON.parse(json));
      await tabletop.settled();
    },
    JSON.stringify({ ...scene, lights, tokens: [], tiles: [] }),
  );
  const computed: number[] = await page.evaluate(
    toggleEach,
    toggled.map(({ _id }) => _id),
  );
  const needless = computed.reduce((sum, count, i) => sum + Math.max(0, count - reaching[i]), 0);
  return [
    {
      work: `Door toggle on ${name}: lights recomputed, of ${LIGHTS}`,
      result: `${spread(computed, "")}; ${figure(needless)} that do not reach the door`,
      target: "only those that reach it",
      met: needless === 0,
    },
  ];
}
