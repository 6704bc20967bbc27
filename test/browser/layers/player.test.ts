import { describe, expect, test } from "vitest";
import { difference, HERO, token, useTabletop, wall } from "./harness.js";

const table = useTabletop();
const { show, read, drag, controlled, picture } = table;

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
