import { describe, expect, test } from "vitest";
import { difference, token, useTabletop, wall } from "./harness.js";

const table = useTabletop();
const { show, read, picture } = table;

describe("loading", () => {
  test("refused data leaves the open scene, also when it has the same id", async () => {
    await show({ _id: "kept", walls: [wall("w", [0, 0, 9, 9])] });
    const [message, changes, isSame] = await read(async (tabletop) => {
      const [before, changes] = [tabletop.walls.get("w"), []];
      const watching = tabletop.world.changes$.subscribe(({ action }) => changes.push(action));
      const { message } = await tabletop.load({ _id: "kept", walls: [{ c: [1] }] }).catch((error) => error);
      watching.unsubscribe();
      return [message, changes, before.document.exists && before === tabletop.walls.get("w")];
    });
    expect([changes, isSame]).toEqual([[], true]);
    expect(message).toContain("four numbers");
    expect(await read(({ scene, walls }) => [scene.id, walls.placeables.length])).toEqual(["kept", 1]);
  });

  test("the last of several loads stays, and a large one reports progress and makes few display objects", async () => {
    await show({});
    const result = await read(async (tabletop) => {
      const fractions = [];
      const watching = tabletop.progress$.subscribe(({ fraction }) => fractions.push(fraction));
      void tabletop.load({ name: "First" });
      await tabletop.load({
        ...generateScene({ kind: "dungeon", seed: 1, walls: 10_000, lights: 0, tokens: 0 }),
        name: "Second",
      });
      await tabletop.settled();
      watching.unsubscribe();
      const count = ({ children }) => children.reduce((sum, child) => sum + count(child), 1);
      return { name: tabletop.scene.name, fractions, objects: count(tabletop.walls.objects) };
    });
    expect(result.name).toBe("Second");
    expect(result.fractions.some((fraction) => fraction > 0 && fraction < 1)).toBe(true);
    expect(result.fractions.at(-1)).toBe(1);
    expect(result.objects).toBeGreaterThan(4);
    expect(result.objects).toBeLessThan(100);
  });

  test("a change of grid is followed, and a deleted scene leaves nothing", async () => {
    await show({ tokens: [token("a", 0, 0)] });
    await read(({ scene }) => scene.update({ "grid.size": 50 }).then(Boolean));
    expect(await read(({ tokens }) => tokens.get("a").w)).toBe(50);
    await read(({ scene }) => scene.delete().then(Boolean));
    expect(await read(({ scene, tokens }) => [scene, tokens.placeables])).toEqual([null, []]);
  });

  test("destroy removes the canvas and the workers, mid-walk too, and spares another tabletop", async () => {
    await show({ tokens: [token("a", 100, 100)] });
    const [before, workers] = [await picture(), table.page.workers().length];
    const result = await read(async () => {
      const element = document.body.appendChild(document.createElement("div"));
      const other = await createTabletop(element);
      await other.load({
        tokens: [{ _id: "a", displayName: 50, name: "A", sight: { enabled: true, range: 30 } }],
      });
      await other.settled();
      const height = other.canvas.clientHeight;
      const walking = other.tokens.get("a").setPosition(900, 900);
      await other.destroy();
      await Promise.all([walking, other.settled(), other.destroy()]);
      tabletop.requestFrame();
      return [height, element.children.length, await other.load({}).catch((error) => error.message)];
    });
    expect(result).toEqual([500, 0, "This tabletop has been destroyed."]);
    await expect.poll(() => table.page.workers().length).toBeLessThanOrEqual(workers);
    expect(difference(before, await picture())).toBe(0);
  });
});
