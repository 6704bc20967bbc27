import type { Scene, World } from "../../main/documents/index.js";
import type { Tabletop } from "../../main/tabletop.js";

const NAMESPACE = "playground";

/** What the game master has on screen. It is a world setting, so that a reload finds it. */
export class CurrentView {
  constructor(private readonly world: World) {
    for (const key of ["scene", "level"])
      world.settings.register(NAMESPACE, key, { scope: "world", default: "" });
  }

  get scene(): Scene | undefined {
    return this.world.scenes.get(String(this.world.settings.get(NAMESPACE, "scene")));
  }

  get level(): string | undefined {
    const id = this.world.settings.get(NAMESPACE, "level");
    return this.scene?.levels.find((level) => level._id === id)?._id;
  }

  follow(tabletop: Tabletop): void {
    tabletop.viewed$.subscribe(async (viewed) => {
      if (!viewed) return;
      await this.world.settings.set(NAMESPACE, "level", viewed.level ?? "");
      await this.world.settings.set(NAMESPACE, "scene", viewed.scene.id);
    });
  }
}
