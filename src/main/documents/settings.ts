import { DataError } from "../../scene/plain-data.js";
import { DocumentCollection } from "./collection.js";
import { BaseDocument } from "./document.js";
import type { World } from "./world.js";

export interface SettingConfig {
  /** Only a game master sets a `world` setting. Each user has a `client` setting of their own. */
  scope: "world" | "client";
  /** Its type is the setting's type. */
  default: boolean | number | string;
  name?: string;
  hint?: string;
  /** The allowed values, with their labels. */
  choices?: Record<string, string>;
}

export class Settings {
  /** @internal */
  readonly records: DocumentCollection;
  readonly #configs = new Map<string, SettingConfig>();

  /** @internal */
  constructor(private readonly world: World) {
    this.records = new DocumentCollection(world, "Setting", null, BaseDocument);
  }

  register(namespace: string, key: string, config: SettingConfig): void {
    this.#configs.set(`${namespace}.${key}`, config);
  }

  get(namespace: string, key: string): unknown {
    const { id, config } = this.#find(namespace, key);
    return this.records.get(id)?.source.value ?? config.default;
  }

  async set(namespace: string, key: string, value: unknown): Promise<void> {
    const { id, user, config } = this.#find(namespace, key);
    const { choices } = config;
    if (typeof value !== typeof config.default || (choices && !Object.hasOwn(choices, String(value)))) {
      const expected = choices ? `one of ${Object.keys(choices).join(", ")}` : `a ${typeof config.default}`;
      throw new DataError(`The setting ${namespace}.${key} must be ${expected}.`);
    }
    const record = this.records.get(id);
    if (record) await record.update({ value });
    else await this.records.create({ _id: id, user, value }, { keepId: true });
  }

  #find(namespace: string, key: string): { id: string; user: string | null; config: SettingConfig } {
    const config = this.#configs.get(`${namespace}.${key}`);
    if (!config) throw new DataError(`The setting ${namespace}.${key} is not registered.`);
    const user = config.scope === "client" ? this.world.userId : null;
    return { id: [namespace, key, user ?? "world"].join(":"), user, config };
  }
}
