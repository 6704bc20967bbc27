import type { Ray, RayIntersection } from "../../../geometry/ray.js";
import { padRect } from "../../../geometry/rect.js";
import { distanceToSegmentSquared } from "../../../geometry/segment.js";
import type { CollisionMode, CollisionResult, Point, Rect } from "../../../geometry/types.js";
import type { PlainData } from "../../../scene/plain-data.js";
import type { InputFor, DocumentChange, WallDocument } from "../../documents/index.js";
import type { TilesLayer } from "../map/tiles-layer.js";
import { centerOfAll, EditableLayer } from "../placeables/editable-layer.js";
import type { LayerOptions } from "../placeables/placeables-layer.js";
import type { Stage } from "../stage/stage.js";
import { ActingWalls } from "./acting-walls.js";
import { WALL_KINDS, type WallKind } from "./kinds.js";
import { type CastOptions, castRays, type PointArray } from "./rays.js";
import { WallDisplay } from "./wall-display.js";
import {
  computePolygon,
  type ComputePolygonOptions,
  endsOf,
  type FieldOfView,
  toSense,
} from "./wall-queries.js";
import { uniqueEndpoints, type WallSense } from "./wall-queries.js";
import { Wall } from "./wall.js";

export interface RayOptions<Mode extends CollisionMode> {
  /** Default `"move"`. */
  type?: WallSense;
  /** Default `"any"`. */
  mode?: Mode;
}

/** In screen pixels: how near the pointer must be to a wall or to one of its ends. */
export const GRAB_PIXELS = 9;

export class WallsLayer extends EditableLayer<Wall, InputFor<Wall["document"]>> {
  static readonly layerOptions: LayerOptions = {
    name: "walls",
    documentName: "Wall",
    zIndex: 600,
    tools: ["select", "draw"],
  };

  /** Snaps new ends to the corners of cells only. */
  forceSnap = false;
  /** Where the next wall of a chain starts; null when none is being drawn. */
  chain: Point | null = null;
  /** @internal */
  readonly feed: ActingWalls;
  /** @internal */
  readonly display: WallDisplay;
  #kind: WallKind = "normal";
  #alwaysVisible = true;

  /** @internal */
  constructor(stage: Stage, tiles: TilesLayer) {
    super(stage, WallsLayer.layerOptions);
    this.feed = new ActingWalls(stage, tiles);
    this.display = new WallDisplay(stage, this.objects);
  }

  static castRays(x: number, y: number, distance: number, options?: CastOptions): Ray[] {
    return castRays(x, y, distance, options);
  }

  static getClosestCollision<Hit extends { t0: number } | { t: number }>(
    collisions: readonly Hit[],
  ): Hit | null {
    const share = (hit: Hit): number => ("t0" in hit ? hit.t0 : hit.t);
    return collisions.reduce<Hit | null>(
      (best, hit) => (best && share(best) <= share(hit) ? best : hit),
      null,
    );
  }

  static getClosestEndpoint(point: Point, wall: Wall): PointArray {
    const distance = ([x, y]: PointArray): number => Math.hypot(x - point.x, y - point.y);
    const [first, second] = endsOf(wall);
    return distance(first) <= distance(second) ? first : second;
  }

  /** The ends of those walls that restrict a sense, once each. */
  static getUniqueEndpoints(
    walls: Iterable<Wall>,
    { bounds, type = "move" }: { bounds?: Rect; type?: WallSense } = {},
  ): PointArray[] {
    return uniqueEndpoints(walls, type, bounds);
  }

  /** Where a ray meets a wall, unless that is an open door or a one-way wall that faces away. */
  static testWall(ray: Ray, wall: Wall): RayIntersection | null {
    return (wall.faces(ray.A) && !wall.isOpen && ray.intersectSegment(wall.coords)) || null;
  }

  /** What the draw tool draws. */
  get kind(): WallKind {
    return this.#kind;
  }

  set kind(kind: WallKind) {
    if (!Object.hasOwn(WALL_KINDS, kind))
      throw new RangeError(`No wall kind "${kind}". Choose from: ${Object.keys(WALL_KINDS).join(", ")}.`);
    this.#kind = kind;
  }

  /** Whether a game master sees the walls while another layer is active. Players never do. Default true. */
  get alwaysVisible(): boolean {
    return this.#alwaysVisible;
  }

  set alwaysVisible(visible: boolean) {
    this.#alwaysVisible = visible;
    this.stage.frames.request();
  }

  get doors(): Wall[] {
    return this.feed.doors.flatMap(({ id }) => this.get(id) ?? []);
  }

  /** The ends of the walls that restrict sight, once each. */
  get endpoints(): PointArray[] {
    return uniqueEndpoints(this.placeables, "sight");
  }

  /** Into how many parts a cell's side is divided for snapping; 0 on a gridless scene. */
  get gridPrecision(): number {
    const { isGridless, size } = this.stage.current.grid;
    return isGridless
      ? 0
      : this.forceSnap
        ? 1
        : Math.min(16, Math.max(1, 2 ** Math.floor(Math.log2(size / 8))));
  }

  /** Walls have no HUD. */
  get hud(): null {
    return null;
  }

  checkCollision<Mode extends CollisionMode = "any">(
    ray: Pick<Ray, "A" | "B">,
    options: RayOptions<Mode> = {},
  ): CollisionResult<Mode> {
    const { type = "move", mode = "any" as Mode } = options;
    return this.feed.sight.testCollision(ray.A, ray.B, { type: toSense(type), mode });
  }

  getRayCollisions<Mode extends CollisionMode = "any">(
    ray: Pick<Ray, "A" | "B">,
    options?: RayOptions<Mode>,
  ): CollisionResult<Mode> {
    return this.checkCollision(ray, options);
  }

  /** Computed on this thread, at once. A radius of null is unlimited. */
  computePolygon(origin: Point, radius: number | null, options: ComputePolygonOptions = {}): FieldOfView {
    return computePolygon(this.feed.sight, origin, radius, options);
  }

  /** Finds the roof over each wall, and returns the walls that have one. It runs by itself when tiles change. */
  identifyInteriorWalls(): Wall[] {
    const documents = this.getDocuments();
    this.feed.change(
      documents.map(({ source }) => source),
      [],
    );
    return documents
      .filter(({ id }) => this.feed.roofOver(id))
      .map((document) => this.createObject(document));
  }

  /** Brings what is derived from the walls up to date. Every change does so by itself. */
  initialize(): void {
    this.identifyInteriorWalls();
    this.highlightControlledSegments();
  }

  highlightControlledSegments(): void {
    this.display.highlight(this.controlled.map(({ document }) => document.source));
  }

  /** @internal Takes in one wall of a scene that is loading. */
  add({ source, exists }: WallDocument): void {
    if (!exists || !this.feed.needs(source)) return;
    this.feed.put(source);
    if (this.stage.isOnLevel(source)) this.display.set(source);
  }

  /** @internal */
  override apply(change: DocumentChange): void {
    const set: WallDocument["source"][] = [];
    const removed: string[] = [];
    for (const { id } of change.documents) {
      const source = this.stage.current.scene.walls.get(id)?.source;
      if (source && this.feed.needs(source)) set.push(source);
      else removed.push(id);
      if (source && this.stage.isOnLevel(source)) this.display.set(source);
      else this.display.delete(id);
    }
    this.feed.change(set, removed);
    super.apply(change);
    this.restyle();
  }

  /** @internal */
  override tearDown(): void {
    super.tearDown();
    this.feed.clear();
    this.display.clear();
  }

  /** @internal */
  override resetGestures(): void {
    this.chain = null;
    this.display.shiftHighlight({ x: 0, y: 0 });
    super.resetGestures();
  }

  /** @internal */
  render(): void {
    this.display.render(this.active ? "editing" : this.#alwaysVisible ? "thin" : "none");
  }

  /** @internal Controlled walls first, then the nearest. */
  near({ x, y }: Point): Wall[] {
    if (!this.stage.isGM) return [];
    const reach = GRAB_PIXELS / this.stage.camera.zoom;
    const distance = ({ coords }: Wall): number => distanceToSegmentSquared(x, y, ...coords);
    return this.candidatesIn(padRect({ x, y, width: 0, height: 0 }, reach))
      .filter((wall) => distance(wall) <= reach ** 2)
      .sort((a, b) => Number(b.controlled) - Number(a.controlled) || distance(a) - distance(b));
  }

  /** @internal */
  pick(point: Point): Wall | null {
    return this.near(point)[0] ?? null;
  }

  /** @internal */
  snapShift({ coords: [x, y] }: Wall, shift: Point): Point {
    const snapped = this.stage.current.grid.snap({ x: x + shift.x, y: y + shift.y }, this.gridPrecision);
    return { x: snapped.x - x, y: snapped.y - y };
  }

  /** @internal */
  protected construct(document: WallDocument): Wall {
    return new Wall(document, this);
  }

  /** @internal */
  protected restyle(): void {
    this.highlightControlledSegments();
    this.display.hover(this.hover?.document.source);
  }

  /** @internal */
  protected override candidatesIn(rect: Rect): Wall[] {
    return this.feed.sight.wallsIn(rect).flatMap(({ _id }) => this.get(_id) ?? []);
  }

  /** @internal Walls turn together about their common centre, so that a room stays a room. */
  protected override rotations(walls: Wall[], turn: (rotation: number) => number): PlainData[] {
    if (walls.length === 0) return [];
    const angle = ((turn(walls[0].rotation) - walls[0].rotation) * Math.PI) / 180;
    const [cos, sin, center] = [Math.cos(angle), Math.sin(angle), centerOfAll(walls)];
    const turned = ([x, y]: PointArray): number[] => [
      center.x + (x - center.x) * cos - (y - center.y) * sin,
      center.y + (x - center.x) * sin + (y - center.y) * cos,
    ];
    // Rounded finely: right angles then give whole pixels, and repeated turns do not bend the shape.
    return walls.map((wall) => ({
      _id: wall.id,
      c: endsOf(wall)
        .flatMap(turned)
        .map((value) => Math.round(value * 1000) / 1000),
    }));
  }
}
