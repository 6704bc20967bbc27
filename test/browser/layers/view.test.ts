import { describe, expect, test } from "vitest";
import { token, useTabletop, wall } from "./harness.js";

const table = useTabletop();
const { show, read, controlled, picture, touch } = table;
const worldAt = (x, y) =>
  read((tabletop, point) => Object.values(tabletop.toWorld(point)).map(Math.round), { x, y });
const zoom = () => read(({ view }) => view.zoom);

describe("the view", () => {
  test("the right button and the arrow keys pan, and the wheel zooms about the pointer", async () => {
    const { mouse, keyboard } = table.page;
    await show({});
    await mouse.move(400, 300);
    await mouse.down({ button: "right" });
    await mouse.move(450, 330);
    await mouse.up({ button: "right" });
    expect(await worldAt(450, 330)).toEqual([400, 300]);
    await mouse.wheel(0, -200);
    await expect.poll(zoom).toBeGreaterThan(1.2);
    expect(await worldAt(450, 330)).toEqual([400, 300]);
    await keyboard.press("ArrowRight");
    expect(await worldAt(370, 330)).toEqual([400, 300]);
  });

  test("one finger pans and two zoom", async () => {
    await show({});
    await touch([[[400, 300]], [[420, 300]], [[440, 300]]]);
    expect(await worldAt(440, 300)).toEqual([400, 300]);
    await touch([
      [
        [390, 300],
        [490, 300],
      ],
      [
        [365, 300],
        [515, 300],
      ],
      [
        [340, 300],
        [540, 300],
      ],
    ]);
    expect(await zoom()).toBeCloseTo(2);
    expect(await worldAt(440, 300)).toEqual([400, 300]);
  });

  test("settled waits for an animated pan, and then no frame is drawn", async () => {
    await show({ tokens: [token("a", 0, 0)], walls: [wall("w", [0, 0, 99, 99])] });
    const result = await read(async (tabletop) => {
      void tabletop.panTo({ x: 100, y: 100, zoom: 2, duration: 200 });
      await tabletop.settled();
      const { draws } = window;
      for (let i = 0; i < 10; i++) await new Promise(requestAnimationFrame);
      return {
        at: tabletop.toScreen({ x: 100, y: 100 }),
        hasDrawn: draws > 0,
        idleDraws: window.draws - draws,
      };
    });
    expect(result).toEqual({ at: { x: 400, y: 300 }, hasDrawn: true, idleDraws: 0 });
  });

  test("captured input reaches no layer until it is released", async () => {
    await show({ tokens: [token("a", 100, 100)] });
    await read(
      (tabletop) =>
        void (window.release = tabletop.captureInput({ click: (point) => (window.clicked = point) })),
    );
    await table.page.mouse.click(150, 150);
    expect([await read(() => window.clicked), await controlled()]).toEqual([{ x: 150, y: 150 }, []]);
    await read(() => window.release());
    await table.page.mouse.click(150, 150);
    expect(await controlled()).toEqual(["a"]);
  });

  test.each([
    ["square", 1, [100, 150], [150, 150]],
    ["pointy hex", 3, [100, 58], [50, 58]],
    ["flat hex", 5, [58, 100], [58, 50]],
  ])("a %s grid is drawn on the sides of its cells", async (_, type, side, center) => {
    await show({
      grid: { type, color: "#ff0000", alpha: 1 },
      bounds: { x: 0, y: 0, width: 800, height: 600 },
    });
    const { at } = await picture();
    const redness = ([x, y]) => at(x, y)[0] - at(x, y)[1];
    expect(redness(side)).toBeGreaterThan(60);
    expect(redness(center)).toBeLessThan(25);

    // The view's corner now lies within the map, and within a cell.
    await read((tabletop) => tabletop.panTo({ x: 230, y: 190, zoom: 2 }));
    const zoomed = await picture();
    const rednessAt = ([x, y]) => {
      const [red, green] = zoomed.at(2 * (x - 30), 2 * (y - 40));
      return red - green;
    };
    expect(rednessAt(side)).toBeGreaterThan(60);
    expect(rednessAt(center)).toBeLessThan(25);
  });
});
