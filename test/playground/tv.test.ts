import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { World } from "../../src/main/documents/index.js";
import { renameActor, setActorArt } from "../../src/playground/actors/actors.js";
import {
  addPlayer,
  deletePlayer,
  ensureParty,
  giveActor,
  giveToken,
  holdingsOf,
  takeActorBack,
} from "../../src/playground/actors/players.js";
import { follow, frame, pixelsPerInch } from "../../src/playground/tv/framing.js";
import { TvSettings } from "../../src/playground/tv/tv-settings.js";
import { describeTv, warningOf } from "../../src/playground/tv/tv-status.js";

async function table() {
  const world = new World();
  await ensureParty(world);
  const [ann, bob] = [await addPlayer(world), await addPlayer(world)];
  const wolf = await world.actors.create({ name: "Wolf" });
  const tokens = [{ name: "Hero" }, { name: "Wolf", actorId: wolf.id }, { name: "Alpha", actorId: wolf.id }];
  const scene = await world.scenes.create({ name: "Cave", tokens });
  return { world, ann, bob, wolf, scene, party: world.users.get("party"), tv: new TvSettings(world) };
}
const ownedBy = (user, scene) =>
  scene.tokens.filter((token) => token.testUserPermission(user, "OWNER")).map(({ name }) => name);

test("the party has what any player has, until it is taken back or the player is deleted", async () => {
  const { ann, bob, wolf, scene, party } = await table();
  const [hero, , alpha] = scene.tokens;
  await giveToken(hero, ann);
  await giveToken(alpha, bob);
  expect([ann, bob, party].map((user) => ownedBy(user, scene))).toEqual([
    ["Hero"],
    ["Alpha"],
    ["Hero", "Alpha"],
  ]);
  expect(scene.tokens.map(({ sight }) => sight.enabled)).toEqual([true, false, true]);
  await takeActorBack(holdingsOf(bob)[0], bob);
  expect(ownedBy(party, scene)).toEqual(["Hero"]);
  await giveActor(wolf, ann);
  expect(holdingsOf(ann).map(({ name }) => name)).toEqual(["Wolf", "Hero"]);
  await deletePlayer(ann);
  expect([ownedBy(party, scene), wolf.ownership]).toEqual([[], { default: 0 }]);
});

test("an actor's new name and art reach the tokens that have none of their own", async () => {
  const { wolf, scene } = await table();
  await scene.tokens.getName("Alpha").update({ "texture.src": "alpha.png" });
  await renameActor(wolf, "Warg");
  await setActorArt(wolf, "warg.png");
  expect(scene.tokens.map(({ name, texture }) => [name, texture.src])).toEqual([
    ["Hero", null],
    ["Warg", "warg.png"],
    ["Alpha", "alpha.png"],
  ]);
});

test("the TV says what it shows, and why that may be nothing", async () => {
  const { tv, scene, ann, bob } = await table();
  expect(describeTv(tv)).toBe("No scene");
  await tv.give({ scene, level: null });
  await giveToken(scene.tokens.getName("Hero"), ann);
  expect([describeTv(tv), warningOf(tv)]).toEqual(["Cave · Whole party", ""]);
  await tv.update({ userId: bob.id });
  expect(warningOf(tv)).toMatch(/^Player 2 has no token with vision/);
  await tv.update({ userId: "gamemaster" });
  expect(tv.audience.id).toBe("party");
});

test("the TV's stored setting opens, and a damaged one blanks it", async () => {
  const { world, tv } = await table();
  const stored = readFileSync(new URL("../fixtures/playground/tv-1.json", import.meta.url), "utf8");
  await world.settings.set("playground", "tv", stored);
  expect(tv.state).toEqual(JSON.parse(stored));
  for (const damaged of [stored.slice(0, 40), stored.replace("55", "0"), stored.replace("1,", "2,")]) {
    await world.settings.set("playground", "tv", damaged);
    expect(tv.state).toMatchObject({ sceneId: null, isBlank: true });
  }
});

test("the view frames the party within the map, and moves only when a token nears its edge", () => {
  const shot = {
    ...{ camera: "party", cellSize: 100, lockedZoom: null, party: [{ x: 150, y: 3000 }] },
    map: { x: 0, y: 0, width: 9000, height: 6000 },
    view: { rect: { x: 0, y: 2400, width: 2400, height: 1200 }, zoom: 0.5 },
  };
  expect(frame(shot)).toEqual({ x: 1200, y: 3000, zoom: 0.5 });
  expect(follow({ ...shot, party: [{ x: 2100, y: 3000 }] })).toBeNull();
  expect(follow({ ...shot, party: [{ x: 2200, y: 3000 }] })).toEqual({ x: 2200, y: 3000, zoom: 0.5 });
  expect(follow({ ...shot, camera: "still", party: [{ x: 8000, y: 3000 }] })).toBeNull();
  const apart = [
    { x: 2000, y: 3000 },
    { x: 5600, y: 3000 },
  ];
  expect(frame({ ...shot, party: apart })).toEqual({ x: 3800, y: 3000, zoom: 0.25 });
  expect(frame({ ...shot, party: apart, lockedZoom: 0.4 }).zoom).toBe(0.4);
  expect(frame({ ...shot, party: [] })).toEqual({ x: 4500, y: 3000, zoom: 0.1 });
  expect(pixelsPerInch(1920, 1080, 43)).toBeCloseTo(51.23);
});
