import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { capture } from "../../support/browser.js";
import {
  chooseFile,
  clickCell,
  dragCells,
  dropFile,
  GRID,
  inWorld,
  MAP,
  openTv,
  png,
  PORTRAIT,
  seenAt,
} from "./evening-support.js";
import { dismissMessages, openPage, page, usePage, usePlayground } from "./harness.js";
import { onScreen, press, sceneName, settled } from "./support.js";

usePlayground();

// Places, in the picture's cells. The door is between the two rooms.
const HALL = [3.5, 5.5];
const NOOK = [1.5, 1.5];
const CRYPT = [9.5, 6.5];
const START = [2.5, 3.5];
const BEYOND_DOOR = [6.8, 3.5];

let tv;
const tvShows = (...cells) => expect.poll(() => seenAt(tv, ...cells));
const inDialog = (name) => page.getByRole("dialog").getByRole("button", { name, exact: true }).click();

async function drawWalls(kind, ...corners) {
  await page.getByLabel("Kind of wall").selectOption(kind);
  const places = await Promise.all(
    corners.map(async (corner) => onScreen(page, await inWorld(page, corner))),
  );
  for (const { x, y } of places) await page.mouse.click(x, y);
  await page.keyboard.press("Escape");
}

describe("an evening at the table", () => {
  usePage();

  test("from a picture to a backup that another profile restores, as the TV shows it", async () => {
    // A picture starts a scene, of which the players see nothing.
    await chooseFile(page, "Open a scene file", MAP);
    await expect.poll(() => sceneName(page)).toBe("Old mill");
    tv = await openTv(page);
    await tvShows(HALL, CRYPT).toEqual(["black", "black"]);

    // An unsteady drag over four cells finds the grid.
    await dragCells(page, [1.05, 0.96], [4.95, 5.04]);
    await page.getByText("has snapped").waitFor();
    await press(page, "Done");
    await expect.poll(() => tv.evaluate(() => tabletop.grid?.size)).toBe(GRID.size);
    await tvShows(HALL, CRYPT).toEqual(["black", "black"]);
    const corner = await inWorld(tv, [11, 7]);
    expect([corner.x % GRID.size, corner.y % GRID.size]).toEqual([0, 0]);

    // Without walls, the fog is worked by hand.
    await dismissMessages();
    await press(page, "Reveal and hide ground");
    await dragCells(page, HALL, CRYPT);
    await tvShows(HALL, CRYPT, NOOK).toEqual(["hall", "crypt", "black"]);
    await press(page, "Hide");
    await press(page, "Rectangle");
    await dragCells(page, [0, 3], [12, 8]);
    await tvShows(HALL, CRYPT, NOOK).toEqual(["black", "black", "black"]);

    // Walls and a door.
    await press(page, "Draw walls");
    await drawWalls("normal", [6, 3], [6, 0], [0, 0], [0, 8], [12, 8], [12, 0], [6, 0]);
    await drawWalls("normal", [6, 4], [6, 8]);
    await drawWalls("door", [6, 3], [6, 4]);
    await press(page, "Use line of sight");
    await tvShows(HALL, CRYPT).toEqual(["black", "black"]);

    // Night, and one light.
    await press(page, "Scene settings");
    await page.getByRole("checkbox", { name: "Global light" }).uncheck();
    await press(page, "Place lights");
    await dragCells(page, [4, 5], [4, 1.5]);
    await tvShows(HALL, CRYPT).toEqual(["black", "black"]);

    // A hero with art, who waits for a click.
    await press(page, "Actors and players");
    await chooseFile(page, "Add from a picture…", PORTRAIT);
    await page.getByLabel("Player of Wren").selectOption("Player 2");
    await press(page, "Place Wren");
    await page.getByText("Click where Wren goes").waitFor();
    expect(await page.evaluate(() => tabletop.scene.tokens.size)).toBe(0);
    await clickCell(page, START);
    await tvShows(START, HALL, NOOK, CRYPT).toEqual(["art", "hall", "black", "black"]);

    // The O key opens the door, and the light falls through it.
    await tvShows(BEYOND_DOOR).toEqual(["black"]);
    await page.keyboard.press("o");
    await tvShows(BEYOND_DOOR, CRYPT).toEqual([expect.stringMatching(/crypt/), "black"]);

    // One click reveals a room, up to its open door. That can be undone, and redone.
    await press(page, "Reveal and hide ground");
    await press(page, "Reveal");
    await press(page, "Room");
    await clickCell(page, [9, 2]);
    await tvShows(CRYPT, NOOK).toEqual(["dim crypt", "black"]);
    await page.keyboard.press("Control+z");
    await tvShows(CRYPT, HALL).toEqual(["black", "hall"]);
    await press(page, "Redo on this layer");
    await tvShows(CRYPT, NOOK).toEqual(["dim crypt", "black"]);

    // A backup, restored in a profile that has never seen this map.
    const places = [START, HALL, NOOK, CRYPT, BEYOND_DOOR];
    const before = await seenAt(tv, ...places);
    await press(page, "Scene settings");
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Back up everything")]);
    const backup = {
      name: download.suggestedFilename(),
      mimeType: "application/zip",
      buffer: readFileSync(await download.path()),
    };
    await page.context().close();
    await openPage();
    await chooseFile(page, "Open a scene file", backup);
    await inDialog("Restore");
    await page.getByText("The backup was restored.").waitFor();
    tv = await openTv(page);
    await tvShows(...places).toEqual(before);
  });

  test("the TV is frozen, blanked, and kept to one player", async () => {
    await press(page, "Move tokens");
    await press(page, "Freeze the TV");
    await dragCells(page, START, HALL);
    await expect
      .poll(() => tv.evaluate(() => tabletop.scene.tokens.contents[0].y))
      .toBe((await inWorld(page, [3, 5])).y);
    await tvShows(START, HALL).toEqual(["art", "hall"]);
    await press(page, "Blank the TV");
    await tvShows(START, HALL).toEqual(["black", "black"]);
    await press(page, "The TV shows: Blank");
    for (const name of ["Freeze the TV", "Blank the TV"])
      await page.locator("#panels").getByLabel(name).click();
    await tvShows(START, HALL).toEqual([expect.stringMatching(/hall/), "art"]);
    await page.getByLabel("View of").selectOption("Player 1");
    await tvShows(HALL, CRYPT).toEqual(["black", "dim crypt"]);
    await page.getByLabel("View of").selectOption("Whole party");
  });

  test("the TV shows a ping, takes the game master's view, and holds a cell to an inch", async () => {
    const view = (window) =>
      window.evaluate(() => {
        const { rect, zoom } = tabletop.view;
        return { x: Math.round(rect.x + rect.width / 2), y: Math.round(rect.y + rect.height / 2), zoom };
      });
    await tvShows(HALL).toEqual(["art"]);
    const { x, y } = await onScreen(page, await inWorld(page, NOOK));
    await page.mouse.move(x, y);
    // With the clock held, the ping lasts until it has been looked at.
    await tv.evaluate(
      () =>
        void (performance.now = (
          (now) => () =>
            now
        )(performance.now())),
    );
    await page.keyboard.press("p");
    const onTv = await onScreen(tv, await inWorld(tv, NOOK));
    await expect.poll(async () => (await capture(tv)).at(onTv.x + 30, onTv.y)[0]).toBeGreaterThan(200);
    await tv.evaluate(() => delete performance.now);

    await page.mouse.wheel(0, -300);
    await settled(page);
    await press(page, "Take my view");
    await expect.poll(() => view(tv)).toEqual({ ...(await view(page)), zoom: expect.any(Number) });
    await page.getByLabel("Screen diagonal").fill("12");
    await page.getByLabel("A cell is one inch").check();
    const inch = (await tv.evaluate(() => Math.hypot(screen.width, screen.height))) / 12;
    await expect.poll(async () => (await view(tv)).zoom * GRID.size).toBeCloseTo(inch);
    await tv.mouse.move(200, 200);
    await tv.mouse.wheel(0, 300);
    await settled(tv);
    expect((await view(tv)).zoom * GRID.size).toBeCloseTo(inch);
    await page.getByLabel("A cell is one inch").uncheck();
    await page.getByLabel("Follow the party").check();
    await press(page, "Fit the map in view");
  });

  test("a picture dropped on a token is its art, and elsewhere a scene that the TV waits to be given", async () => {
    const blue = png("Cellar.png", 300, 200, () => [0, 0, 255]);
    await dropFile(page, blue, await inWorld(page, HALL));
    await tvShows(HALL).toEqual(["crypt"]);
    await dropFile(page, blue, await inWorld(page, CRYPT));
    await expect.poll(() => sceneName(page)).toBe("Cellar");
    await press(page, "Scene settings");
    await page.getByLabel("Players see").selectOption("The whole map");
    await tvShows(START, NOOK).toEqual([expect.stringMatching(/hall/), "black"]);
    await press(page, "Show this scene on the TV");
    await expect.poll(async () => (await capture(tv)).at(30, 30)).toEqual([0, 0, 255]);
  });

  test("the TV keeps its level when the party leaves it, and waits when its scene is deleted", async () => {
    const levelOf = (window) => window.evaluate(() => tabletop.level);
    await page.evaluate(async () => {
      const levels = [
        { _id: "below", name: "Below" },
        { _id: "above", name: "Above" },
      ];
      const tokens = [{ actorId: "scout", level: "below", sight: { enabled: true } }];
      await tabletop.load({ name: "Tower", width: 400, height: 400, levels, tokens });
    });
    await press(page, "Show this scene on the TV");
    await expect.poll(() => levelOf(tv)).toBe("below");
    await page.evaluate(() => tabletop.scene.tokens.contents[0].update({ level: "above" }).then(() => {}));
    await page.getByLabel("Level", { exact: true }).selectOption("Above");
    await expect.poll(() => tv.evaluate(() => tabletop.scene?.tokens.contents[0].level)).toBe("above");
    await settled(tv);
    expect(await levelOf(tv)).toBe("below");
    await page.getByLabel("The TV shows: Tower · Below · Whole party").waitFor();
    await press(page, "Delete scene");
    await inDialog("Delete scene");
    await tv.getByText("Waiting for the game master").waitFor();
  });

  test("actors and players are renamed and deleted, and a token is taken back", async () => {
    const names = (list) => page.evaluate((list) => tabletop.world[list].map(({ name }) => name), list);
    await press(page, "Actors and players");
    for (const [before, after] of [
      ["Wren", "Robin"],
      ["Player 2", "Ada"],
    ]) {
      await page.getByLabel(`Name of ${before}`).fill(after);
      await page.keyboard.press("Enter");
    }
    await press(page, "Take Robin back from Ada");
    await expect.poll(() => page.getByLabel("Player of Robin").inputValue()).toBe("");
    for (const [name, list] of [
      ["Robin", "actors"],
      ["Ada", "users"],
    ]) {
      expect(await names(list)).toContain(name);
      await press(page, `Delete ${name}`);
      await inDialog("Delete");
      await expect.poll(() => names(list)).not.toContain(name);
    }
  });
});
