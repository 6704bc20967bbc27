import type { LightData, SceneData, TileData, WallData } from "../../scene/types.js";
import { DocumentCollection, type CollectionOf } from "./collection.js";
import { withFields, type DocumentData } from "./document.js";
import { SCENE_LISTS } from "./schema.js";
import { TokenDocument } from "./token.js";

export class WallDocument extends withFields<WallData>()(
  ...(["c", "sight", "light", "sound", "move", "dir", "door", "ds", "threshold", "levels"] as const),
) {}

export class AmbientLightDocument extends withFields<LightData>()(
  ...(["x", "y", "elevation", "rotation", "walls", "vision", "hidden", "config", "levels"] as const),
) {}

export class TileDocument extends withFields<TileData>()(
  ...(["x", "y", "width", "height", "elevation", "rotation", "alpha", "hidden"] as const),
  ...(["texture", "restrictions", "occlusion"] as const),
) {}

/** In `source` the four lists of embedded documents are empty: `snapshot` and `toObject` fill them. */
export class Scene extends withFields<SceneData>()(
  ...(["name", "width", "height", "padding", "bounds", "sceneRect", "grid", "background"] as const),
  ...(["backgroundColor", "tokenVision", "fog", "environment", "levels", "initialLevel"] as const),
  ...(["foreground", "foregroundElevation", "regions"] as const),
) {
  readonly walls: CollectionOf<WallDocument> = new DocumentCollection(this.world, "Wall", this, WallDocument);
  readonly lights: CollectionOf<AmbientLightDocument> = new DocumentCollection(
    this.world,
    "AmbientLight",
    this,
    AmbientLightDocument,
  );
  readonly tokens: CollectionOf<TokenDocument> = new DocumentCollection(
    this.world,
    "Token",
    this,
    TokenDocument,
  );
  readonly tiles: CollectionOf<TileDocument> = new DocumentCollection(this.world, "Tile", this, TileDocument);

  /** @internal */
  constructor(collection: DocumentCollection, data: SceneData) {
    super(collection, { ...data, walls: [], lights: [], tokens: [], tiles: [] });
    for (const list of Object.values(SCENE_LISTS)) {
      for (const child of data[list]) this[list].insert(child);
    }
  }

  /** @internal */
  override get embedded(): readonly DocumentCollection[] {
    return [this.walls, this.lights, this.tokens, this.tiles];
  }

  /** The whole scene as it is now, uncopied and so cheap. Read it, but do not change it. */
  snapshot(): SceneData {
    const sources = (list: DocumentCollection): DocumentData[] => list.map((child) => child.source);
    const lists = Object.values(SCENE_LISTS).map((list) => [list, sources(this[list])]);
    return { ...this.source, ...Object.fromEntries(lists) };
  }

  override toObject(): SceneData {
    return structuredClone(this.snapshot());
  }
}
