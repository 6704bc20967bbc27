import fc from "fast-check";
import { expect, test } from "vitest";
import { World } from "../../src/main/documents/index.js";
import { History } from "../../src/main/layers/placeables/history.js";

test("undo and redo walk through exactly the states that edits made", async () => {
  const actions = fc.array(fc.constantFrom("create", "move", "split", "delete", "undo", "undo", "redo"), {
    minLength: 20,
    maxLength: 40,
  });
  const property = fc.asyncProperty(actions, async (steps) => {
    const world = new World();
    const { walls } = await world.scenes.create({ walls: [{ c: [0, 0, 1, 1] }] });
    const history = new History();
    world.changes$.subscribe((change) => history.record(change));
    const state = () => Object.fromEntries(walls.map(({ id, source }) => [id, source]));
    const states = [state()];
    let at = 0;
    for (const [index, action] of steps.entries()) {
      const [first] = walls;
      const c = [index + 2, 0, 9, 9];
      if (action === "undo" || action === "redo") {
        await history[action](walls);
        at = action === "undo" ? Math.max(0, at - 1) : Math.min(states.length - 1, at + 1);
        expect(state()).toEqual(states[at]);
        continue;
      }
      const options = { historyStep: index };
      if (first && action === "delete") await first.delete(options);
      else if (first && action !== "create") await first.update({ c, [`flags.f${index}`]: 1 }, options);
      if (!first || action === "create" || action === "split") await walls.create({ c }, options);
      states.splice(++at, Infinity, state());
    }
  });
  await fc.assert(property, { seed: 14, numRuns: 30 });
});

test("steps that are asked for at once are made in turn", async () => {
  const world = new World();
  const { walls } = await world.scenes.create({});
  const history = new History();
  world.changes$.subscribe((change) => history.record(change));
  const wall = await walls.create({ c: [0, 0, 1, 1] });
  await wall.update({ c: [0, 0, 2, 2] });
  await wall.delete();
  await Promise.all([history.undo(walls), history.undo(walls), history.redo(walls)]);
  expect(walls.map(({ c }) => c)).toEqual([[0, 0, 2, 2]]);
});
