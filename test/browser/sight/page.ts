import { createTabletop } from "../../../src/main/tabletop.js";
import { builtInDungeon } from "../../../src/scene/generate/built-in.js";
import { generateScene } from "../../../src/scene/generate/stress.js";
import { readScenes } from "../../../src/scene/read/read-scenes.js";

const workers = [];
const errors = [];
const statistics = [];

window.Worker = class extends Worker {
  ended = false;
  constructor(url, options) {
    super(url, options);
    this.role = String(url).includes("compositor") ? "compositor" : "sight";
    workers.push(this);
  }
  terminate() {
    this.ended = true;
    super.terminate();
  }
};

async function start(sight) {
  await window.tabletop?.destroy();
  errors.length = statistics.length = 0;
  const tabletop = (window.tabletop = await createTabletop(document.querySelector("#table"), { sight }));
  await tabletop.world.users.create({ _id: "player", name: "Player", role: 1 }, { keepId: true });
  await tabletop.actors.create({ _id: "hero", name: "Hero", ownership: { player: 3 } }, { keepId: true });
  tabletop.errors$.subscribe((error) => errors.push(`${error.name}: ${error.message}`));
  tabletop.sight.statistics$.subscribe((entry) => statistics.push(entry));
}

const liveWorkers = () => workers.filter(({ ended }) => !ended);

Object.assign(window, { start, liveWorkers, errors, statistics, builtInDungeon, generateScene, readScenes });
