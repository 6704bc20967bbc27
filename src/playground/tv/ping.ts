import type { Point } from "../../geometry/types.js";
import type { Tabletop } from "../../main/tabletop.js";
import { asRecord } from "../../scene/plain-data.js";

const TOPIC = "playground.ping";
/** Large and long enough to be found from across a room. */
const LOOK = { size: 90, duration: 2500 };

/** Marks a place here, and in every window that shows the same scene and level. */
export async function pingEverywhere(tabletop: Tabletop, { x, y }: Point): Promise<void> {
  tabletop.world.send(TOPIC, { sceneId: tabletop.scene?.id, level: tabletop.level, x, y });
  await tabletop.ping({ x, y }, LOOK);
}

/** Shows other windows' pings, and sends one when P is pressed over the map. */
export function sharePings(tabletop: Tabletop): void {
  tabletop.world.messages$.subscribe(({ topic, payload }) => {
    const { sceneId, level, x, y } = asRecord(payload);
    if (topic === TOPIC && sceneId === tabletop.scene?.id && level === tabletop.level)
      void tabletop.ping({ x: Number(x), y: Number(y) }, LOOK);
  });
  addEventListener("keydown", (event) => {
    const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || event.repeat);
    if (event.key.toLowerCase() === "p" && isPlain && tabletop.scene && tabletop.ownsKey(event))
      void pingEverywhere(tabletop, tabletop.pointer);
  });
}
