import { describe, expect, test, vi } from "vitest";
import { Pipeline } from "../../src/pipeline/create-pipeline.js";
import { BOUNDS, DOOR, eyes, fakeWorkers, lamp, SCENE, startPipeline } from "./fake-workers.js";

describe("ordering", () => {
  test("changes during a round go into one more, in which the newest wins and every place is explored", async () => {
    const { pipeline, fake, frames, explored } = await startPipeline();
    const holding = fake.holdPicture();
    pipeline.setSource(eyes(100, 100));
    const release = await holding;
    for (const x of [300, 500, 700]) pipeline.setSource(eyes(x, 500, 50));
    const before = frames.length;
    release();
    await pipeline.settled();
    expect(frames.length - before).toBe(2);
    expect([500, 700].map((x) => pipeline.testVisibility({ x, y: 500 }))).toEqual([false, true]);
    expect(await explored([100, 100], [300, 500], [400, 500], [500, 500])).toEqual([true, true, false, true]);
  });

  test("a place is explored with the door as it stood then", async () => {
    const { pipeline, explored } = await startPipeline();
    pipeline.setSource(eyes(950, 200, 150));
    pipeline.setSource(eyes(950, 500, 150));
    pipeline.updateWall("door", { ds: 1 });
    pipeline.setSource(eyes(950, 800, 150));
    expect(await explored([900, 200], [1050, 200], [1050, 800])).toEqual([true, false, true]);
  });

  test("walls that are added after a source, in the same task, already hide what is behind them", async () => {
    const { pipeline, explored } = await startPipeline({ bounds: BOUNDS, walls: [] });
    pipeline.setSource(eyes(900, 500, Infinity));
    pipeline.addWall(DOOR);
    expect(await explored([100, 100], [1100, 500])).toEqual([true, false]);
  });

  test("setting what is set already draws nothing", async () => {
    const { pipeline, fake } = await startPipeline();
    pipeline.setSource(eyes(100, 100));
    await pipeline.settled();
    const { pictures } = fake;
    pipeline.setSource(eyes(100, 100));
    pipeline.removeSource("nobody");
    await pipeline.settled();
    expect(fake.pictures).toBe(pictures);
  });

  test("collisions follow edits, also after removals have renumbered the walls", async () => {
    const posts = Array.from({ length: 2400 }, (_, i) => ({ _id: `p${i}`, c: [i / 2, 900, i / 2, 910] }));
    const { pipeline, fake } = await startPipeline(
      { bounds: BOUNDS, walls: [...posts, DOOR] },
      { workers: 1 },
    );
    const rays = [{ A: { x: 500, y: 500 }, B: { x: 1500, y: 500 } }];
    const hits = async () =>
      (await pipeline.testCollisions(rays, { type: "move" }))[0].map(({ walls }) => walls);
    for (let i = 0; i < posts.length; i++) {
      pipeline.removeWall(`p${i}`);
      if (i % 400 === 0) expect(await hits()).toEqual([["door"]]);
    }
    expect(await hits()).toEqual([["door"]]);
    pipeline.updateWall("door", { c: [1600, 0, 1600, 1000] });
    expect(await hits()).toEqual([]);
    // New workers would have covered a fault up.
    expect(fake.workers).toHaveLength(2);
  });
});

describe("exploring in the dark", () => {
  test("a light that moves, grows or goes out changes what a viewer at rest explores", async () => {
    const { pipeline, explored } = await startPipeline();
    pipeline.setSource(eyes(100, 100, 0));
    pipeline.setSource(lamp(500, 500, 20));
    expect(await explored([500, 500], [540, 500])).toEqual([true, false]);
    pipeline.setSource(lamp(500, 500, 60));
    expect(await explored([540, 500], [800, 800])).toEqual([true, false]);
    pipeline.setSource(lamp(1200, 500));
    await pipeline.settled();
    pipeline.removeSource("lamp");
    await pipeline.settled();
    pipeline.updateWall("door", { ds: 1 });
    expect(await explored([1200, 500])).toEqual([false]);
  });

  test("eyes and a torch that move together explore every place, and nothing behind a wall", async () => {
    const { pipeline, explored } = await startPipeline();
    for (const x of [950, 1500, 1800])
      for (const source of [eyes(x, 500, 0), lamp(x, 500)]) pipeline.setSource(source);
    expect(await explored([900, 500], [1020, 500], [1500, 560], [1650, 500])).toEqual([
      true,
      false,
      true,
      false,
    ]);
  });

  test("a light that passed behind a closed door is not explored when the door opens", async () => {
    const { pipeline, explored } = await startPipeline();
    pipeline.setSource(eyes(100, 500, 0));
    await pipeline.settled();
    for (const x of [500, 1200, 1500]) pipeline.setSource(lamp(x, 500));
    await pipeline.settled();
    for (const x of [1300, 1800]) pipeline.setSource(lamp(x, 200));
    pipeline.updateWall("door", { ds: 1 });
    expect(await explored([500, 500], [1200, 500], [1300, 200], [1800, 200])).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });
});

describe("recovery", () => {
  test.each([
    ["a sight worker crashes", (fake) => fake.crash("sight")],
    ["the compositor crashes", (fake) => fake.crash("compositor")],
    ["the context is lost", (fake) => fake.loseContext()],
  ])("when %s in mid-round, the frame goes black and nothing is lost", async (_, mishap) => {
    const { pipeline, fake, frames, errors, explored } = await startPipeline();
    pipeline.setSource(eyes(100, 100));
    pipeline.addWall({ c: [0, 700, 1000, 700] });
    await pipeline.settled();
    const holding = fake.holdPicture();
    pipeline.setSource(eyes(400, 400));
    pipeline.setSource(eyes(950, 650));
    pipeline.updateWall("door", { ds: 1 });
    await holding;
    const seenWhileBlack = [];
    pipeline.frames$.subscribe(
      ({ bitmap }) => bitmap.isBlack && seenWhileBlack.push(pipeline.testVisibility(eyes(100, 100))),
    );
    mishap(fake);
    expect(await explored([100, 100], [400, 400], [1020, 650], [950, 720])).toEqual([
      true,
      true,
      true,
      false,
    ]);
    expect([seenWhileBlack, frames.at(-1).bitmap.isBlack, errors]).toEqual([[false], undefined, []]);
  });

  test("workers that crash while idle are replaced", async () => {
    const { pipeline, fake, frames } = await startPipeline();
    pipeline.setSource(eyes(100, 100));
    await pipeline.settled();
    frames.length = 0;
    fake.crash("sight");
    await vi.waitFor(
      () => expect(frames.map(({ bitmap }) => !!bitmap.isBlack)).toEqual([true, false]),
      20_000,
    );
    expect(pipeline.testVisibility({ x: 100, y: 100 })).toBe(true);
  });

  test("workers that keep failing are reported once, and tried again", async () => {
    const { pipeline, fake, errors, explored } = await startPipeline();
    fake.refusesToLoad = true;
    fake.crash("compositor");
    pipeline.setSource(eyes(100, 100));
    for (let i = 0; i < 2; i++) await expect(pipeline.settled()).rejects.toThrow(/the map stays hidden/);
    expect(errors).toHaveLength(1);
    fake.refusesToLoad = false;
    expect(await explored([100, 100])).toEqual([true]);
  });

  test("workers that cannot load name the option to set", async () => {
    const { spawn } = Object.assign(fakeWorkers(), { refusesToLoad: true });
    const pipeline = new Pipeline(SCENE, {}, spawn);
    pipeline.errors$.subscribe(() => {});
    await expect(pipeline.started()).rejects.toThrow(/could not be loaded.*set the option workerUrl/);
  });
});

test("misuse throws one sentence, and changes nothing", async () => {
  const { pipeline } = await startPipeline();
  expect(() => pipeline.setSource({ ...eyes(1, 1), kind: "lamp" })).toThrow(/kind must be "vision"/);
  expect(() => pipeline.setSource(lamp(NaN, 1))).toThrow(/finite x and y/);
  expect(() => pipeline.setSource({ ...lamp(1, 1), color: "warm" })).toThrow(/color must be like/);
  expect(() => pipeline.setSource(lamp(1, 1, -5))).toThrow(/radius must not be negative/);
  expect(() => pipeline.addWall(DOOR)).toThrow(/Two walls have the id/);
  expect(() => pipeline.updateWall("door", { c: [0, 0, NaN, 0] })).toThrow(/c must be four finite/);
  expect(() => pipeline.removeWall("gate")).toThrow(/no wall with the id "gate"/);
  expect(() => pipeline.setView({ rect: BOUNDS, width: 0, height: 1 })).toThrow(/from 1 to 7680/);
  pipeline.setSource(eyes(900, 500, Infinity));
  await pipeline.settled();
  expect([100, 1100].map((x) => pipeline.testVisibility({ x, y: 500 }))).toEqual([true, false]);
  await pipeline.destroy();
  expect(() => pipeline.setSource(eyes(1, 1))).toThrow(/destroyed/);
});
