import { expect, test } from "vitest";
import { World } from "../../src/main/documents/index.js";
import { exportScene } from "../../src/scene/export-scene.js";
import { errors, failPuts, open, picture, stored, useStorage } from "./stored-world.js";
import { furnish, Network } from "./world.js";

useStorage();

const storedImages = async () => (await stored("images")).map(([src]) => src);
const textOf = async (blob) => (await blob.text()).slice(4);

test("an image is named by its bytes, and gets its type from them", async () => {
  const { images } = new World();
  const sources = await Promise.all(
    ["a", "a", "b", "a\0", "abcdefgh", "abcdefgi"].map((text) => images.add(picture(text))),
  );
  expect([sources[0] === sources[1], new Set(sources).size]).toEqual([true, 5]);
  expect(images.get(sources[0]).type).toBe("image/png");
  await expect(images.add("map.png")).rejects.toThrow("must be a Blob");
});

test("it is stored once, from the first document that names it to the last", async () => {
  const world = await open();
  const scene = await furnish(world);
  const src = await world.images.add(picture("art"));
  const [hero, wolf] = [world.actors.get("hero"), scene.tokens.get("wolf")];
  expect(await storedImages()).toEqual([]);
  await hero.update({ img: src });
  await wolf.update({ "texture.src": src });
  const tile = await scene.tiles.create({ texture: { src } });
  await scene.update({ levels: [{ background: { src } }] });
  const drops = [
    () => hero.delete(),
    () => wolf.update({ "texture.src": null }),
    () => tile.delete(),
    () => scene.delete(),
  ];
  for (const drop of drops) {
    expect([await storedImages(), await textOf((await open()).images.get(src))]).toEqual([[src], "art"]);
    await drop();
  }
  expect(await storedImages()).toEqual([]);

  await world.actors.create(hero.toObject());
  expect(await textOf((await open()).images.get(src))).toBe("art");
});

test("an image that could not be stored is stored with the next change", async () => {
  const world = await open();
  const failing = failPuts((value) => value instanceof Blob);
  await world.actors.create({ img: await world.images.add(picture("art")) });
  expect((await open()).actors.size).toBe(0);
  failing.mockRestore();
  await world.users.create({});
  const { images, actors } = await open();
  expect(await textOf(images.get(actors.contents[0].img))).toBe("art");
});

test("an image that the browser has deleted is reported, and its document is stored without it", async () => {
  const world = await open();
  const img = await world.images.add(picture("art"));
  const blob = world.images.get(img);
  blob.slice = () => ({ arrayBuffer: () => Promise.reject(new DOMException("Gone", "NotFoundError")) });
  failPuts((value) => value === blob);
  await world.actors.create({ img });
  expect([(await open()).actors.size, errors]).toEqual([1, [expect.stringContaining("deleted 1 image")]]);
});

test("other windows get it without storage, also those that open later", async () => {
  const network = new Network();
  const [first, second] = [await network.open(), await network.open()];
  network.deliverAll();
  const src = await first.images.add(picture("map"));
  await first.scenes.create({ tiles: [{ texture: { src } }] });
  network.deliverAll();
  expect(await textOf(second.images.get(src))).toBe("map");
  const third = await network.open();
  network.deliverAll();
  expect(await textOf(third.images.get(src))).toBe("map");
});

test("memory lets go of the images that lost their last use longest ago", async () => {
  const { images, actors } = new World();
  const large = { size: 30 * 2 ** 20 };
  const sources = ["kept", "a", "b", "c"].map((name) => `sightgate:${name}`);
  images.hold(sources.map((src) => [src, large]));
  const owners = await actors.create([sources[0], ...sources].map((img) => ({ img })));
  for (const actor of owners.slice(1)) await actor.delete();
  expect(sources.map((src) => images.get(src) !== undefined)).toEqual([true, false, true, true]);
});

test("an export holds a scene's stored images, or is refused", async () => {
  const { images, scenes } = new World();
  const scene = await scenes.create({ tiles: [{ texture: { src: await images.add(picture("art")) } }] });
  expect(() => exportScene(scene.toObject())).toThrow("world.images.embed");
  expect(exportScene(await images.embed(scene.toObject())).tiles[0].texture.src).toBe(
    "data:image/png;base64,iVBOR2FydA==",
  );
});

test("embed gives data that needs no store, and extract takes it back", async () => {
  const bytes = Buffer.from(Array.from({ length: 800_003 }, (_, i) => i % 251));
  const [home, away] = [new World().images, new World().images];
  const src = await home.add(new Blob([bytes], { type: "image/bmp" }));
  const data = {
    background: { src },
    tiles: [{ src }, { src: "roof.png" }, { src: "data:image/png;base64,?" }],
  };
  const embedded = await home.embed(data);
  expect(embedded.tiles[0].src === `data:image/bmp;base64,${bytes.toString("base64")}`).toBe(true);
  expect(await away.extract(embedded)).toEqual(data);
  expect(bytes.equals(Buffer.from(await away.get(src).arrayBuffer()))).toBe(true);
});
