import { describe, expect, test } from "vitest";
import { difference, HERO, isNear, token, useTabletop, wall } from "./harness.js";

const table = useTabletop();
const { show, read, drag, controlled, picture, touch } = table;
const worldAt = (x, y) =>
  read((tabletop, point) => Object.values(tabletop.toWorld(point)).map(Math.round), { x, y });
const zoom = () => read(({ view }) => view.zoom);

describe("the view", () => {
  test("the right button and the arrow keys pan, and the wheel zooms about the pointer", async () => {
    const { mouse, keyboard } = table.page;
    await show({});
    await mouse.move(400, 300);
    await mouse.down({ button: "right" });
    await mouse.move(450, 330);
    await mouse.up({ button: "right" });
    expect(await worldAt(450, 330)).toEqual([400, 300]);
    await mouse.wheel(0, -200);
    await expect.poll(zoom).toBeGreaterThan(1.2);
    expect(await worldAt(450, 330)).toEqual([400, 300]);
    await keyboard.press("ArrowRight");
    expect(await worldAt(370, 330)).toEqual([400, 300]);
  });

  test("one finger pans and two zoom", async () => {
    await show({});
    await touch([[[400, 300]], [[420, 300]], [[440, 300]]]);
    expect(await worldAt(440, 300)).toEqual([400, 300]);
    await touch([
      [
        [390, 300],
        [490, 300],
      ],
      [
        [365, 300],
        [515, 300],
      ],
      [
        [340, 300],
        [540, 300],
      ],
    ]);
    expect(await zoom()).toBeCloseTo(2);
    expect(await worldAt(440, 300)).toEqual([400, 300]);
  });

  test("settled waits for an animated pan, and then no frame is drawn", async () => {
    await show({ tokens: [token("a", 0, 0)], walls: [wall("w", [0, 0, 99, 99])] });
    const result = await read(async (tabletop) => {
      void tabletop.panTo({ x: 100, y: 100, zoom: 2, duration: 200 });
      await tabletop.settled();
      const { draws } = window;
      for (let i = 0; i < 10; i++) await new Promise(requestAnimationFrame);
      return {
        at: tabletop.toScreen({ x: 100, y: 100 }),
        hasDrawn: draws > 0,
        idleDraws: window.draws - draws,
      };
    });
    expect(result).toEqual({ at: { x: 400, y: 300 }, hasDrawn: true, idleDraws: 0 });
  });

  test("captured input reaches no layer until it is released", async () => {
    await show({ tokens: [token("a", 100, 100)] });
    await read(
      (tabletop) =>
        void (window.release = tabletop.captureInput({ click: (point) => (window.clicked = point) })),
    );
    await table.page.mouse.click(150, 150);
    expect([await read(() => window.clicked), await controlled()]).toEqual([{ x: 150, y: 150 }, []]);
    await read(() => window.release());
    await table.page.mouse.click(150, 150);
    expect(await controlled()).toEqual(["a"]);
  });

  test.each([
    ["square", 1, [100, 150], [150, 150]],
    ["pointy hex", 3, [100, 58], [50, 58]],
    ["flat hex", 5, [58, 100], [58, 50]],
  ])("a %s grid is drawn on the sides of its cells", async (_, type, side, center) => {
    await show({
      grid: { type, color: "#ff0000", alpha: 1 },
      bounds: { x: 0, y: 0, width: 800, height: 600 },
    });
    const { at } = await picture();
    const redness = ([x, y]) => at(x, y)[0] - at(x, y)[1];
    expect(redness(side)).toBeGreaterThan(60);
    expect(redness(center)).toBeLessThan(25);
  });
});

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

describe("a player", () => {
  const hero = token("hero", 100, 200, { actorId: "hero", sight: { enabled: true, range: null } });
  const marked = { displayName: 50, displayBars: 50, elevation: 5, effects: ["icons/svg/fire.svg"] };
  const plain = {
    actors: [HERO],
    tokenVision: true,
    tokens: [hero],
    walls: [wall("wall", [400, 0, 400, 600])],
  };
  const secretive = {
    ...plain,
    tokens: [
      hero,
      token("lurker", 200, 400, { ...marked, hidden: true }),
      token("beyond", 500, 200, marked),
      token("ownHidden", 200, 0, { actorId: "hero", hidden: true }),
    ],
    walls: [
      wall("wall", [400, 0, 400, 600], { door: 2 }),
      wall("glass", [50, 550, 350, 550], { sight: 0, light: 0 }),
      wall("unseenDoor", [600, 400, 700, 400], { door: 1 }),
    ],
    lights: [{ x: 300, y: 300, hidden: true, config: { dim: 10 } }],
    tiles: [{ x: 0, y: 0, width: 300, height: 300, hidden: true, restrictions: { light: true } }],
  };

  test("gets the same picture with secrets as without, whatever they try", async () => {
    const { mouse, keyboard } = table.page;
    await show(plain, "player");
    const expected = await picture();
    await show(secretive, "player");
    await read((tabletop) => {
      tabletop.setOverlays({ mesh: true, quadtree: true, polygons: true });
      for (const layer of [tabletop.walls, tabletop.lights]) layer.activate().controlAll();
      for (const id of ["lurker", "beyond"])
        tabletop.tokens.get(id).setTarget(true, { user: tabletop.world.user, releaseOthers: false });
    });
    for (const point of [
      [250, 450],
      [550, 250],
      [250, 50],
      [400, 300],
      [650, 400],
    ]) {
      await mouse.dblclick(...point);
      await mouse.click(...point, { button: "right" });
      await keyboard.press("t");
      expect(
        await read(({ tokens, canvas }) => [
          tokens.hover?.id,
          tokens.targets.length,
          tokens.controlled.length,
          canvas.style.cursor,
        ]),
      ).toEqual([undefined, 0, 0, ""]);
    }
    expect(difference(expected, await picture())).toBeLessThan(3);
    expect(await read(({ scene }) => scene.walls.map(({ ds }) => ds))).toEqual([0, 0, 0]);
    await drag([5, 5], [790, 590]);
    expect(await controlled()).toEqual(["hero"]);
    expect(
      await read(({ tokens }) => [
        tokens.cycleTokens(),
        tokens.controlled[0].id,
        tokens.targetObjects(tabletop.scene.bounds),
      ]),
    ).toEqual([true, "hero", 1]);

    await read((tabletop) => tabletop.viewAs(null));
    const withOverlays = await picture();
    expect(await read(({ tokens }) => tokens.placeables.every(({ isVisible }) => isVisible))).toBe(true);
    await read((tabletop) => tabletop.setOverlays({ mesh: false, quadtree: false, polygons: false }));
    expect(difference(withOverlays, await picture(), [420, 20, 360, 150])).toBeGreaterThan(40);
  });

  test("sees no hidden place in any frame, from a switch of user or scene on", async () => {
    await show(secretive);
    const { frames, brightest } = await read(async (tabletop, scene) => {
      const pen = new OffscreenCanvas(800, 600).getContext("2d", { willReadFrequently: true });
      const result = { frames: 0, brightest: 0 };
      window.afterDraw = () => {
        pen.drawImage(tabletop.canvas, 0, 0);
        const { data } = pen.getImageData(430, 20, 350, 560);
        result.frames++;
        for (let i = 1; i < data.length; i += 4) result.brightest = Math.max(result.brightest, data[i]);
      };
      await tabletop.viewAs("player");
      await tabletop.settled();
      await tabletop.load({ ...scene, width: 800, height: 600, padding: 0 });
      await tabletop.settled();
      window.afterDraw = null;
      return result;
    }, secretive);
    expect(frames).toBeGreaterThan(1);
    expect(brightest).toBeLessThan(30);
  });

  test("loses control of a token that is hidden or taken away", async () => {
    await show(plain, "player");
    const states = await read(async ({ tokens, actors }) => {
      const hero = tokens.get("hero");
      const states = [hero.control()];
      await hero.update({ hidden: true });
      states.push(hero.controlled);
      await hero.update({ hidden: false });
      states.push(hero.control());
      await actors.get("hero").update({ "ownership.player": 0 });
      return [...states, hero.controlled];
    });
    expect(states).toEqual([true, false, true, false]);
  });
});

describe("loading", () => {
  test("refused data leaves the open scene, also when it has the same id", async () => {
    await show({ _id: "kept", walls: [wall("w", [0, 0, 9, 9])] });
    const message = await read((tabletop) =>
      tabletop.load({ _id: "kept", walls: [{ c: [1] }] }).catch((error) => error.message),
    );
    expect(message).toContain("four numbers");
    expect(await read(({ scene, walls }) => [scene.id, walls.placeables.length])).toEqual(["kept", 1]);
  });

  test("the last of several loads stays, and a large one reports progress and makes few display objects", async () => {
    await show({});
    const result = await read(async (tabletop) => {
      const fractions = [];
      const watching = tabletop.progress$.subscribe(({ fraction }) => fractions.push(fraction));
      void tabletop.load({ name: "First" });
      await tabletop.load({
        ...generateScene({ kind: "dungeon", seed: 1, walls: 10_000, lights: 0, tokens: 0 }),
        name: "Second",
      });
      await tabletop.settled();
      watching.unsubscribe();
      const count = ({ children }) => children.reduce((sum, child) => sum + count(child), 1);
      return { name: tabletop.scene.name, fractions, objects: count(tabletop.walls.objects) };
    });
    expect(result.name).toBe("Second");
    expect(result.fractions.some((fraction) => fraction > 0 && fraction < 1)).toBe(true);
    expect(result.fractions.at(-1)).toBe(1);
    expect(result.objects).toBeGreaterThan(4);
    expect(result.objects).toBeLessThan(100);
  });

  test("a change of grid is followed, and a deleted scene leaves nothing", async () => {
    await show({ tokens: [token("a", 0, 0)] });
    await read(({ scene }) => scene.update({ "grid.size": 50 }).then(Boolean));
    expect(await read(({ tokens }) => tokens.get("a").w)).toBe(50);
    await read(({ scene }) => scene.delete().then(Boolean));
    expect(await read(({ scene, tokens }) => [scene, tokens.placeables])).toEqual([null, []]);
  });

  test("destroy removes the canvas and the workers, mid-walk too, and spares another tabletop", async () => {
    await show({ tokens: [token("a", 100, 100)] });
    const [before, workers] = [await picture(), table.page.workers().length];
    const result = await read(async () => {
      const element = document.body.appendChild(document.createElement("div"));
      const other = await createTabletop(element);
      await other.load({
        tokens: [{ _id: "a", displayName: 50, name: "A", sight: { enabled: true, range: 30 } }],
      });
      await other.settled();
      const height = other.canvas.clientHeight;
      const walking = other.tokens.get("a").setPosition(900, 900);
      await other.destroy();
      await Promise.all([walking, other.settled(), other.destroy()]);
      tabletop.requestFrame();
      return [height, element.children.length, await other.load({}).catch((error) => error.message)];
    });
    expect(result).toEqual([500, 0, "This tabletop has been destroyed."]);
    await expect.poll(() => table.page.workers().length).toBeLessThanOrEqual(workers);
    expect(difference(before, await picture())).toBe(0);
  });
});
