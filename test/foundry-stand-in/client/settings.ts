import { request } from "./documents.js";

export class Settings {
  settings = new Map();
  menus = new Map();
  #client = {};

  register(namespace, key, definition) {
    this.settings.set(`${namespace}.${key}`, definition);
  }

  registerMenu(namespace, key, menu) {
    if (!(menu.type.prototype instanceof foundry.applications.api.ApplicationV2))
      throw new Error("A menu's type must be an application.");
    this.menus.set(`${namespace}.${key}`, menu);
  }

  get(namespace, name) {
    const key = `${namespace}.${name}`;
    const { scope, type, default: initial } = this.#definition(key);
    return type((scope === "world" ? game.data.settings : this.#client)[key] ?? initial);
  }

  async set(namespace, name, value) {
    const key = `${namespace}.${name}`;
    if (this.#definition(key).scope === "world") await request("setSetting", { key, value });
    else this.#client[key] = value;
  }

  receive({ key, value }) {
    game.data.settings[key] = value;
    this.settings.get(key)?.onChange?.(value);
  }

  #definition(key) {
    if (!this.settings.has(key)) throw new Error(`The setting ${key} is not registered.`);
    return this.settings.get(key);
  }
}
