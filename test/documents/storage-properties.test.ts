import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { findSources } from "../../src/scene/stored-images.js";
import { Database } from "../../src/storage/database.js";
import { errors, failPuts, open, picture, stored, useStorage } from "./stored-world.js";
import { Network } from "./world.js";

useStorage();

const RUNS = 40 * Number(process.env.SIGHTGATE_RUNS ?? 1);
const SEED = Number(process.env.SIGHTGATE_SEED ?? 11);
const GONE = "gone";
const nextTask = () => new Promise((resolve) => setImmediate(resolve));

/** Every part of it tells which step made it. */
const sceneData = (edition) => ({
  _id: "cave",
  flags: { edition },
  walls: ["a", "b", "c"].map((id) => ({ _id: id + edition, c: [0, 0, 1, edition] })),
  tokens: [{ _id: "hero", x: edition, y: edition }],
});

/**
 * Two windows on one database. Each step writes its own number, so a stored value tells which step it is from.
 * `writes` is what the test expects by: it knows nothing of stamps or records.
 */
class Table {
  network = new Network();
  windows = [];
  writes = [{ field: "edition", value: 0, isSaved: true }];
  pending = [];
  putsUntilFailure = Infinity;
  failures = 0;
  hasClosed = false;

  async open(index) {
    const window = (this.opening = { writes: [], hasCrashed: false });
    window.world = await this.network.open({ storage: true });
    window.channel = this.network.channels.at(-1);
    this.opening = undefined;
    this.windows[index] = window;
  }

  /** Starts an operation without waiting for it. */
  edit(window, operation, fields) {
    const edition = window.world.scenes.get("cave")?.flags.edition;
    for (const [field, value] of Object.entries(fields)) {
      const write = { field, value, edition };
      this.writes.push(write);
      window.writes.push(write);
    }
    this.pending.push(operation);
  }

  async replace(window, step) {
    const { editor, scenes } = window.world;
    await editor.create(scenes, [sceneData(step)], { keepId: true }, "replace");
    this.edit(window, undefined, { edition: step, "hero.x": step, "hero.y": step });
  }

  async run({ action, index, count }, step) {
    vi.setSystemTime(1e12 + 1000 * step);
    const window = this.windows[index];
    const { world } = window;
    const scene = world.scenes.get("cave");
    const token = scene?.tokens.contents[count % scene.tokens.size];
    const axis = step % 2 ? "x" : "y";
    const actions = {
      move: () =>
        token && this.edit(window, token.update({ [axis]: step }), { [`${token.id}.${axis}`]: step }),
      flag: () =>
        this.edit(window, world.actors.get("wolf").setFlag("test", axis, step), { [`wolf.${axis}`]: step }),
      art: async () => {
        const src = await world.images.add(picture(count));
        if (token) this.pending.push(token.update({ "texture.src": src }));
      },
      create: async () => {
        if (!scene) return;
        await world.editor.create(scene.tokens, [{ _id: `t${step}`, x: step }], { keepId: true });
        this.edit(window, undefined, { [`t${step}.x`]: step });
      },
      delete: () =>
        token && token.id !== "hero" && this.edit(window, token.delete(), { [`${token.id}.x`]: GONE }),
      replace: () => this.replace(window, step),
      deleteScene: () => scene && this.edit(window, scene.delete(), { edition: GONE }),
      deliver: () => {
        for (const link of this.network.links.filter(({ to }) => to === window.channel)) {
          for (let i = 0; i <= count; i++) this.network.deliver(link);
        }
      },
      wait: async () => {
        for (let i = 0; i < 3 * count; i++) await nextTask();
      },
      fail: () => Object.assign(this, { putsUntilFailure: count, failures: 1 + (step % 4) }),
      save: async () => {
        const writes = [...window.writes];
        const saving = world.saved().then(
          () => writes.forEach((write) => (write.isSaved = true)),
          () => undefined,
        );
        if (count % 2) await saving;
        else this.pending.push(saving);
      },
      close: async () => {
        this.hasClosed = true;
        this.pending.push(world.close());
        await this.open(index);
      },
      crash: () => {
        window.hasCrashed = true;
        window.channel.postMessage = () => {};
        return actions.close();
      },
      inspect: () => this.inspect(),
    };
    await actions[action]();
  }

  async inspect() {
    const writes = this.writes.map((write) => ({ ...write }));
    const world = await open();
    const scene = world.scenes.get("cave");
    const edition = scene?.flags.edition ?? GONE;
    expect(errors).toEqual([]);
    if (scene)
      expect(scene.walls.map(({ id }) => id)).toEqual(sceneData(edition).walls.map(({ _id }) => _id));
    for (const src of findSources(scene?.snapshot())) expect(world.images.get(src)).toBeDefined();

    for (const field of new Set(writes.map(({ field }) => field))) {
      const [id, axis] = field.split(".");
      const history = writes.filter((write) => write.field === field);
      const isOfScene = axis && id !== "wolf";
      // A change within a scene goes with that scene.
      const counts = (write) => write.isSaved && (!isOfScene || write.edition === edition);
      const last = history.findLastIndex(counts);
      if (last < 0) continue;
      const allowed = history.slice(last).map(({ value }) => value);
      // A deletion wins over a later change from a window that had not heard of it.
      if (isOfScene && writes.some((write) => write.field === `${id}.x` && write.value === GONE))
        allowed.push(GONE);
      const token = () => scene.tokens.get(id)?.[axis] ?? GONE;
      const value = isOfScene ? token() : axis ? world.actors.get(id).getFlag("test", axis) : edition;
      expect(allowed, field).toContain(value);
    }
    await world.close();
    return world;
  }
}

const byId = (world) =>
  world.scenes.map((scene) => ({
    ...scene.source,
    tokens: Object.fromEntries(scene.tokens.map((t) => [t.id, t.source])),
  }));

test("two windows, with delays, failed writes and closes: storage opens whole, and holds all that was saved", async () => {
  let table;
  vi.useFakeTimers({ toFake: ["Date", "setTimeout", "clearTimeout", "setInterval", "clearInterval"] });
  failPuts(() => table.putsUntilFailure-- <= 0 && table.failures-- > 0);
  const { transact } = Database.prototype;
  vi.spyOn(Database.prototype, "transact").mockImplementation(function (stores, mode, work) {
    const window = (this.window ??= table.opening ?? {});
    return transact.call(this, stores, mode, async (transaction) => {
      const result = await work(transaction);
      if (window.hasCrashed) throw new Error("The window is gone.");
      return result;
    });
  });
  const weights = { move: 6, flag: 2, art: 2, create: 3, delete: 2, replace: 1, deleteScene: 1, deliver: 4 };
  Object.assign(weights, { wait: 3, fail: 2, save: 6, close: 1, crash: 1, inspect: 2 });
  const action = fc.constantFrom(
    ...Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name)),
  );
  const steps = fc.array(fc.record({ action, index: fc.nat(1), count: fc.nat(4) }), {
    maxLength: 40,
    size: "max",
  });

  const play = async (list) => {
    vi.stubGlobal("indexedDB", new IDBFactory());
    vi.setSystemTime(1e12);
    table = new Table();
    const first = await open();
    await first.actors.create({ _id: "wolf" }, { keepId: true });
    await first.scenes.create(sceneData(0), { keepId: true });
    for (const index of [0, 1]) await table.open(index);
    table.network.deliverAll();
    for (const [index, step] of list.entries()) await table.run(step, index + 1);
    await Promise.all(table.pending);
    await table.inspect();

    table.failures = 0;
    table.network.deliverAll();
    for (const index of [0, 1]) await table.run({ action: "save", index, count: 1 }, list.length + 1);
    const world = await table.inspect();
    const named = findSources(world.scenes.toObject());
    expect((await stored("images")).map(([src]) => src)).toEqual([...named].sort());
    if (!table.hasClosed) for (const window of table.windows) expect(byId(world)).toEqual(byId(window.world));
  };
  await fc
    .assert(fc.asyncProperty(steps, play), { seed: SEED, numRuns: RUNS })
    .finally(() => vi.useRealTimers());
});
