import { expect, test } from "vitest";

export function crosshairsTests(table) {
  /** Shows crosshairs on the game master's page. `aimed.result` is what they resolve to. */
  async function aim(config = {}) {
    const result = table.gm.evaluate(async (config) => {
      const { scene, ...data } = await warpgate.crosshairs.show(config, { show: (live) => (wg.live = live) });
      return { ...data, isViewedScene: scene === wg.scene() };
    }, config);
    await table.untilAiming(table.gm);
    return { result };
  }
  const live = (field) => table.gm.evaluate((field) => wg.live[field], field);
  const assign = (fields) => table.gm.evaluate((fields) => void Object.assign(wg.live, fields), fields);
  const expectColors = (points, colors) =>
    expect
      .poll(() =>
        table.colorsAt(
          table.gm,
          points.map(([x, y]) => ({ x, y })),
        ),
      )
      .toEqual(colors);
  const overlaySize = () => table.gm.evaluate(() => warpgateHost.canvas.overlay().children.length);
  /** An image whose halves have the two colours. */
  const image = (left, right = left) =>
    table.gm.evaluate(
      (colors) => {
        const canvas = Object.assign(document.createElement("canvas"), { width: 64, height: 64 });
        colors.forEach((fillStyle, half) =>
          Object.assign(canvas.getContext("2d"), { fillStyle }).fillRect(32 * half, 0, 32, 64),
        );
        return canvas.toDataURL();
      },
      [left, right],
    );
  async function wheel(key, deltaY) {
    if (key) await table.gm.keyboard.down(key);
    await table.gm.mouse.wheel(0, deltaY);
    if (key) await table.gm.keyboard.up(key);
  }

  test("a range loop swaps icon and label, and its late draw leaves nothing", async () => {
    const before = await overlaySize();
    const placing = table.gm.evaluate(
      async ([near, far]) => {
        let loop;
        const follow = async (live) => {
          while (live.inFlight) {
            await warpgate.wait(100);
            live.icon = live.x < 400 ? near : far;
            await live.draw();
            live.label = live.x < 400 ? "██████" : "";
          }
          await live.draw();
        };
        const { x, y, size, width, radius, cancelled } = await warpgate.crosshairs.show(
          { size: 1, interval: -1 },
          { show: (live) => (loop = follow(live)) },
        );
        await loop;
        return { x, y, size, width, radius, cancelled };
      },
      [await image("#00ff00"), await image("#ff0000")],
    );
    await table.untilAiming(table.gm);
    const { zoom } = await table.gm.evaluate(() => warpgateHost.canvas.view());
    const labelY = 500 + 18 / zoom;
    await table.pointAt(table.gm, { x: 640, y: 430 });
    await expectColors(
      [
        [650, 450],
        [640, labelY],
      ],
      ["red", "other"],
    );
    await table.pointAt(table.gm, { x: 228, y: 472 });
    await expectColors(
      [
        [250, 450],
        [240, labelY],
        [650, 450],
      ],
      ["green", "white", "other"],
    );
    await table.place(table.gm, { x: 228, y: 472 });
    expect(await placing).toEqual({ x: 250, y: 450, size: 1, width: 1, radius: 50, cancelled: false });
    await expectColors([[250, 450]], ["other"]);
    expect(await overlaySize()).toBe(before);
  });

  test("outline, fill, texture and shape are drawn as configured", async () => {
    const { result } = await aim({
      x: 500,
      y: 300,
      size: 4,
      lockPosition: true,
      drawIcon: false,
      fillColor: "#ff0000",
      fillAlpha: 1,
    });
    await expectColors(
      [
        [500, 300],
        [700, 300],
        [680, 480],
      ],
      ["red", "white", "other"],
    );
    await assign({ t: "rect", drawOutline: false, texture: await image("#00ff00", "#0000ff") });
    await expectColors(
      [
        [320, 480],
        [460, 300],
        [548, 300],
        [680, 480],
      ],
      ["green", "green", "blue", "blue"],
    );
    await assign({ tileTexture: true });
    await expectColors(
      [
        [516, 300],
        [548, 300],
        [580, 300],
      ],
      ["green", "blue", "green"],
    );
    await assign({
      t: "cone",
      texture: null,
      direction: 90,
      label: "██████",
      labelOffset: { x: -300, y: -200 },
    });
    const { zoom } = await table.gm.evaluate(() => warpgateHost.canvas.view());
    await expectColors(
      [
        [500, 450],
        [650, 300],
        [190, 300 + 18 / zoom],
      ],
      ["red", "other", "white"],
    );
    await table.place(table.gm, { x: 100, y: 100 });
    expect(await result).toMatchObject({
      x: 500,
      y: 300,
      t: "cone",
      radius: 200,
      distance: 10,
      isViewedScene: true,
    });
  });

  test.each([
    [2, 250, 450],
    [1, 200, 500],
    [-1, 250, 450],
    [4, 225, 475],
  ])("an interval of %i snaps to (%i, %i)", async (interval, x, y) => {
    const { result } = await aim({ interval });
    await table.place(table.gm, { x: 232, y: 468 });
    expect(await result).toMatchObject({ x, y });
  });

  test("the wheel turns, and resizes only when the size is unlocked", async () => {
    const { result } = await aim({ interval: 0 });
    await table.pointAt(table.gm, { x: 432, y: 368 });
    for (const [key, direction] of [
      [null, 5],
      ["Control", 20],
      ["Shift", 35],
    ]) {
      await wheel(key, 100);
      await expect.poll(() => live("direction")).toBe(direction);
    }
    await assign({ lockSize: false, size: 0.5 });
    for (const [deltaY, size] of [
      [100, 0.25],
      [100, 0.25],
      [-100, 0.5],
    ]) {
      await wheel("Shift", deltaY);
      await expect.poll(() => live("size")).toBe(size);
    }
    await table.place(table.gm, { x: 432, y: 368 });
    expect(await result).toMatchObject({ direction: 35, size: 0.5, x: expect.closeTo(432, -0.7) });
  });

  test("Alt and the wheel zoom, a right drag and the edge pan, and a right click cancels", async () => {
    const { gm } = table;
    const view = () => gm.evaluate(() => warpgateHost.canvas.view());
    const start = await view();
    const { result } = await aim();
    await table.pointAt(gm, { x: 500, y: 400 });
    await wheel("Alt", -100);
    await expect.poll(async () => (await view()).zoom).toBeGreaterThan(start.zoom);
    await gm.mouse.down({ button: "right" });
    await table.pointAt(gm, { x: 440, y: 400 });
    await gm.mouse.up({ button: "right" });
    expect([await live("inFlight"), await live("direction")]).toEqual([true, 0]);
    const dragged = await view();
    let nudge = 0;
    const pushAtEdge = async () => {
      const { rect, zoom } = await view();
      await table.pointAt(gm, { x: rect.x + 10 / zoom, y: 400 + 10 * (nudge++ % 2) });
      return rect.x;
    };
    await expect.poll(pushAtEdge).toBeLessThan(dragged.rect.x);
    await table.place(gm, { x: 500, y: 400 }, "right");
    expect((await result).cancelled).toBe(true);
    await gm.evaluate(
      ({ rect, zoom }) =>
        warpgateHost.canvas.panTo({
          x: rect.x + rect.width / 2,
          y: rect.y + rect.height / 2,
          zoom,
          duration: 0,
        }),
      start,
    );
    await expect.poll(async () => (await view()).zoom).toBeCloseTo(start.zoom);
  });

  test("a click does not reach the token beneath, and the selection can be remembered", async () => {
    const ids = [
      await table.token({ name: "Chosen" }),
      await table.token({ name: "Beneath" }, { x: 400, y: 400 }),
    ];
    const controlled = () => table.gm.evaluate(() => warpgateHost.canvas.controlled().map(({ id }) => id));
    await table.gm.evaluate((id) => warpgateHost.canvas.control([wg.token(id)]), ids[0]);
    for (const rememberControlled of [false, true]) {
      const { result } = await aim({ rememberControlled });
      if (rememberControlled) await table.gm.evaluate(() => warpgateHost.canvas.control([]));
      await table.place(table.gm, { x: 450, y: 450 });
      await result;
      expect(await controlled()).toEqual([ids[0]]);
    }
  });

  test("a macro finds it by its tag, edits its document and ends it", async () => {
    const outcome = await table.gm.evaluate(async () => {
      const tag = {};
      const placing = warpgate.crosshairs.show({ tag });
      const live = warpgate.crosshairs.getTag(tag);
      const lookalike = warpgate.crosshairs.getTag({});
      live.document.updateSource({ x: 123, "flags.world.kind": "fire", borderColor: "#ff0000" });
      live.refresh().inFlight = false;
      const { x, flags, borderColor, cancelled } = await placing;
      return {
        x,
        flags,
        borderColor,
        cancelled,
        lookalike,
        after: warpgate.crosshairs.getTag(tag),
        isClass: live instanceof warpgate.abstract.Crosshairs,
      };
    });
    expect(outcome).toEqual({
      x: 123,
      flags: { world: { kind: "fire" } },
      borderColor: "#ff0000",
      cancelled: true,
      isClass: true,
    });
  });

  test("collect gives an array for one type and an object for several", async () => {
    await table.token({ name: "Hen" }, { x: 400, y: 300 });
    await table.token({ name: "Ox" }, { x: 500, y: 300 });
    const found = await table.gm.evaluate(() => {
      const area = { x: 350, y: 350, radius: 150, scene: wg.scene() };
      const describe = (documents) =>
        documents.map((document) => document === wg.token(document.id) && document.name);
      const isPlaceable = (placeable) => placeable === warpgateHost.canvas.placeableOf(placeable.document);
      return [
        describe(warpgate.crosshairs.collect(area)),
        describe(warpgate.crosshairs.collect(area, ["Token"], isPlaceable).Token),
      ];
    });
    expect(found).toEqual([["Hen"], ["Hen", "Ox"]]);
  });

  test("highlightRing colours bands of cells until they are cleared or expire", async () => {
    const before = await overlaySize();
    const cells = await table.gm.evaluate(() =>
      warpgate.grid.highlightRing({ x: 450, y: 350, rings: 3 }, { colors: ["#ff0000", null, "#0000ff"] }),
    );
    expect(cells).toHaveLength(8 + 24);
    await expectColors(
      [
        [450, 350],
        [550, 350],
        [650, 350],
        [750, 350],
      ],
      ["other", "red", "other", "blue"],
    );
    await table.gm.evaluate(() =>
      warpgate.grid.highlightRing({ x: 450, y: 350, rings: [2] }, { lifetime: 50 }),
    );
    await expect.poll(overlaySize).toBe(before);
  });
}
