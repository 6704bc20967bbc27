import { describe, expect, test } from "vitest";
import { difference, HERO, isNear, token, useTabletop, wall } from "./harness.js";

const table = useTabletop();
const { show, read, drag, holding, controlled, placeOf, picture, touch } = table;
const MARKUP = "<img src=x onerror=alert(1)>";
const hero = token("a", 100, 100, { actorId: "hero", actorLink: true, bar1: { attribute: "hp" } });
const SCENE = {
  actors: [HERO],
  tokens: [hero, token("b", 100, 300), token("c", 600, 100)],
  walls: [wall("wall", [400, 0, 400, 200]), wall("door", [400, 200, 400, 300], { door: 1 })],
};
const targets = () => read(({ tokens }) => tokens.targets.map(({ id }) => id));
const doorState = () => read(({ scene }) => scene.walls.get("door").ds);

describe("with mouse and keyboard", () => {
  test("click, Shift-click, box and Escape control and release", async () => {
    const { mouse, keyboard } = table.page;
    await show(SCENE);
    await mouse.click(150, 150);
    expect(await controlled()).toEqual(["a"]);
    expect(isNear((await picture()).at(150, 100), [255, 176, 32])).toBe(true);
    await holding("Shift", () => mouse.click(650, 150));
    expect(await controlled()).toEqual(["a", "c"]);
    await holding("Shift", () => mouse.click(150, 150));
    expect(await controlled()).toEqual(["c"]);
    await drag([50, 50], [300, 450]);
    expect(await controlled()).toEqual(["a", "b"]);
    await keyboard.press("Escape");
    expect(await controlled()).toEqual([]);
  });

  test("Tab cycles through the tokens and then leaves the canvas", async () => {
    const { mouse, keyboard } = table.page;
    await show(SCENE);
    await mouse.click(300, 550);
    for (const [key, id] of [
      ["Tab", "a"],
      ["Tab", "b"],
      ["Shift+Tab", "a"],
      ["Tab", "b"],
      ["Tab", "c"],
    ]) {
      await keyboard.press(key);
      expect(await controlled()).toEqual([id]);
    }
    await keyboard.press("Tab");
    expect(await read(() => document.activeElement.id)).toBe("after");
    expect(await read(({ tokens }) => tokens.cycleTokens(true) && tokens.controlledTokens[0].id)).toBe("a");
  });

  test("a drag snaps, stops at a wall, passes an open door and is undone", async () => {
    await show(SCENE);
    await drag([150, 150], [270, 230]);
    expect(await placeOf("a")).toEqual([200, 200]);
    await drag([250, 250], [650, 250]);
    expect(await placeOf("a")).toEqual([300, 200]);
    await table.page.mouse.click(400, 250);
    expect(await doorState()).toBe(1);
    await drag([350, 250], [650, 250]);
    expect(await placeOf("a")).toEqual([600, 200]);
    await table.page.keyboard.press("Control+z");
    expect(await placeOf("a")).toEqual([300, 200]);
  });

  test("a drag round a corner is walked round it", async () => {
    await show(SCENE);
    await read((tabletop) => {
      window.lowest = 0;
      const [a] = tabletop.tokens.placeables;
      const follow = tabletop.tokens.moved$.subscribe(([{ path }]) => {
        window.lowest = Math.max(window.lowest, ...path.map(({ y }) => y));
        if (!a.animation) follow.unsubscribe();
      });
    });
    await drag([150, 150], [350, 450], [550, 450], [550, 150]);
    expect(await placeOf("a")).toEqual([500, 100]);
    expect(await read(() => window.lowest)).toBeGreaterThan(300);
  });

  test("Shift drops off the grid, Escape cancels, and Alt passes walls for a game master only", async () => {
    const { mouse, keyboard } = table.page;
    await show(SCENE);
    await holding("Shift", () => drag([150, 350], [183, 371]));
    expect(await placeOf("b")).toEqual([133, 321]);
    await mouse.move(150, 150);
    await mouse.down();
    await mouse.move(250, 150);
    await keyboard.press("Escape");
    await mouse.up();
    expect(await placeOf("a")).toEqual([100, 100]);
    await holding("Alt", () => drag([150, 150], [550, 150]));
    expect(await placeOf("a")).toEqual([500, 100]);
    await show(SCENE, "player");
    await holding("Alt", () => drag([150, 150], [550, 150]));
    expect(await placeOf("a")).toEqual([300, 100]);
  });

  test("controlled tokens move together by drag and by key, and each is stopped by its own walls", async () => {
    await show(SCENE);
    await drag([50, 50], [300, 450]);
    await drag([150, 150], [250, 150]);
    for (const key of ["ArrowRight", "d"]) await table.page.keyboard.press(key);
    expect([await placeOf("a"), await placeOf("b")]).toEqual([
      [300, 100],
      [400, 300],
    ]);
  });

  test("keys and the wheel turn a token", async () => {
    const { mouse, keyboard } = table.page;
    const rotation = () => read(({ tokens }) => tokens.get("a").rotation);
    await show(SCENE);
    await mouse.click(150, 150);
    await keyboard.press("Shift+ArrowLeft");
    expect(await rotation()).toBe(90);
    await keyboard.press("e");
    expect(await rotation()).toBe(135);
    await holding("Control", () => mouse.wheel(0, -100));
    await expect.poll(rotation).toBe(120);
    expect(await placeOf("a")).toEqual([100, 100]);
  });

  test("T, the target tool and its box set targets", async () => {
    const { mouse, keyboard } = table.page;
    await show(SCENE, "player");
    await mouse.click(650, 150);
    await keyboard.press("t");
    expect([await targets(), await controlled()]).toEqual([["c"], []]);
    expect(isNear((await picture()).at(604, 104), [255, 0, 255])).toBe(true);
    await read(({ tokens }) => void (tokens.tool = "target"));
    await drag([50, 50], [300, 450]);
    expect(await targets()).toEqual(["a", "b"]);
    await mouse.click(300, 550);
    expect(await targets()).toEqual([]);
  });

  test("copy, paste and delete", async () => {
    const { mouse, keyboard } = table.page;
    const places = () =>
      read(({ tokens }) => tokens.placeables.slice(3).map(({ name, x, y }) => [name, x, y]));
    await show(SCENE);
    await mouse.click(150, 350);
    await keyboard.press("Control+c");
    await mouse.move(560, 440);
    await keyboard.press("Control+v");
    expect(await places()).toEqual([["b", 500, 400]]);
    await keyboard.press("Delete");
    expect(await places()).toEqual([]);
  });

  test("a locked door stays shut, and only a game master locks one", async () => {
    const { mouse } = table.page;
    await show(SCENE);
    await mouse.click(400, 250, { button: "right" });
    await mouse.click(400, 250);
    expect(await doorState()).toBe(2);
    await show(SCENE, "player");
    await mouse.click(400, 250, { button: "right" });
    await mouse.click(400, 250);
    expect(await doorState()).toBe(1);
  });

  test("an actor dragged onto the canvas becomes a token", async () => {
    await show(SCENE);
    await read(() => {
      const row = Object.assign(document.createElement("div"), {
        id: "row",
        draggable: true,
        textContent: "Hero",
      });
      row.style.cssText = "position: fixed; top: 0; padding: 10px";
      row.ondragstart = (event) => event.dataTransfer.setData("text/plain", '{"type":"Actor","id":"hero"}');
      document.body.append(row);
    });
    await drag([20, 20], [300, 300], [530, 470], [531, 471]);
    await read(() => document.querySelector("#row").remove());
    await expect
      .poll(() => read(({ tokens }) => tokens.dataArray[3]))
      .toMatchObject({ name: "Hero", x: 500, y: 400 });
  });

  test("the HUD edits elevation, bars, effects, combat and hiding", async () => {
    const { page } = table;
    await show(SCENE);
    await page.mouse.click(150, 150, { button: "right" });
    for (const [name, text] of [
      ["Elevation", "15"],
      ["hp", "-4"],
    ]) {
      await page.getByRole("textbox", { name }).focus();
      await page.keyboard.type(text);
      await page.keyboard.press("Enter");
    }
    for (const name of ["In combat", "Hide", "Target", "Effects", "Poisoned"])
      await page.getByRole("button", { name }).click();
    await page.getByRole("button", { name: "Dead" }).click({ button: "right" });
    const state = await read(({ tokens }) => {
      const { document, actor, inCombat, effects, overlayEffect, hasActiveHUD, targeted } = tokens.get("a");
      return [
        document.elevation,
        actor.system.hp.value,
        inCombat,
        document.hidden,
        targeted.size,
        effects,
        overlayEffect,
        hasActiveHUD,
      ];
    });
    expect(state).toEqual([15, 6, true, true, 1, ["icons/svg/poison.svg"], "icons/svg/skull.svg", true]);
    await page.keyboard.press("Escape");
    expect(await page.getByRole("dialog").count()).toBe(0);
    await page.keyboard.press("h");
    await page.keyboard.press("Enter");
    await page.getByLabel("Show name").waitFor();
  });

  test("the sheet works by keyboard, keeps text as text and saves only what was edited", async () => {
    const { page } = table;
    await show({ ...SCENE, tokens: [{ ...hero, name: MARKUP }] });
    await read(({ world }) => {
      world.hooks.once("getTokenConfigHeaderButtons", ({ document }, buttons) =>
        buttons.push({ label: "Lift", onclick: () => document.update({ elevation: 20 }) }),
      );
    });
    await page.mouse.dblclick(150, 150);
    expect(await page.getByRole("heading").textContent()).toBe(MARKUP);
    expect(await page.locator("img").count()).toBe(0);
    await page.keyboard.press("Control+a");
    await page.keyboard.type("Wade");
    await page.getByRole("button", { name: "Lift" }).click();
    await page.getByLabel("Width").fill("0");
    await page.keyboard.press("Enter");
    expect(await read(({ tokens }) => tokens.get("a").sheet.rendered)).toBe(true);
    await page.getByLabel("Width").fill("2");
    await page.keyboard.press("Enter");
    const saved = await read(({ tokens }) => ({
      ...tokens.get("a").document.source,
      open: tokens.get("a").sheet.rendered,
    }));
    expect(saved).toMatchObject({ name: "Wade", width: 2, elevation: 20, x: 100, open: false });
  });
});

test("a finger taps, drags a token, opens a door, and holds for the HUD", async () => {
  await show(SCENE);
  await touch([[[150, 150]], [[200, 200]], [[250, 250]]]);
  expect([await placeOf("a"), await controlled()]).toEqual([[200, 200], ["a"]]);
  await table.page.touchscreen.tap(400, 250);
  expect(await doorState()).toBe(1);
  await touch([[[650, 150]]], () => table.page.getByRole("dialog").waitFor());
  expect(await read(({ tokens }) => tokens.hud.object.id)).toBe("c");
});

test("tokens snap to hexes, and to nothing on a gridless scene", async () => {
  await show({
    tokens: [token("a", 100, 100)],
    grid: { type: 3 },
    bounds: { x: 0, y: 0, width: 800, height: 600 },
  });
  await drag([150, 158], [340, 240]);
  expect(await placeOf("a")).toEqual([300, 173]);
  await table.page.keyboard.press("ArrowDown");
  expect(await placeOf("a")).toEqual([250, 260]);
  await show({ tokens: [token("a", 100, 100)], grid: { type: 0 } });
  await drag([150, 150], [283, 171]);
  expect(await placeOf("a")).toEqual([233, 121]);
});

test("each mark of a token is drawn in its place", async () => {
  await show(SCENE);
  const marks = [
    [{ displayName: 50 }, [100, 402, 100, 28]],
    [{ elevation: 10 }, [100, 270, 100, 28]],
    [{ effects: ["icons/svg/fire.svg"] }, [100, 300, 20, 20]],
    [{ "flags.sightgate.inCombat": true }, [180, 300, 20, 20]],
    [{ overlayEffect: "absent.png" }, [130, 330, 40, 40]],
    [{ actorId: "hero", bar1: { attribute: "hp" } }, [106, 388, 15, 8]],
  ];
  let before = await picture();
  for (const [changes, area] of marks) {
    await read(({ tokens }, changes) => tokens.get("b").update(changes).then(Boolean), changes);
    const after = await picture();
    expect(difference(before, after, area), JSON.stringify(changes)).toBeGreaterThan(60);
    before = after;
  }
});

test("a move is animated, can be concluded, and jumps if its line crosses a wall", async () => {
  await show(SCENE);
  const result = await read(async ({ tokens }) => {
    const [a, b] = tokens.placeables;
    await b.update({ x: 300 }, { animation: { duration: 600_000 } });
    await b.rotate(90);
    const walking = [b.x < 300, b.rotation];
    tokens.concludeAnimation();
    await a.update({ x: 500 });
    const jumped = [a.x, a.animation];
    await a.shiftPosition(0, 1);
    await b.setPosition(260, 540);
    const placed = b.center;
    await b.animateMovement(new Ray({ x: 50, y: 50 }, { x: 150, y: 50 }));
    return { walking, jumped, shifted: a.center, placed, walked: b.center, origin: b.getSightOrigin() };
  });
  expect(result).toEqual({
    walking: [true, 0],
    jumped: [500, null],
    shifted: { x: 550, y: 250 },
    placed: { x: 250, y: 550 },
    walked: { x: 150, y: 50 },
    origin: { x: 150, y: 50 },
  });
});

test("radii, collisions and the field of view", async () => {
  const seer = token("a", 200, 100, {
    sight: { enabled: true, range: 5 },
    light: { dim: 20, bright: 10, angle: 90 },
  });
  await show({ ...SCENE, tokens: [seer] });
  const result = await read(({ tokens }) => {
    const [a] = tokens.placeables;
    const { los, fov, rays } = a.computeFOV();
    return {
      radii: [a.dimRadius, a.brightRadius, a.dimLightRadius, a.brightLightRadius],
      flags: [a.hasSight, a.emitsLight, a.hasLimitedVisionAngle, rays.length * 2 === los.points.length],
      blocked: [a.checkCollision({ x: 450, y: 150 }), a.checkCollision({ x: 350, y: 150 })],
      seen: [los.contains(250, 550), fov.contains(250, 550), fov.contains(250, 290), los.contains(450, 150)],
    };
  });
  expect(result).toEqual({
    radii: [150, 250, 450, 250],
    flags: [true, true, true, true],
    blocked: [true, false],
    seen: [true, false, true, false],
  });
});

test("wildcard art never repeats from one drop to the next", async () => {
  await show({
    actors: [{ _id: "wolf", prototypeToken: { randomImg: true, texture: { src: "{grey,black}.png" } } }],
  });
  const images = await read(async ({ tokens }) => {
    for (let i = 0; i < 8; i++) await tokens.dropActor("wolf", { x: 50, y: 50 });
    return tokens.dataArray.map(({ texture }) => texture.src);
  });
  expect(new Set(images)).toEqual(new Set(["grey.png", "black.png"]));
  expect(images.filter((src, index) => src === images[index - 1])).toEqual([]);
});
