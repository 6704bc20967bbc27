import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { defineProbes } from "./scenes.js";

/**
 * One world for a group of tests, whose game master's page goes to `onJoined`. Every test also fails if the module
 * has stepped aside or been overruled, or on an error in the page. Returns `view(scene name, level)`.
 */
export function useGameMaster(start, options, onJoined) {
  let world;
  let page;
  beforeAll(async () => {
    world = await start(options);
    onJoined((page = await world.join("gm", defineProbes)));
  });
  afterEach(async () => {
    const { steppedAside, sight } = await page.evaluate(() => api().settled().then(api().status));
    expect([steppedAside, sight.overruled]).toEqual([null, 0]);
    expect(world.errors).toEqual([]);
  });
  afterAll(() => world.close());
  return (name, level?) =>
    page.evaluate(
      async ([name, level]) => {
        await canvas.draw(game.scenes.getName(name), level);
        await api().settled();
      },
      [name, level],
    );
}
