import { beforeEach, expect, test, vi } from "vitest";
import { World } from "../../src/main/documents/index.js";
import { choose } from "../../src/main/layers/ui/dom.js";
import { settleReopening } from "../../src/playground/scenes/reopening.js";
import { completeScene } from "../../src/scene/complete-scene.js";

vi.mock("../../src/main/layers/ui/dom.js", () => ({ choose: vi.fn() }));
vi.stubGlobal("document", {});
beforeEach(() => void choose.mockReset());

const pack = ["played", "untouched", "new"].map((_id) =>
  completeScene({ _id, name: _id, flags: { stairs: "Scene.played.Region.top" } }),
);

async function worldWith(changes) {
  const world = new World();
  const [played] = await world.scenes.create(pack.slice(0, 2), { keepId: true });
  await played.update(changes);
  return world;
}

test("scenes that are stored as the file has them are not asked about", async () => {
  expect(await settleReopening(await worldWith({}), pack)).toEqual({ toStore: [pack[2]], shownId: "played" });
  expect(choose).not.toHaveBeenCalled();
});

test.each([
  ["continue", ["new"]],
  ["replace", ["played", "new"]],
  ["both", ["played (2)", "new"]],
])("one answer settles a whole pack: %s", async (answer, names) => {
  choose.mockResolvedValue(answer);
  const { toStore, shownId } = await settleReopening(await worldWith({ tokenVision: false }), pack);
  expect([choose.mock.calls.length, toStore.map(({ name }) => name)]).toEqual([1, names]);
  expect(shownId).toBe(answer === "both" ? toStore[0]._id : "played");
  expect(shownId === "played").toBe(answer !== "both");
  for (const { flags } of toStore) expect(flags.stairs).toBe(`Scene.${shownId}.Region.top`);
});
