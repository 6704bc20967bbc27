import { expect, test } from "vitest";
import { World } from "../../src/main/documents/index.js";
import { dump, furnish } from "./world.js";

test("edits in place never reach stored data, and give way to the next update", async () => {
  const world = new World();
  const wolf = (await furnish(world)).tokens.get("wolf");
  const before = dump(world);
  const bite = wolf.actor.items.get("bite");
  bite.system.damage = 9;
  wolf.actor.system.hp = 0;
  wolf.actor.flags.world = { marked: true };
  wolf.light.dim = 30;
  wolf.baseActor.prototypeToken.width = 3;
  expect([dump(world), bite.system.damage]).toEqual([before, 9]);
  await wolf.actor.update({ "system.ac": 13 });
  expect(wolf.actor.system).toEqual({ hp: 7, ac: 13 });
  expect(() => (wolf.x = 5)).toThrow("update()");
});

test("an unsaved token takes assignments, checked, and leaves its actor alone", async () => {
  const world = new World();
  const actor = await world.actors.create({ prototypeToken: { flags: { world: { a: 1 } } } });
  const token = await actor.getTokenDocument();
  token.name = "Pup";
  token.texture.src = "pup.png";
  token.flags.world.a = 2;
  expect(() => (token.width = -1)).toThrow("width");
  expect(token.toObject()).toMatchObject({ name: "Pup", width: 1, texture: { src: "pup.png" } });
  expect(actor.toObject().prototypeToken).toEqual({ flags: { world: { a: 1 } } });
});
