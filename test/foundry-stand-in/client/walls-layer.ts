import { Hooks } from "./hooks.js";

/** The layer's undo history has one entry for each operation of this user. */
export class WallsLayer {
  history = [];
  #sources = new WeakMap();
  #operation;

  constructor() {
    Hooks.on("canvasTearDown", () => (this.history = []));
    for (const type of ["create", "update", "delete"]) {
      Hooks.on(`${type}Wall`, (wall, ...rest) => this.#record(type, wall, ...rest.slice(-2)));
    }
  }

  /** Keeps the data that an undo would restore. */
  track(wall) {
    this.#sources.set(wall, [wall._source, this.#sources.get(wall)?.[0]]);
  }

  async undoHistory() {
    const { type, data } = this.history.pop();
    const options = { isUndo: true, keepId: true };
    const ids = data.map(({ _id }) => _id);
    if (type === "create") return canvas.scene.deleteEmbeddedDocuments("Wall", ids, options);
    return canvas.scene[`${type === "update" ? "update" : "create"}EmbeddedDocuments`]("Wall", data, options);
  }

  #record(type, wall, options, userId) {
    if (options.isUndo || userId !== game.userId || wall.parent !== canvas.scene) return;
    if (this.#operation !== options) this.history.push({ type, data: [], options: {} });
    this.#operation = options;
    const [current, previous] = this.#sources.get(wall);
    this.history.at(-1).data.push(type === "update" ? previous : current);
  }
}

/** The tools of the wall controls, drawn when a game master chooses that control. */
export const controls = {
  async activate({ control }) {
    const all = game.user.isGM ? { walls: { name: "walls", tools: {} } } : {};
    Hooks.callAll("getSceneControlButtons", all);
    document.querySelector("#scene-controls")?.remove();
    const menu = Object.assign(document.createElement("menu"), { id: "scene-controls" });
    menu.style.cssText = "position:fixed;right:0;top:0";
    for (const { title, visible = true, onChange } of Object.values(all[control]?.tools ?? {})) {
      const button = { textContent: game.i18n.localize(title), onclick: (event) => onChange(event, true) };
      if (visible) menu.append(Object.assign(document.createElement("button"), button));
    }
    document.body.append(menu);
  },
};
