import { Subject } from "rxjs";
import { Sight } from "../../../geometry/sight.js";
import {
  type Point,
  type Wall,
  WALL_DOOR_STATES,
  WALL_DOOR_TYPES,
  WALL_SENSE_TYPES,
} from "../../../geometry/types.js";
import { sightFields } from "../../../geometry/walls/wall-fields.js";
import { isOnLevel, isOpenDoor } from "../../../geometry/walls/wall-table.js";
import { nextTask } from "../../../workers/next-task.js";
import type { TileDocument } from "../../documents/index.js";
import type { PlacedDoor, WallChanges, WallFeed } from "../context.js";
import { isUnder, type TilesLayer } from "../map/tiles-layer.js";
import type { Stage } from "../stage/stage.js";

const { NONE, NORMAL } = WALL_SENSE_TYPES;
/** In pixels: how far from a door the points lie at which it is seen. */
const DOOR_CLEARANCE = 3;

function placeDoor({ _id, c: [x0, y0, x1, y1] }: Wall): PlacedDoor {
  const scale = DOOR_CLEARANCE / (Math.hypot(x1 - x0, y1 - y0) || 1);
  const beside = (side: number): Point => ({
    x: (x0 + x1) / 2 + side * (y0 - y1),
    y: (y0 + y1) / 2 + side * (x1 - x0),
  });
  return { id: _id, testPoints: [beside(scale), beside(-scale)] };
}

/** From outside a roof nobody sees in, not through a window nor an open door. The other senses are as before. */
function shutToSight(wall: Wall): Wall {
  if (isOpenDoor(wall))
    return { ...wall, ds: WALL_DOOR_STATES.CLOSED, sight: NORMAL, light: NONE, sound: NONE, move: NONE };
  return wall.sight === NORMAL ? wall : { ...wall, sight: NORMAL };
}

/** The walls that a view depends on as they act, with an index of those of the viewed level for this thread. */
export class ActingWalls implements WallFeed {
  readonly acting = new Map<string, Wall>();
  readonly changed$ = new Subject<WallChanges>();
  readonly #stage: Stage;
  readonly #tiles: TilesLayer;
  readonly #interior = new Map<string, { wall: Wall; roof: TileDocument }>();
  readonly #doors = new Map<string, PlacedDoor>();
  #doorList: PlacedDoor[] | null = null;
  #sight: Sight | null = null;

  constructor(stage: Stage, tiles: TilesLayer) {
    this.#stage = stage;
    this.#tiles = tiles;
    tiles.lifted$.subscribe((roofs) => {
      const beneath = [...this.#interior.values()].filter(({ roof }) => roofs.includes(roof));
      this.change(
        beneath.map(({ wall }) => wall),
        [],
      );
    });
  }

  get doors(): readonly PlacedDoor[] {
    return (this.#doorList ??= [...this.#doors.values()]);
  }

  get sight(): Sight {
    const { bounds, sceneRect, grid } = this.#stage.current.scene;
    const walls = (): Wall[] => [...this.acting.values()].filter((wall) => this.#isViewed(wall));
    return (this.#sight ??= new Sight({ bounds, sceneRect, grid, walls: walls() }));
  }

  /** Builds the index now, which would otherwise hold up the first move. */
  async prepare(): Promise<void> {
    const { sight } = this;
    await nextTask();
    sight.wallsIn({ x: 0, y: 0, width: 0, height: 0 });
  }

  /** A line into another level may pass the walls of any. */
  needs(wall: Wall): boolean {
    return this.#stage.current.shownLevels.length > 1 || this.#isViewed(wall);
  }

  roofOver(id: string): TileDocument | null {
    return this.#interior.get(id)?.roof ?? null;
  }

  /** Takes in a wall without telling anyone. Returns whether it acts differently now. */
  put(wall: Wall): boolean {
    const { _id: id, c } = wall;
    const roof = this.#tiles.roofs.find(
      (tile) => isUnder({ x: c[0], y: c[1] }, tile) && isUnder({ x: c[2], y: c[3] }, tile),
    );
    if (roof) this.#interior.set(id, { wall, roof });
    else this.#interior.delete(id);
    const hasHeights = this.#stage.current.scene.flags["wall-height"]?.advancedVision !== false;
    const standing = hasHeights ? wall : { ...wall, heightRange: {} };
    const acting = roof && !this.#tiles.isLifted(roof) ? shutToSight(standing) : standing;
    const before = this.acting.get(id);
    if (acting === before) return false;
    this.acting.set(id, acting);
    const isViewed = this.#isViewed(wall);
    if (!isViewed) this.#unindex(id);
    else if (this.#sight?.getWall(id)) this.#sight.updateWall(id, sightFields(acting));
    else this.#sight?.addWall(acting);
    this.#setDoor(id, isViewed && wall.door !== WALL_DOOR_TYPES.NONE ? placeDoor(wall) : null);
    return true;
  }

  change(walls: readonly Wall[], removedIds: readonly string[]): void {
    const set = walls.flatMap((wall) => (this.put(wall) && this.acting.get(wall._id)) || []);
    const removed = removedIds.filter((id) => this.acting.delete(id));
    for (const id of removed) {
      this.#interior.delete(id);
      this.#setDoor(id, null);
      this.#unindex(id);
    }
    if (set.length > 0 || removed.length > 0) this.changed$.next({ set, removed });
  }

  clear(): void {
    for (const map of [this.acting, this.#interior, this.#doors]) map.clear();
    this.#doorList = this.#sight = null;
  }

  #isViewed(wall: Wall): boolean {
    return isOnLevel(wall, this.#stage.current.level);
  }

  #unindex(id: string): void {
    if (this.#sight?.getWall(id)) this.#sight.removeWall(id);
  }

  #setDoor(id: string, door: PlacedDoor | null): void {
    if (door) this.#doors.set(id, door);
    if (door || this.#doors.delete(id)) this.#doorList = null;
  }
}
