import { describe, expect, test } from "vitest";
import { difference, isNear, token, useTabletop, wall } from "./harness.js";

const table = useTabletop();
const { show, read, picture } = table;

describe("images", () => {
  test("a map wider than any texture is drawn whole", async () => {
    const src = await read(() => {
      const canvas = Object.assign(document.createElement("canvas"), { width: 20_000, height: 40 });
      const pen = canvas.getContext("2d", { willReadFrequently: true });
      ["#f00", "#00f"].forEach((fillStyle, half) =>
        Object.assign(pen, { fillStyle }).fillRect(half * 10_000, 0, 10_000, 40),
      );
      return canvas.toDataURL();
    });
    await show({ background: { src }, grid: { type: 0 } });
    const { at } = await picture();
    const wrong = Array.from({ length: 800 }, (_, x) => x).filter(
      (x) => !isNear(at(x, 300), x < 400 ? [255, 0, 0] : [0, 0, 255], 40),
    );
    expect(wrong.filter((x) => Math.abs(x - 400) > 2)).toEqual([]);
  });

  test("an absent image gives the floor, and another origin is asked only if that is allowed", async () => {
    const { page } = table;
    const remote = page.url().replace("127.0.0.1", "localhost").replace("page.html", "remote.png");
    let requests = 0;
    await page.route(remote, (route) => (requests++, route.abort()));
    await show({});
    const floor = await picture();
    for (const src of ["maps/absent.webp", remote]) {
      await show({ background: { src }, tiles: [{ width: 99, height: 99, texture: { src } }] });
      expect(difference(floor, await picture())).toBe(0);
    }
    expect(requests).toBe(0);
    await read(async (_, src) => {
      const other = await createTabletop(document.createElement("div"), { remoteImages: true });
      await other.load({ background: { src } });
      await other.settled();
      await other.destroy();
    }, remote);
    expect(requests).toBe(1);
  });
});

describe("the GPU", () => {
  const src =
    'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path d="M0 0h9v9H0z" fill="lime"/></svg>';
  const busy = {
    background: { src },
    tiles: [{ x: 500, y: 400, width: 99, height: 99, texture: { src, tint: "#008000" } }],
    tokens: [
      token("a", 100, 100, { displayName: 50, elevation: 5 }),
      token("b", 300, 100, { texture: { src, tint: "#004000" } }),
    ],
    walls: [wall("door", [400, 300, 400, 400], { door: 1 })],
  };

  test("the picture returns after its context is lost", async () => {
    await show(busy);
    const before = await picture();
    expect([before.at(50, 550), before.at(550, 450), before.at(350, 150)]).toEqual([
      [0, 255, 0],
      [0, 128, 0],
      [0, 64, 0],
    ]);
    await read(async ({ canvas }) => {
      const next = (type) =>
        new Promise((resolve) => canvas.addEventListener(type, () => setTimeout(resolve), { once: true }));
      const loser = canvas.getContext("webgl2").getExtension("WEBGL_lose_context");
      await Promise.all([next("webglcontextlost"), loser.loseContext()]);
      await Promise.all([next("webglcontextrestored"), loser.restoreContext()]);
    });
    expect(difference(before, await picture())).toBeLessThan(3);
  });

  test("switching scenes frees as many textures and buffers as it makes", async () => {
    await show(busy);
    await read(({ canvas }) => {
      const gl = canvas.getContext("webgl2");
      window.live = new Set();
      for (const kind of ["Texture", "Buffer"]) {
        const [create, remove] = [gl[`create${kind}`].bind(gl), gl[`delete${kind}`].bind(gl)];
        gl[`create${kind}`] = (made = create()) => (window.live.add(made), made);
        gl[`delete${kind}`] = (made) => (window.live.delete(made), remove(made));
      }
    });
    const counts = [];
    for (let i = 0; i < 5; i++) {
      await show(busy);
      counts.push(await read(() => window.live.size));
    }
    expect(counts[1]).toBeGreaterThan(0);
    expect(counts[4]).toBeLessThanOrEqual(counts[1]);
  });
});
