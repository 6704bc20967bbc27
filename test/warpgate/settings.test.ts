import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { localSetting } from "../../src/api/warpgate/settings.js";
import { loneClient } from "./client.js";

let world, host, warpgate, hero, wolf;
beforeEach(async () => void ({ world, host, warpgate, hero, wolf } = await loneClient()));
afterEach(() => vi.useRealTimers());

const set = (key, value) => world.settings.set("warpgate", key, value);
const buttons = (document) => host.dialogs.buttonsOf({ document, close() {} });
const labels = (document) => buttons(document).map(({ label }) => label);
const wound = { token: { x: 1 }, actor: { "system.hp": 1 } };

test.each([
  [true, 0, true],
  [false, 0, false],
  [false, 1, true],
  [true, 2, false],
])("the world's %s and the user's %i give %s", async (worldValue, choice, expected) => {
  await set("alwaysAccept", worldValue);
  await set("alwaysAcceptLocal", choice);
  expect(localSetting(host, "alwaysAccept")).toBe(expected);
});

test("the Dismiss button follows its scope, and knows the flag's old place on the token", async () => {
  await wolf.setFlag("warpgate", "control.user", "gamemaster");
  expect([labels(hero), labels(wolf.actor)]).toEqual([[], ["Dismiss"]]);
  await set("dismissButtonScope", "all");
  await set("showDismissLabel", false);
  expect(buttons(hero)).toMatchObject([{ action: "dismiss", showLabel: false }]);
  await set("dismissButtonScope", "disabled");
  expect(labels(wolf)).toEqual([]);
});

test("a world actor's sheet reverts through its linked token, and has no buttons without one", async () => {
  await warpgate.mutate(hero, wound);
  await set("revertButtonBehavior", "disabled");
  expect(labels(hero.actor)).toEqual([]);
  await set("revertButtonBehavior", "menu");
  await buttons(hero.actor)[0].onClick({ shiftKey: true });
  expect(hero.x).toBe(0);
  await set("dismissButtonScope", "all");
  expect(labels(world.actors.get("wolf"))).toEqual([]);
});

test("the actor is updated after the token's animation and the update delay", async () => {
  vi.useFakeTimers();
  await set("updateDelay", 20);
  host.canvas.animationOf = () => warpgate.wait(100);
  const hitPointsAfter = async (milliseconds) => {
    await vi.advanceTimersByTimeAsync(milliseconds);
    return [hero.actor.system.hp, wolf.actor.system.hp];
  };
  void warpgate.mutate(hero, wound);
  void warpgate.mutate(wolf, wound, {}, { noMoveWait: true });
  expect([await hitPointsAfter(10), await hitPointsAfter(100), await hitPointsAfter(20)]).toEqual([
    [10, 7],
    [10, 1],
    [1, 1],
  ]);
});
