import { expandObject, mergeData, REPLACE } from "../../scene/merge.js";
import { copyData, DataError, type PlainData } from "../../scene/plain-data.js";
import type { TokenData } from "../../scene/types.js";
import { TokenActor, type Actor } from "./actor.js";
import { withFields } from "./document.js";
import type { DataInput } from "./input.js";
import type { Scene } from "./scene.js";
import { completeDocument } from "./schema.js";

export class TokenDocument extends withFields<TokenData>()(
  ...([
    "name",
    "x",
    "y",
    "width",
    "height",
    "elevation",
    "rotation",
    "hidden",
    "disposition",
    "level",
  ] as const),
  ...(["texture", "sight", "light", "actorId", "actorLink", "delta"] as const),
  ...(["alpha", "lockRotation", "displayName", "displayBars", "bar1", "bar2"] as const),
) {
  #ownActor: TokenActor | undefined;

  override get parent(): Scene | null {
    return this.collection.parent as Scene | null;
  }

  get baseActor(): Actor | null {
    return this.world.actors.get(this.actorId) ?? null;
  }

  /** The world's actor if the token is linked, else one of its own, whose changes go into `delta`. */
  get actor(): Actor | null {
    const base = this.baseActor;
    if (!base || this.actorLink) return base;
    if (this.#ownActor?.base !== base) this.#ownActor = new TokenActor(this, base);
    return this.#ownActor;
  }

  get isLinked(): boolean {
    return this.actorLink;
  }

  /** @internal An unsaved token shares its data with nothing, so edits in place count. */
  override readField(field: string): unknown {
    return this.parent ? super.readField(field) : this.source[field];
  }

  /** @internal */
  override assignField(field: string, value: unknown): void {
    if (this.parent) super.assignField(field, value);
    else this.updateSource({ [REPLACE + field]: value });
  }

  /** Changes an unsaved token, at once. */
  updateSource(changes: DataInput<TokenData>): void {
    if (this.parent) throw new DataError("This token is on a scene: change it with update().");
    const merged = mergeData(this.source, expandObject(copyData(changes as PlainData, "Token")));
    this.stored = completeDocument("Token", merged) as TokenData;
  }
}
