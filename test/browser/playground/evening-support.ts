import { PNG } from "pngjs";
import { clickAt, colorsAt, drag, press, ready } from "./support.js";

/** The picture's grid, which starts off its corner, and has a size that no first guess would hit. */
export const GRID = { size: 74, x: 31, y: 18 };

export function png(name, width, height, colorAt) {
  const image = new PNG({ width, height });
  for (let i = 0; i < width * height; i++)
    image.data.set([...colorAt(i % width, Math.floor(i / width)), 255], 4 * i);
  return { name, mimeType: "image/png", buffer: PNG.sync.write(image) };
}

/** Twelve cells by eight: a red hall in the west, a blue crypt in the east, and dark lines between the cells. */
export const MAP = png("Old mill.png", 950, 630, (x, y) => {
  const isLine = [x - GRID.x, y - GRID.y].some((offset) => (offset + GRID.size + 1) % GRID.size < 2);
  return isLine ? [40, 40, 40] : x < GRID.x + 6 * GRID.size ? [220, 90, 60] : [60, 90, 220];
});
export const PORTRAIT = png("Wren.png", 40, 60, () => [0, 255, 0]);

/** A place that is given in the picture's cells, in the world's pixels. */
export async function inWorld(page, [column, row]) {
  const map = await page.evaluate(() => tabletop.scene.sceneRect);
  return { x: map.x + GRID.x + column * GRID.size, y: map.y + GRID.y + row * GRID.size };
}

export const clickCell = async (page, cell) => clickAt(page, await inWorld(page, cell));
export const dragCells = async (page, from, to) =>
  drag(page, await inWorld(page, from), await inWorld(page, to));

/** What shows at each place. Ground is "dim" where it is only remembered. */
export async function seenAt(page, ...cells) {
  const colors = await colorsAt(page, ...(await Promise.all(cells.map((cell) => inWorld(page, cell)))));
  return colors.map(([red, green, blue]) => {
    const brightest = Math.max(red, green, blue);
    if (brightest < 8) return "black";
    return (brightest < 130 ? "dim " : "") + (brightest === green ? "art" : red > blue ? "hall" : "crypt");
  });
}

export async function openTv(page) {
  const [tv] = await Promise.all([page.waitForEvent("popup"), press(page, "Open the TV")]);
  await tv.setViewportSize({ width: 480, height: 320 });
  return ready(tv);
}

export async function chooseFile(page, button, file) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, button)]);
  await chooser.setFiles(file);
}

export async function dropFile(page, { name, mimeType, buffer }, point) {
  const dataTransfer = await page.evaluateHandle(
    ([bytes, name, type]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name, { type }));
      return transfer;
    },
    [[...buffer], name, mimeType],
  );
  const { x, y } = await page.evaluate((point) => tabletop.toScreen(point), point);
  await page.dispatchEvent("#map canvas", "drop", { dataTransfer, clientX: x, clientY: y });
}
