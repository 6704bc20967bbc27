import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, test } from "vitest";
import { readScenes } from "../../../src/scene/read/read-scenes.js";
import { fixture, sceneIn } from "../../scene/support.js";
import { dismissMessages, downloadFrom, openPage, page, site, usePage, usePlayground } from "./harness.js";
import {
  asFile,
  clickAt,
  colorsAt,
  drag,
  looksAt,
  onScreen,
  openFile,
  press,
  ready,
  ROOM,
  sceneName,
  settled,
  tokenPlace,
} from "./support.js";

usePlayground();

describe("playing a map", () => {
  usePage();

  test("it opens on the built-in dungeon's art, and a click on a token looks through it", async () => {
    expect(await sceneName(page)).toBe("Lantern Keep");
    const [hall, vaultFloor, vaultWall] = [
      { x: 1250, y: 1150 },
      { x: 2650, y: 350 },
      { x: 2500, y: 100 },
    ];
    const [[floor], [wall]] = await colorsAt(page, vaultFloor, vaultWall);
    expect(floor).toBeGreaterThan(40);
    expect(wall).toBeLessThan(150);
    await clickAt(page, { x: 1050, y: 1150 });
    const [[carpet], vault] = await colorsAt(page, hall, vaultFloor);
    expect(carpet).toBeGreaterThan(60);
    expect(vault).toEqual([0, 0, 0]);
    expect(await page.evaluate(() => typeof warpgate.spawn)).toBe("function");
  });

  test("in an opened file, the fog follows a token and a door", async () => {
    await openFile(page, "v13.json", ROOM.name);
    const places = [ROOM.inView, ROOM.behindScreen, ROOM.behindDoor, ROOM.farCorner];
    expect(await looksAt(page, ...places)).toEqual(["seen", "hidden", "hidden", "hidden"]);
    await drag(page, ROOM.guard, { x: 450, y: 450 });
    expect(await looksAt(page, ...places)).toEqual(["seen", "seen", "hidden", "hidden"]);
    await drag(page, { x: 450, y: 450 }, ROOM.guard);
    await clickAt(page, ROOM.door);
    expect(await looksAt(page, ...places)).toEqual(["seen", "explored", "seen", "hidden"]);
  });

  test("a bad file says why, and leaves the scene open", async () => {
    await page.locator("input[type=file]").first().setInputFiles(asFile("cut.json", '{"walls": [{"c": [1,'));
    await expect
      .poll(() => page.getByRole("alert").allInnerTexts())
      .toEqual([expect.stringMatching(/cut.json was not opened.*cut off/)]);
    expect(await sceneName(page)).toBe(ROOM.name);
    expect(await looksAt(page, ROOM.behindDoor, ROOM.farCorner)).toEqual(["seen", "hidden"]);
  });

  test("a reload comes back to the scene, its changes and its fog", async () => {
    await page.evaluate(() => Promise.all([tabletop.sight.saveFog(), tabletop.world.saved()]));
    await page.reload();
    await ready(page);
    expect(await sceneName(page)).toBe(ROOM.name);
    expect(await looksAt(page, ROOM.behindScreen, ROOM.behindDoor, ROOM.farCorner)).toEqual([
      "explored",
      "seen",
      "hidden",
    ]);
  });

  test("scene settings reset the fog and turn token vision off", async () => {
    await press(page, "Scene settings");
    await press(page, "Reset fog");
    await page.getByRole("dialog").getByRole("button", { name: "Reset fog" }).click();
    await expect.poll(() => looksAt(page, ROOM.behindScreen, ROOM.inView)).toEqual(["hidden", "seen"]);
    await page.getByLabel("Players see").selectOption("The whole map");
    expect(await looksAt(page, ROOM.farCorner)).toEqual(["seen"]);
  });

  test.each([
    ["Cancel", [false], ROOM.name],
    ["Continue", [false], ROOM.name],
    ["Keep both", [false, true], `${ROOM.name} (2)`],
    ["Replace", [true, true], ROOM.name],
  ])("opening a changed scene's file again asks first: %s", async (answer, tokenVision, shown) => {
    const state = () =>
      page.evaluate(() => [
        tabletop.world.scenes.map((scene) => scene.tokenVision).slice(1),
        tabletop.scene?.name,
      ]);
    await page
      .locator("input[type=file]")
      .first()
      .setInputFiles(asFile("v13.json", `${fixture("v13.json")}`));
    await page.getByRole("dialog").getByRole("button", { name: answer }).click();
    await settled(page);
    await expect.poll(state).toEqual([tokenVision, shown]);
  });

  test("an export reads back as the scene that was opened", async () => {
    await openFile(page, "v07.json", "Café cellar");
    expect(readScenes(await downloadFrom("Export for Foundry v13")).scenes).toEqual([sceneIn("v07.json")]);
    await press(page, "Scene settings");
  });

  test("a dropped Universal VTT map shows its image, and offers a token", async () => {
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "hut.dd2vtt"));
      return transfer;
    }, fixture("hut.dd2vtt").toString());
    await page.dispatchEvent("#map canvas", "drop", { dataTransfer });
    await expect.poll(() => sceneName(page)).toBe("hut");
    const [[red, , blue]] = await colorsAt(page, { x: 480, y: 30 });
    expect(blue - red).toBeGreaterThan(100);
    await press(page, "Add a token");
    expect(await page.evaluate(() => tabletop.scene.tokens.size)).toBe(0);
    await clickAt(page, { x: 480, y: 30 });
    await expect
      .poll(() => page.evaluate(() => tabletop.tokens.controlled.map((token) => token.document.name)))
      .toEqual(["Scout"]);
  });

  test("scenes and levels are chosen from lists", async () => {
    await openFile(page, "pack.db", "Bridge");
    await page.getByLabel("Scene", { exact: true }).selectOption({ label: "Crypte oubliée" });
    await expect.poll(() => sceneName(page)).toBe("Crypte oubliée");
    await openFile(page, "v14.yaml", "Tour de guet élevée");
    const wallIds = () => page.evaluate(() => tabletop.walls.placeables.map(({ id }) => id));
    expect(await wallIds()).toEqual(["everywhere"]);
    await page.getByLabel("Level", { exact: true }).selectOption({ label: "Ground" });
    await expect.poll(wallIds).toEqual(["below", "everywhere"]);
  });

  test("markup in names stays text", async () => {
    const name = "<img src=x onerror=alert(1)>";
    const tokens = [{ name, x: 0, y: 0 }];
    await openFile(
      page,
      asFile(`${name}.json`, { name, walls: [{ c: [0, 0, 300, 300] }, { _id: name }], tokens }),
      name,
    );
    await page.evaluate((name) => tabletop.actors.create({ name }).then(() => {}), name);
    await press(page, "Actors and players");
    for (const part of ["#bar", "#messages"])
      await expect.poll(() => page.locator(part).textContent()).toContain(name);
    expect(await page.getByLabel(`Name of ${name}`).inputValue()).toBe(name);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("an actor is dragged from its list onto the map", async () => {
    await dismissMessages();
    await settled(page);
    const { x, y } = await onScreen(page, { x: 250, y: 50 });
    await page.getByLabel("Choose art for Scout").dragTo(page.locator("body"), { targetPosition: { x, y } });
    await expect.poll(() => tokenPlace(page, "Scout").catch(() => null)).toEqual([200, 0]);
  });

  test("the toolbar draws a wall of a chosen kind, places a light, and undoes", async () => {
    const counts = () => page.evaluate(() => [tabletop.walls.doors.length, tabletop.scene.lights.size]);
    await press(page, "Draw walls");
    await page.getByLabel("Kind of wall").selectOption("door");
    await drag(page, { x: 0, y: 200 }, { x: 100, y: 300 });
    await press(page, "Place lights");
    await clickAt(page, { x: 300, y: 200 });
    await expect.poll(counts).toEqual([1, 1]);
    await press(page, "Undo on this layer");
    await expect.poll(counts).toEqual([1, 0]);
  });

  test("the map check jumps to a gap, mends one or all, and undoes, by keyboard", async () => {
    const walls = [
      [100, 100, 400, 100],
      [403, 100, 700, 100],
      [100, 300, 400, 300],
      [402, 300, 700, 300],
      [9, 9, 9, 9],
    ];
    await openFile(page, asFile("leaky.json", { name: "Leaky", walls: walls.map((c) => ({ c })) }), "Leaky");
    const summary = () => page.getByRole("region", { name: "Map check" }).getByRole("status").innerText();
    const enter = (name) => page.getByRole("button", { name, exact: true }).last().press("Enter");
    await enter("Map check");
    await expect.poll(summary).toBe("0 leaks, 3 minor findings.");
    await enter("Show the finding at 402, 100");
    await expect
      .poll(() =>
        page.evaluate(() => [
          tabletop.view.zoom,
          Math.round(tabletop.view.rect.y + tabletop.view.rect.height / 2),
        ]),
      )
      .toEqual([6, 100]);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await expect.poll(summary).toBe("0 leaks, 2 minor findings.");
    await enter("Mend all");
    await expect.poll(summary).toMatch(/^Nothing found/);
    await enter("Undo");
    await expect.poll(summary).toBe("0 leaks, 2 minor findings.");
    await page.keyboard.press("Escape");
    expect(await page.locator(":focus").getAttribute("aria-expanded")).toBe("false");
  });

  test("a player window shows only what its player sees, and changes from both windows meet", async () => {
    await press(page, "Move tokens");
    await openFile(page, "v13.json", ROOM.name);
    const [player] = await Promise.all([page.context().waitForEvent("page"), press(page, "Open the TV")]);
    await ready(player);
    expect(await looksAt(player, ROOM.inView)).toEqual(["hidden"]);

    await press(page, "Actors and players");
    await press(page, "Give selected tokens to Player 1");
    await expect.poll(() => looksAt(player, ROOM.inView, ROOM.behindDoor)).toEqual(["seen", "hidden"]);
    await dismissMessages();
    await Promise.all([clickAt(page, ROOM.door), drag(player, ROOM.guard, { x: 250, y: 250 })]);
    await expect.poll(() => looksAt(player, ROOM.behindDoor, ROOM.farCorner)).toEqual(["seen", "hidden"]);
    await expect.poll(() => tokenPlace(page, "Guard")).toEqual([200, 200]);

    await page.getByLabel("View as").selectOption({ label: "Player 2" });
    await expect.poll(() => looksAt(page, ROOM.inView)).toEqual(["hidden"]);
    await page.getByLabel("Scene", { exact: true }).selectOption({ label: "Leaky" });
    await press(page, "Show this scene on the TV");
    await expect.poll(() => sceneName(player)).toBe("Leaky");
    await player.close();
  });
});

test("under a sub-path, the page opens the command's file once, and a reload keeps what was played", async () => {
  const link = '<link rel="sightgate-scene" href="scene/1" title="v13.json" /></head>';
  const host = createServer(async (request, response) => {
    const [, path] = request.url.split("/maps/play/");
    if (path === undefined) return void response.writeHead(404).end();
    if (path === "scene/1") return void response.end(fixture("v13.json"));
    const built = await fetch(new URL(path, site.url));
    const text = await built.text();
    response.writeHead(built.status, { "content-type": built.headers.get("content-type") });
    response.end(path === "" ? text.replace("</head>", link) : text);
  });
  await once(host.listen(0, "127.0.0.1"), "listening");
  try {
    await openPage(`http://127.0.0.1:${host.address().port}/maps/play/`);
    await clickAt(page, ROOM.door);
    await page.evaluate(() => tabletop.world.saved());
    await page.reload();
    await ready(page);
    expect(await looksAt(page, ROOM.behindDoor, ROOM.farCorner)).toEqual(["seen", "hidden"]);
  } finally {
    await page.context().close();
    host.close();
  }
});

describe("on a phone", () => {
  usePage("", { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });

  test("a finger drags a token and opens a door", async () => {
    await openFile(page, "v13.json", ROOM.name);
    const session = await page.context().newCDPSession(page);
    const touch = async (type, ...points) =>
      session.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: await Promise.all(points.map((point) => onScreen(page, point))),
      });
    await touch("touchStart", ROOM.guard);
    await touch("touchMove", { x: 250, y: 250 });
    await touch("touchMove", { x: 350, y: 250 });
    await touch("touchEnd");
    await expect.poll(() => tokenPlace(page, "Guard")).toEqual([300, 200]);
    const flash = await page.evaluate(() => getComputedStyle(tabletop.canvas).webkitTapHighlightColor);
    expect(flash).toBe("rgba(0, 0, 0, 0)");
    await settled(page);
    const door = await onScreen(page, ROOM.door);
    await page.touchscreen.tap(door.x, door.y);
    await expect.poll(() => looksAt(page, ROOM.behindDoor)).toEqual(["seen"]);
  });

  test("every panel fits, with the map still in view", async () => {
    for (const tab of await page.locator("#tabs button").all()) {
      await tab.tap();
      await page.locator("#panels > section:visible > :nth-child(2)").waitFor();
      const overflowing = await page
        .locator("#bar, #tools, #tabs, #panels")
        .evaluateAll((parts) => parts.filter((part) => part.scrollWidth > 360).map(({ id }) => id));
      expect(overflowing, await tab.innerText()).toEqual([]);
      expect((await page.locator("#map").boundingBox()).height).toBeGreaterThan(150);
    }
  });
});
