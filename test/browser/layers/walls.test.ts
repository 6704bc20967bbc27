import { describe, expect, test } from "vitest";
import { difference, isNear, token, useTabletop, wall } from "./harness.js";

const table = useTabletop();
const { show, read, drag, holding, controlled, picture, touch } = table;
const CORNER = [
  wall("top", [100, 100, 300, 100]),
  wall("side", [300, 100, 300, 300]),
  wall("far", [600, 100, 600, 300]),
];
const coords = () => read(({ scene }) => scene.walls.map(({ c }) => c));
const ORIGINAL = CORNER.map(({ c }) => c);

async function edit(scene, layer, tool = "select") {
  await show(scene);
  await read((tabletop, [layer, tool]) => void (tabletop[layer].activate().tool = tool), [layer, tool]);
}

describe("drawing walls", () => {
  test("a drag snaps to a corner, the fine grid and another wall's end, but not with Shift", async () => {
    await edit({ walls: [wall("odd", [503, 407, 603, 407])] }, "walls", "draw");
    await drag([104, 96], [227, 139]);
    await drag([400, 500], [498, 410]);
    await holding("Shift", () => drag([104, 296], [227, 339]));
    expect((await coords()).slice(1)).toEqual([
      [100, 100, 225, 138],
      [400, 500, 503, 407],
      [104, 296, 227, 339],
    ]);
  });

  test("clicks chain walls until Escape, a right click or a double click; Ctrl chains from a drag", async () => {
    const { mouse, keyboard } = table.page;
    await edit({}, "walls", "draw");
    for (const point of [
      [100, 100],
      [200, 100],
      [200, 200],
    ])
      await mouse.click(...point);
    await keyboard.press("Escape");
    await holding("Control", () => drag([400, 100], [500, 100]));
    await mouse.click(500, 200);
    await mouse.click(700, 500, { button: "right" });
    await mouse.click(100, 400);
    await mouse.dblclick(200, 400);
    await mouse.click(700, 400);
    expect(await coords()).toEqual([
      [100, 100, 200, 100],
      [200, 100, 200, 200],
      [400, 100, 500, 100],
      [500, 100, 500, 200],
      [100, 400, 200, 400],
    ]);
  });

  test("each kind is drawn in its colour, by finger too", async () => {
    const kinds = {
      normal: [255, 243, 196],
      terrain: [127, 211, 90],
      invisible: [95, 227, 220],
      ethereal: [231, 156, 255],
      window: [143, 196, 255],
      door: [255, 154, 60],
      secret: [180, 92, 255],
    };
    await edit({}, "walls", "draw");
    for (const [index, kind] of Object.keys(kinds).entries()) {
      await read(({ walls }, kind) => void (walls.kind = kind), kind);
      await touch([100, 150, 200].map((y) => [[100 + 100 * index, y]]));
    }
    expect(await read(({ walls }) => walls.placeables.map(({ kind }) => kind))).toEqual(Object.keys(kinds));
    const { at } = await picture();
    Object.values(kinds).forEach((color, index) =>
      expect(isNear(at(100 + 100 * index, 130), color)).toBe(true),
    );
    expect(await read(({ scene }) => scene.walls.contents[4].threshold)).toMatchObject({
      sight: 10,
      attenuation: true,
    });
  });
});

describe("editing walls", () => {
  test("click, Shift-click, Alt-click, box and Ctrl+A select", async () => {
    const { mouse, keyboard } = table.page;
    await edit({ walls: CORNER }, "walls");
    await mouse.click(200, 103);
    await holding("Shift", () => mouse.click(600, 200));
    expect(await controlled()).toEqual(["far", "top"]);
    await holding("Alt", () => mouse.click(200, 100));
    expect(await controlled()).toEqual(["side", "top"]);
    await drag([250, 150], [700, 400]);
    expect(await controlled()).toEqual(["far", "side"]);
    await keyboard.press("Control+a");
    expect(await controlled()).toHaveLength(3);
  });

  test("dragging an end moves the joint, or only the controlled wall", async () => {
    await edit({ walls: CORNER }, "walls");
    await drag([300, 100], [400, 200]);
    expect((await coords()).slice(0, 2)).toEqual([
      [100, 100, 400, 200],
      [400, 200, 300, 300],
    ]);
    await table.page.mouse.click(350, 250);
    await drag([400, 200], [500, 400]);
    expect((await coords()).slice(0, 2)).toEqual([
      [100, 100, 400, 200],
      [500, 400, 300, 300],
    ]);
  });

  test("many are moved, turned, pasted and deleted, and every step is undone", async () => {
    const { mouse, keyboard } = table.page;
    await edit({ walls: CORNER }, "walls");
    await drag([50, 50], [400, 400]);
    await drag([200, 100], [302, 101]);
    await keyboard.press("ArrowDown");
    expect((await coords()).slice(0, 2)).toEqual([
      [200, 200, 400, 200],
      [400, 200, 400, 400],
    ]);
    await read(({ walls }) => walls.rotateMany({ delta: 90 }).then(Boolean));
    expect((await coords()).slice(0, 2)).toEqual([
      [400, 200, 400, 400],
      [400, 400, 200, 400],
    ]);
    await keyboard.press("Control+c");
    await keyboard.press("Delete");
    await mouse.move(601, 402);
    await keyboard.press("Control+v");
    expect(await coords()).toEqual([ORIGINAL[2], [700, 300, 700, 500], [700, 500, 500, 500]]);
    for (let step = 0; step < 5; step++) await keyboard.press("Control+z");
    expect(await read(({ walls }) => ["top", "side", "far"].map((id) => walls.get(id).coords))).toEqual(
      ORIGINAL,
    );
    expect(await coords()).toHaveLength(3);
  });

  test("the sheet edits kind, direction, door and threshold of all controlled walls", async () => {
    const { page } = table;
    await edit({ walls: CORNER }, "walls");
    await drag([50, 50], [400, 400]);
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Window" }).click();
    await page.getByLabel("Blocks from").selectOption("Left only");
    await page.getByLabel("Door type").selectOption("Secret door");
    await page.getByLabel("Sight distance").fill("25");
    await page.keyboard.press("Enter");
    const edited = { sight: 30, dir: 1, door: 2, threshold: { sight: 25, light: 10 } };
    expect(await read(({ scene }) => scene.walls.toObject())).toMatchObject([
      edited,
      edited,
      { sight: 20, dir: 0 },
    ]);
  });

  test("updateAll filters, deleteAll asks, and a mixed edit is one step to undo", async () => {
    const { page } = table;
    await edit({ walls: CORNER }, "walls");
    await read(({ walls }) => walls.updateAll({ door: 1 }, ({ id }) => id !== "far").then(Boolean));
    expect(await read(({ walls }) => walls.doors.map(({ id }) => id))).toEqual(["top", "side"]);
    for (const [name, left] of [
      ["Cancel", 3],
      ["Delete", 0],
    ]) {
      const deleting = read(({ walls }) => walls.deleteAll().then(Boolean));
      await page.getByRole("button", { name }).click();
      await deleting;
      expect(await coords()).toHaveLength(left);
    }
    await read(async ({ walls }) => {
      await walls.undoHistory();
      await walls.edit({
        create: [{ c: [0, 0, 9, 9] }],
        update: [{ _id: "top", c: [1, 1, 2, 2] }],
        delete: ["far"],
      });
      await walls.undoHistory();
    });
    expect(await coords()).toEqual(ORIGINAL);
  });
});

test("rays, collisions, endpoints and polygons follow the walls", async () => {
  await show({ walls: [CORNER[0], { ...CORNER[1], dir: 2 }, { ...CORNER[2], sight: 0 }] });
  const result = await read(async ({ walls }) => {
    const ray = new Ray({ x: 200, y: 200 }, { x: 700, y: 200 });
    const hits = walls.placeables.flatMap((wall) => WallsLayer.testWall(ray, wall) ?? []);
    const { los, fov } = walls.computePolygon(ray.A, 50);
    const cone = {
      density: 45,
      limitAngle: true,
      aMin: 0,
      aMax: Math.PI / 2,
      endpoints: [
        [10, 1],
        [-10, 1],
      ],
    };
    const answers = {
      move: walls.getRayCollisions(ray, { type: "movement", mode: "all" }).map(({ x }) => x),
      back: [
        walls.checkCollision(ray.reverse(), { type: "sight" }),
        WallsLayer.testWall(ray.reverse(), walls.get("side")),
      ],
      closest: WallsLayer.getClosestCollision(hits.reverse()).x,
      endpoints: walls.endpoints,
      nearestEnd: WallsLayer.getClosestEndpoint({ x: 0, y: 500 }, walls.get("side")),
      rays: [WallsLayer.castRays(0, 0, 10).length, WallsLayer.castRays(0, 0, 10, cone).length],
      seen: [los.contains(200, 500), los.contains(400, 200), fov.contains(200, 500)],
      unrestricted: walls.computePolygon(ray.A, null, { unrestricted: true }).los.area,
      indexed: [...walls.quadtree.getObjects({ x: 550, y: 150, width: 100, height: 10 })].map(({ id }) => id),
    };
    await walls.get("side").delete();
    return { ...answers, afterwards: walls.checkCollision(ray, { type: "sight" }) };
  });
  expect(result).toEqual({
    move: [300, 600],
    back: [false, null],
    closest: 300,
    endpoints: [
      [100, 100],
      [300, 100],
      [300, 300],
    ],
    nearestEnd: [300, 300],
    rays: [60, 6],
    seen: [true, false, false],
    unrestricted: 480_000,
    indexed: ["far"],
    afterwards: false,
  });
});

test("a roof shuts the window under it, and lifts over a token beneath it", async () => {
  const roof = { x: 400, y: 100, width: 300, height: 300, restrictions: { light: true } };
  const walls = [
    wall("window", [400, 100, 400, 400], { sight: 0, move: 0 }),
    wall("fence", [100, 500, 700, 500]),
  ];
  const seesIn = () =>
    read(
      ({ walls }) =>
        !walls.checkCollision({ A: { x: 350, y: 250 }, B: { x: 450, y: 250 } }, { type: "sight" }),
    );
  await show({ walls, tiles: [roof], tokens: [token("a", 300, 200)] });
  await table.page.mouse.click(350, 250);
  expect(await read(({ walls }) => walls.identifyInteriorWalls().map(({ id }) => id))).toEqual(["window"]);
  expect([await seesIn(), isNear((await picture()).at(650, 350), [90, 74, 72])]).toEqual([false, true]);
  await table.page.keyboard.press("ArrowRight");
  expect([await seesIn(), isNear((await picture()).at(650, 350), [90, 74, 72])]).toEqual([true, false]);
  await table.page.keyboard.press("ArrowLeft");
  expect(await seesIn()).toBe(false);
  await read(({ scene }) => scene.tiles.contents[0].delete().then(Boolean));
  expect(await seesIn()).toBe(true);
});

test("lights are placed, moved, edited and deleted, and have handles only on their layer", async () => {
  const { page } = table;
  const lights = () => read(({ scene }) => scene.lights.toObject());
  await edit({}, "lights", "draw");
  await drag([203, 198], [400, 200]);
  await page.mouse.click(652, 447);
  expect(await lights()).toMatchObject([
    { x: 200, y: 200, config: { dim: 10, bright: 5 } },
    { x: 650, y: 450, config: { dim: 30 } },
  ]);
  await page.keyboard.press("Delete");
  await drag([200, 200], [304, 247]);
  await page.mouse.dblclick(300, 250);
  await page.getByLabel("Dim radius").fill("15");
  await page.getByLabel("Animation").selectOption("Pulse");
  await page.getByLabel("Turned off").check();
  await page.getByRole("button", { name: "Save" }).click();
  expect(await lights()).toMatchObject([
    { x: 300, y: 250, hidden: true, config: { dim: 15, animation: { type: "pulse" } } },
  ]);
  const withHandle = await picture();
  await read(({ tokens }) => void tokens.activate());
  expect(difference(withHandle, await picture(), [290, 240, 20, 20])).toBeGreaterThan(60);
});

test("a level shows its own walls and tokens, and takes what is drawn on it", async () => {
  const levels = [{ _id: "ground" }, { _id: "attic" }];
  const walls = [{ ...CORNER[0], levels: ["ground"] }, { ...CORNER[1], levels: ["attic"] }, CORNER[2]];
  const shown = () =>
    read(({ walls, tokens }) => [...walls.placeables, ...tokens.placeables].map(({ id }) => id));
  await edit({ levels, walls, tokens: [token("bat", 0, 0, { level: "attic" })] }, "walls", "draw");
  expect(await shown()).toEqual(["top", "far"]);
  await read((tabletop) => tabletop.viewLevel("attic"));
  expect(await shown()).toEqual(["side", "far", "bat"]);
  await drag([100, 500], [200, 500]);
  expect(await read(({ scene }) => scene.walls.contents[3].levels)).toEqual(["attic"]);
});
