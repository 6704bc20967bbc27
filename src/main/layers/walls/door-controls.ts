import { padRect, rectContains } from "../../../geometry/rect.js";
import { type Point, WALL_DOOR_STATES, WALL_DOOR_TYPES } from "../../../geometry/types.js";
import type { WallDocument } from "../../documents/index.js";
import type { WallFeed } from "../context.js";
import { type Badge, Badges } from "../stage/badges.js";
import type { Stage } from "../stage/stage.js";
import { colorOf, WALL_KINDS } from "./kinds.js";

const { CLOSED, OPEN, LOCKED } = WALL_DOOR_STATES;
/** Zoomed out further, the icons would hide the map. */
const MIN_CELL_PIXELS = 9;

export interface DoorControl extends Badge {
  door: WallDocument;
}

function closestTo(point: Point, controls: DoorControl[], reach: number): DoorControl | undefined {
  const distance = ({ x, y }: Point): number => Math.hypot(x - point.x, y - point.y);
  return controls
    .filter((control) => distance(control) <= reach)
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** The icons that open and shut doors. Only one that is drawn can be clicked. */
export class DoorControls {
  readonly badges: Badges;
  shown: DoorControl[] = [];
  readonly #stage: Stage;
  readonly #feed: WallFeed;

  constructor(stage: Stage, feed: WallFeed) {
    this.#stage = stage;
    this.#feed = feed;
    this.badges = new Badges(stage);
    this.badges.container.zIndex = 700;
  }

  at(point: Point): DoorControl | undefined {
    return closestTo(point, this.shown, this.badges.size * 0.6);
  }

  /** Never a secret door, which one key press too many would give away. */
  nearest(point: Point): DoorControl | undefined {
    const plain = this.shown.filter(({ door }) => door.door === WALL_DOOR_TYPES.DOOR);
    return closestTo(point, plain, Infinity);
  }

  /** Returns false if the door stays as it is. */
  swing({ door }: DoorControl): boolean {
    if (door.ds === LOCKED || !this.#stage.current.user.can("WALL_DOORS")) return false;
    this.#setState(door, door.ds === OPEN ? CLOSED : OPEN);
    return true;
  }

  toggleLock({ door }: DoorControl): void {
    if (this.#stage.isGM) this.#setState(door, door.ds === LOCKED ? CLOSED : LOCKED);
  }

  render(): void {
    const { camera, current, seen, isGM, activeLayer$ } = this.#stage;
    const isUsable = activeLayer$.value === "tokens" && current.grid.size * camera.zoom >= MIN_CELL_PIXELS;
    const area = padRect(camera.rect, this.badges.size);
    this.shown = [];
    for (const { id, testPoints } of isUsable ? this.#feed.doors : []) {
      const [a, b] = testPoints;
      if (!rectContains(area, a.x, a.y) || (seen.doors !== "all" && !seen.doors.has(id))) continue;
      const door = current.scene.walls.get(id);
      if (!door || (!isGM && door.door !== WALL_DOOR_TYPES.DOOR)) continue;
      this.shown.push({ door, x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, texture: this.#textureOf(door) });
    }
    this.badges.show(this.shown);
  }

  tearDown(): void {
    this.badges.show((this.shown = []));
  }

  #textureOf(door: WallDocument): Badge["texture"] {
    const { glyphs, isGM } = this.#stage;
    // A player learns that a door is locked by trying it.
    if (door.ds === LOCKED && !isGM) return glyphs.badge("doorClosed", WALL_KINDS.door.color);
    return glyphs.badge(
      door.ds === LOCKED ? "lock" : door.ds === OPEN ? "doorOpen" : "doorClosed",
      colorOf(door.source),
    );
  }

  #setState(door: WallDocument, ds: number): void {
    this.#stage.frames.track(door.update({ ds }, { history: false }));
  }
}
