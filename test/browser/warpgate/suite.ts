import { beforeAll, beforeEach, describe } from "vitest";
import { crosshairsTests } from "./suite/crosshairs.js";
import { dialogTests } from "./suite/dialogs.js";
import { mutationTests } from "./suite/mutation.js";
import { remoteTests } from "./suite/remote.js";
import { spawningTests } from "./suite/spawning.js";
import { Table } from "./suite/table.js";

/**
 * The tests that every Host must pass. The driver does what the Host interface has no means for:
 *
 * - `open()`, called once, gives the Playwright pages `{gm, gm2, player}`. Each has `window.warpgate` and
 *   `window.warpgateHost`, and shows (0, 0) to (1000, 800) of one empty scene with 100 px squares of 5 units.
 * - `createActor(data)` gives the id of a new world actor.
 * - `setSetting(key, value)` sets a world setting.
 * - `setPermissions(granted)` gives or denies the player TOKEN_CREATE, TOKEN_CONFIGURE and FILES_BROWSE.
 * - `toScreen(page, point)` gives the page's pixel for a point of the scene.
 * - `closeDialog(page)` presses the close button of the dialog's window.
 * - `sheetButtons(page, tokenId)` gives the labels in the header of a token's sheet.
 */
export function warpgateSuite(driver) {
  const table = new Table(driver);
  describe("the warpgate API", () => {
    beforeAll(() => table.open());
    beforeEach(() => table.clear());
    describe("mutation", () => mutationTests(table));
    describe("between users", () => remoteTests(table));
    describe("spawning", () => spawningTests(table));
    describe("crosshairs", () => crosshairsTests(table));
    describe("dialogs", () => dialogTests(table));
  });
}
