import { createWarpgate, tabletopHost } from "../../../src/api/warpgate/index.js";
import { createTabletop } from "../../../src/main/tabletop.js";

/** The first window makes the world, and the others join it. */
window.start = async (userId) => {
  const tabletop = await createTabletop(document.body, { world: { userId, storage: false } });
  const { users, scenes } = tabletop.world;
  if (scenes.size === 0 && userId === "gamemaster") {
    await users.create(
      [
        { _id: "gm2", name: "Gus", role: 4 },
        { _id: "player", name: "Pia" },
      ],
      { keepId: true },
    );
    await scenes.create({
      width: 1000,
      height: 800,
      padding: 0,
      backgroundColor: "#555555",
      tokenVision: false,
    });
  }
  await tabletop.load(scenes.contents[0]);
  const warpgateHost = tabletopHost(tabletop);
  Object.assign(window, { tabletop, warpgateHost, warpgate: createWarpgate(warpgateHost) });
};
