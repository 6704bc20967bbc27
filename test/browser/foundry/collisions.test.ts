import { describe, expect, test } from "vitest";
import { useStandIn } from "../../foundry-stand-in/harness.js";
import { useGameMaster } from "./game-master.js";
import { clutter, FIELD } from "./scenes.js";

const start = useStandIn();

describe.each([13, 14])("collisions in v%i", (generation) => {
  let page;
  const scenes = [clutter(), FIELD];
  const view = useGameMaster(start, { generation, scenes }, (joined) => (page = joined));

  test("collision tests of every sense give core's results, as edges come and go", async () => {
    await view("Clutter");
    const { pairs, counts } = await page.evaluate(async () => {
      const { edges } = canvas.level ?? canvas;
      const ends = [...edges.values()].filter(({ type }) => type === "wall").map(({ a }) => a);
      const describe = (result) =>
        [result].flat().map((hit) => (hit?.edges ? [hit.x, hit.y, hit.edges.size] : hit));
      const pairs = [];
      const counts = await countsDuring(() => {
        for (let i = 0; i < 600; i++) {
          const origin = { x: 201.4 + ((i * 373) % 990), y: 203 + ((i * 239) % 790) };
          // Some end on a wall's end or pass through it, and some leave the canvas.
          const { x, y } = i % 2 ? ends[i % ends.length] : { x: (i * 577) % 1500, y: (i * 331) % 1250 };
          const destination =
            i % 4 === 1 ? { x: x + (x - origin.x) / 9, y: y + (y - origin.y) / 9 } : { x, y };
          const type = ["sight", "light", "sound", "move", "sight"][i % 5];
          const config = { type, mode: ["all", "any", "closest"][i % 3], useThreshold: i % 7 > 2 };
          const outline = { type: canvas.level ? "source" : "darkness" };
          if (i % 10 === 0)
            edges.set(`extra${i % 30}`, newEdge(i + 300, 250, 900 - i, 950, i % 20 ? outline : {}));
          if (i % 70 === 0) edges.delete("extra10");
          const backends = [CONFIG.Canvas.polygonBackends[type], Core];
          pairs.push(backends.map((backend) => describe(backend.testCollision(origin, destination, config))));
        }
      });
      return { pairs, counts };
    });
    for (const [ours, cores] of pairs) expect(ours).toEqual(cores);
    expect(pairs.filter(([ours]) => ours[0]).length).toBeGreaterThan(200);
    expect(counts.rays).toBeGreaterThan(400);
    expect(counts.coreRays).toBeGreaterThan(20);
  });

  test("a collision test asks only about the walls in its way, and passes through other modules' tests", async () => {
    await view("Field");
    const { asked, verdicts } = await page.evaluate(() => {
      const ray = (backend = CONFIG.Canvas.polygonBackends.sound) =>
        backend.testCollision({ x: 20, y: 70 }, { x: 2020, y: 2070 }, { type: "sound", mode: "any" });
      const asked = [askedDuring(ray).length, askedDuring(() => ray(Core)).length];
      const lowScreen = (test, edge, types) => edge.id !== "screen" && test(edge, types);
      const overrule = (test, ...args) => `wrapped ${test(...args)}`;
      const verdicts = [
        ray(),
        whileWrapped("_testEdgeInclusion", lowScreen, ray),
        whileWrapped("_testCollision", overrule, ray),
      ];
      return { asked, verdicts };
    });
    expect(asked).toEqual([1, 401]);
    expect(verdicts).toEqual([true, false, "wrapped true"]);
  });
});
