import { readFileSync } from "node:fs";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";

const weapon = (name, die) => ({ name, type: "weapon", system: { damage: { parts: [[die, "slashing"]] } } });
const ACTORS = [
  {
    name: "Mage",
    system: { level: 3, hp: { value: 20 } },
    items: [weapon("Dagger", "1d4"), weapon("Sword", "1d8")],
    effects: [{ name: "Blessed", changes: [{ key: "system.bonus", mode: 2, value: "1" }] }],
    prototypeToken: { actorLink: true },
  },
  { name: "Ogre", system: { hp: { value: 30 } }, items: [weapon("Club", "2d8")] },
  { name: "Hound", system: { hp: { value: 5 } }, items: [weapon("Bite", "1d6")] },
  {
    name: "Bear",
    system: { hp: { value: 34 } },
    items: [weapon("Claws", "2d6")],
    prototypeToken: { width: 2, height: 2, texture: { src: "icons/bear.svg" } },
  },
];

/** Runs in the page. `cast(name)` finds a token, and `reset()` lays the scene out anew. */
async function furnish(actors) {
  const { scene, tokens, createActor } = stage;
  await scene.createEmbeddedDocuments("Wall", [{ c: [600, 0, 600, 800] }]);
  window.cast = (name) => scene.tokens.getName(name);
  let created = [];
  window.reset = async () => {
    await scene.deleteEmbeddedDocuments(
      "Token",
      scene.tokens.map(({ id }) => id),
    );
    for (const actor of created) await actor.delete();
    created = await Promise.all(actors.map((data) => createActor({ type: "npc", ...data })));
    const data = await Promise.all([200, 300].map((x, i) => created[i].getTokenDocument({ x, y: 300 })));
    const [mage, ogre] = await scene.createEmbeddedDocuments(
      "Token",
      data.map((token) => token.toObject()),
    );
    tokens.get(mage.id).control();
    tokens.get(ogre.id).setTarget();
  };
}

/**
 * A dozen macros in the styles of Foundry v9 to v11, unchanged on every host. The driver has:
 *
 * - `open()`, which gives a game master's page that shows an empty scene of 1000 × 800 px with 100 px squares, and
 *   has `window.stage = { scene, tokens, layers, createActor }`: `tokens` is that layer, and `layers()` gives all.
 * - `run(source)`, which runs a macro as a user would, and rejects if it throws.
 * - `toScreen(point)`, which gives the page's pixel for a point of the scene.
 */
export function oldMacroTests(driver) {
  describe("old macros", () => {
    let page;
    beforeAll(async () => {
      page = await driver.open();
      await page.evaluate(furnish, ACTORS);
    });
    beforeEach(() => page.evaluate(() => reset()));

    const sourceOf = (name) =>
      readFileSync(new URL(`../../fixtures/warpgate/macros/${name}.macro`, import.meta.url), "utf8");
    /** Does what the user does while the macro runs. */
    const run = (name, act = async () => {}) => Promise.all([driver.run(sourceOf(name)), act()]);
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    const state = () =>
      page.evaluate(() =>
        Object.fromEntries(
          stage.scene.tokens.map((token) => {
            const [{ delta, ...data }, actor] = [token.toObject(), token.actor.toObject()];
            actor.items.sort((a, b) => a.name.localeCompare(b.name));
            return [token.name, { ...data, actor }];
          }),
        ),
      );
    const onCanvas = (read) =>
      page.evaluate(`(${read})(stage.layers().flatMap((l) => l.children).find((c) => c.tag))`);
    async function aim(point) {
      await expect.poll(() => onCanvas((crosshairs) => crosshairs?.inFlight)).toBe(true);
      const { x, y } = await driver.toScreen(point);
      await page.mouse.move(x, y);
    }
    async function click(point) {
      await aim(point);
      await page.mouse.down();
      await page.mouse.up();
    }
    /** Checks what a macro does, and that running it again leaves no trace. */
    async function toggles(name, act, check, actAgain) {
      const before = await state();
      await run(name, act);
      check(await state());
      await run(name, actAgain);
      await expect.poll(state).toEqual(before);
    }

    test("a summon, whose crosshairs Sequencer could follow, with a range label", async () => {
      const label = () => expect.poll(() => onCanvas((crosshairs) => crosshairs.label));
      await run("v9-summon", async () => {
        await aim({ x: 850, y: 350 });
        await label().toBe("Too far");
        await aim({ x: 440, y: 560 });
        await label().toBe("10 ft");
        await onCanvas((crosshairs) => void (window.followed = crosshairs));
        await click({ x: 440, y: 560 });
      });
      const seen = await page.evaluate(() => {
        const { constructor, x, y, destroyed, parent, tag, uuid, id } = followed;
        return [constructor.name, uuid ?? id ?? tag, x, y, destroyed, parent];
      });
      expect(seen).toEqual(["Crosshairs", "crosshairs", 450, 550, true, null]);
      expect((await state())["Mage's hound"]).toMatchObject({
        ...{ x: 400, y: 500, light: { dim: 10 } },
        actor: { system: { hp: { value: 12 } }, items: [{ system: { bonus: 3 } }] },
      });
    });

    test("a weapon enchantment", () =>
      toggles(
        "v9-enchant",
        () =>
          page
            .getByLabel("Weapon")
            .selectOption("Sword")
            .then(() => press("Ignite")),
        ({ Mage }) => {
          expect(Mage.light).toMatchObject({ dim: 20, bright: 10 });
          expect(Mage.actor.items[1].name).toBe("Flaming Sword");
          expect(Mage.actor.items[1].system.damage.parts.join()).toBe("1d8,slashing,1d6,fire");
        },
      ));

    test("a shape change", () =>
      toggles("v9-shape-change", undefined, ({ Mage }) =>
        expect(Mage).toMatchObject({
          ...{ width: 2, texture: { src: "icons/brown-bear.svg" } },
          actor: { system: { hp: { value: 34 } }, items: [weapon("Claws", "2d6")] },
        }),
      ));

    test("a push that a wall cuts short", async () => {
      await run("v9-push");
      expect((await state()).Ogre).toMatchObject({ x: 500, y: 300 });
    });

    test("a teleport through a wall, and back", () =>
      toggles(
        "v10-teleport",
        () => click({ x: 830, y: 170 }),
        ({ Mage }) => expect([Mage.x, Mage.y]).toEqual([800, 100]),
      ));

    test("enlarge and reduce", async () => {
      await toggles(
        "v10-enlarge-reduce",
        async () => press("Enlarge"),
        ({ Ogre }) => expect(Ogre).toMatchObject({ width: 2, actor: { effects: [{ name: "Resized" }] } }),
        () => press("End"),
      );
      await run("v10-enlarge-reduce", () => press("Reduce"));
      expect((await state()).Ogre.width).toBe(0.5);
    });

    test("a swarm, counted in a Dialog", async () => {
      await run("v10-swarm", async () => {
        await page.getByLabel("Rats").fill("3");
        await press("Call");
        await click({ x: 550, y: 650 });
      });
      const rats = Object.values(await state()).slice(2);
      expect(rats).toMatchObject([1, 2, 3].map((n) => ({ name: `Rat ${n}`, disposition: 1 })));
      expect(new Set(rats.filter(({ x }) => x < 600).map(({ x, y }) => `${x},${y}`)).size).toBe(3);
      await run("v10-swarm");
      expect(Object.keys(await state())).toEqual(["Mage", "Ogre"]);
    });

    test("senses that a hook takes back", () =>
      toggles("v10-night-eyes", undefined, ({ Mage: { sight, detectionModes, actor } }) => {
        const { senses } = actor.system.attributes;
        const tremor = detectionModes.feelTremor ?? detectionModes[0];
        expect([sight.range, (senses.ranges ?? senses).darkvision, tremor.range]).toEqual([60, 60, 15]);
      }));

    test("a burst that hurts all in it", async () => {
      await run("v11-frost-burst", async () => {
        await click({ x: 350, y: 450 });
        await page.getByText("Freeze Ogre?").waitFor();
        await press("Yes");
      });
      const { Mage, Ogre } = await state();
      expect([Mage, Ogre].map(({ actor }) => actor.system.hp.value)).toEqual([20, 24]);
    });

    test("a polymorph into another actor", async () => {
      await page.evaluate(async () => void (await cast("Ogre").actor.update({ "system.hp.value": 11 })));
      await toggles(
        "v11-polymorph",
        async () => {
          await page.getByLabel("Shape", { exact: true }).selectOption("Bear");
          await page.getByLabel("Keep the name").check();
          await press("Change");
        },
        ({ Ogre }) =>
          expect(Ogre).toMatchObject({
            x: 300,
            width: 2,
            actor: { name: "Bear", system: { hp: { value: 34 } } },
          }),
      );
    });

    test("an effect's changes, wherever the host stores them", async () => {
      const { Mage: before } = await state();
      await run("v11-empower");
      const [blessed] = (await state()).Mage.actor.effects;
      expect((blessed.changes ?? blessed.system.changes)[0].value).toBe("5");
      await run("v11-empower");
      expect((await state())["Tired Mage"]).toEqual({ ...before, name: "Tired Mage" });
    });

    test("a decoy by way of an event", async () => {
      await run("v11-decoy");
      await page.getByText("Decoy appears.").waitFor();
      expect((await state()).Decoy).toMatchObject({
        x: 200,
        y: 400,
        actorLink: false,
        actor: { name: "Mage" },
      });
    });
  });
}
