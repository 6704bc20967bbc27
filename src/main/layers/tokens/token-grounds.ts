import { createGrid } from "../../../geometry/grid/index.js";
import { Sight } from "../../../geometry/sight.js";
import type { Point } from "../../../geometry/types.js";
import { toNumber } from "../../../scene/fields.js";
import { own, type PlainData } from "../../../scene/plain-data.js";
import { movesCenter, passesFloor, spaceAfter, withPlacement } from "../../../scene/tokens/placement.js";
import { listOf } from "../../../scene/tokens/senses.js";
import { isPoint, TokenSpace } from "../../../scene/tokens/token-space.js";
import type { TokenData } from "../../../scene/types.js";
import type { Scene, TokenDocument } from "../../documents/index.js";
import type { Stage } from "../stage/stage.js";
import type { WallsLayer } from "../walls/walls-layer.js";

/** The option is one list for every token of the update, or a list for each id. */
export function waypointsOf({ waypoints }: PlainData, id: string): Point[] {
  return listOf(Array.isArray(waypoints) ? waypoints : own(waypoints, id)).filter(isPoint);
}

/** Gives tokens the walls that they stand among, and holds this window's updates of any token to them. */
export class TokenGrounds {
  /** Counts the changes of walls, after which a `TokenSpace` is out of date. */
  revision = 0;
  readonly #stage: Stage;
  readonly #walls: WallsLayer;
  /** For tokens whose walls the walls layer does not hold. */
  #indexes = new WeakMap<Scene, Sight>();

  constructor(stage: Stage, walls: WallsLayer) {
    this.#stage = stage;
    this.#walls = walls;
    const { hooks, changes$ } = stage.world;
    const hook = hooks.on("preUpdateToken", this.#completeUpdate);
    const changes = changes$.subscribe(({ documentName }) => {
      if (documentName !== "Wall" && documentName !== "Scene") return;
      this.revision++;
      this.#indexes = new WeakMap();
    });
    stage.signal.addEventListener("abort", () => {
      hooks.off("preUpdateToken", hook);
      changes.unsubscribe();
    });
  }

  /** `token` may be other data than a document of that scene holds. */
  spaceOf(token: Readonly<TokenData>, scene = this.#stage.current.scene): TokenSpace {
    const { viewed } = this.#stage;
    const grid = scene === viewed?.scene ? viewed.grid : createGrid(scene.grid);
    return new TokenSpace(token, { scene, grid, sight: () => this.#sightFor(token, scene) });
  }

  #sightFor(token: Readonly<TokenData>, scene: Scene): Sight {
    const stage = this.#stage;
    // Nothing shows while the walls are still being loaded.
    if (scene === stage.viewed?.scene && stage.root.visible && stage.isOnLevel(token))
      return this.#walls.feed.sight;
    const sight =
      this.#indexes.get(scene) ??
      new Sight({ bounds: scene.bounds, walls: scene.walls.map(({ source }) => source) });
    this.#indexes.set(scene, sight);
    return sight;
  }

  readonly #completeUpdate = (document: TokenDocument, changes: PlainData, options: PlainData): boolean => {
    const scene = document.parent;
    const elevation = toNumber(changes.elevation);
    if (!scene || (!movesCenter(changes) && elevation === undefined)) return true;
    const space = this.spaceOf(document.source, scene);
    const { viewed } = this.#stage;
    // A player does not get back through a door that has been shut behind them, nor sink through a floor.
    if (scene === viewed?.scene && !viewed.user.isGM && !("level" in changes) && !options.passage) {
      if (options.isUndo && movesCenter(changes) && space.stopOn(spaceAfter(space, changes).center) !== null)
        return false;
      if (!movesCenter(changes) && passesFloor(space, elevation!, viewed.surfaces)) return false;
    }
    Object.assign(changes, withPlacement(space, changes, waypointsOf(options, document.id)));
    return true;
  };
}
