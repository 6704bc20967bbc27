import { assertArea, assertPoint, assertRect, describe } from "./arguments.js";
import { findCover } from "./cover/cover.js";
import { findViewpoints } from "./cover/own-space.js";
import { visibleArea, visibleQuads } from "./cover/visible-area.js";
import { Levels } from "./heights/levels.js";
import { type MeshData, WallMesh } from "./mesh/wall-mesh.js";
import { PointSourcePolygon } from "./point-source-polygon.js";
import { resolveConfig, type ResolvedConfig, resolveWallQuery } from "./query.js";
import { rectCorners } from "./rect.js";
import { segmentSpanInRect } from "./segment.js";
import { Tracer } from "./tracer.js";
import type { CollisionConfig, CollisionMode, CollisionResult, Point, PolygonBatch } from "./types.js";
import type { Cover, Elevated, ExposureConfig, SightLevels, WallQuery } from "./types.js";
import type { PolygonConfig, PolygonQuery, Rect, SightScene, Wall, WallInput } from "./types.js";
import { WallIndex } from "./walls/wall-index.js";
import { FIRST_WALL_SLOT, WallTable } from "./walls/wall-table.js";

/** A built mesh on its way to another thread. Its layout is private and not for storing. */
export interface SightIndex {
  /** @internal */
  mesh: MeshData;
  /** The bounds and every wall's ends, to tell an index of other walls. */
  geometry: Float64Array;
}

/** A share this near to 0 or 1 is off by rounding alone. */
const SHARE_ROUNDING = 1e-11;

/**
 * Polygons and collisions among a scene's walls. The mesh is built by the first polygon and the quadtree by the
 * first collision that the mesh cannot answer, so a caller pays only for what it uses.
 */
export class Sight {
  /** How often the mesh was built whole, and how often an edit changed it in place. */
  readonly stats: { builds: number; localUpdates: number };
  readonly #table: WallTable;
  readonly #index: WallIndex;
  readonly #tracer: Tracer;
  readonly #cellSize: number;

  /** `index` is the result of `exportIndex` for the same walls, and is taken over. */
  constructor(scene: SightScene, index?: SightIndex) {
    this.#table = new WallTable(scene);
    this.#cellSize = scene.grid?.size || Infinity;
    this.#index = new WallIndex(this.#table);
    this.#tracer = new Tracer(this.#index, new Levels(scene));
    this.stats = this.#index.stats;
    if (!index) return;
    const geometry = this.#geometry();
    if (
      geometry.length !== index.geometry.length ||
      geometry.some((value, i) => value !== index.geometry[i])
    ) {
      throw new RangeError("The index was built for other walls or bounds than this scene's.");
    }
    this.#index.mesh = WallMesh.fromData(this.#table.bounds, index.mesh);
  }

  /** An origin off the canvas gives a polygon without points. */
  polygon(origin: Point, config: PolygonConfig): PointSourcePolygon {
    return new PointSourcePolygon().bind(this, origin, config).compute();
  }

  /** Many polygons in one buffer, ready to transfer. */
  polygons(queries: readonly PolygonQuery[]): PolygonBatch {
    const outlines = queries.map(({ origin, config }) => this.polygon(origin, config).points);
    const offsets = new Uint32Array(outlines.length + 1);
    outlines.forEach((outline, i) => (offsets[i + 1] = offsets[i] + outline.length));
    const points = new Float64Array(offsets[outlines.length]);
    outlines.forEach((outline, i) => points.set(outline, offsets[i]));
    return { points, offsets };
  }

  /** If both ends have an elevation the line is tested in 3D, against walls' heights, levels and surfaces. */
  testCollision<Mode extends CollisionMode = "all">(
    origin: Point & Elevated,
    destination: Point & Elevated,
    config: CollisionConfig<Mode>,
  ): CollisionResult<Mode> {
    assertPoint(origin, "The origin");
    assertPoint(destination, "The destination");
    const resolved = resolveConfig(config);
    const { mode = "all" } = config;
    if (mode !== "any" && mode !== "closest" && mode !== "all") {
      throw new TypeError(`mode must be "any", "closest" or "all", not ${describe(mode)}.`);
    }
    if (mode === "any") return this.#tracer.isBlocked(origin, destination, resolved) as CollisionResult<Mode>;
    const all = this.#tracer.collisions(origin, destination, resolved);
    return (mode === "all" ? all : (all[0] ?? null)) as CollisionResult<Mode>;
  }

  /** The share of a rectangle's area that is seen, from 0 to 1. If both have an elevation, it is seen in 3D. */
  exposure(origin: Point & Elevated, rect: Rect & Elevated, config: ExposureConfig): number {
    assertPoint(origin, "The origin");
    assertArea(rect, "The rectangle");
    const view = this.#tracer.view(origin, rect, resolveConfig(config));
    const share = visibleArea(view) / (rect.width * rect.height);
    return share < SHARE_ROUNDING ? 0 : share > 1 - SHARE_ROUNDING ? 1 : share;
  }

  /** The cover that a target has against an attacker, by lines from corner to corner of their spaces. */
  cover(attacker: Rect & Elevated, target: Rect & Elevated, config: WallQuery): Cover {
    assertArea(attacker, "The attacker's space");
    assertArea(target, "The target's space");
    return findCover(this.prepare().#tracer, attacker, target, this.#cellSize, resolveWallQuery(config));
  }

  /** Replaces the scene's levels and surfaces. */
  setLevels(levels: SightLevels): void {
    this.#tracer.levels = new Levels(levels);
  }

  getWall(id: string): Readonly<Wall> | undefined {
    const slot = this.#table.find(id);
    return slot === undefined ? undefined : this.#table.at(slot);
  }

  /** The walls that have some part within a rectangle. */
  wallsIn(rect: Rect): Readonly<Wall>[] {
    assertRect(rect, "The rectangle");
    const slots = this.#index.builtTree().quadtree.getObjects(rect);
    return Array.from(slots, (slot) => this.#table.at(slot)).filter((wall) =>
      segmentSpanInRect(wall.c, rect),
    );
  }

  /** Returns the wall with its defaults, and an id if it had none. */
  addWall(input: WallInput): Readonly<Wall> {
    const slot = this.#table.add(input);
    this.#index.reindex(slot, false);
    return this.#table.at(slot);
  }

  /** Only a change of `c` touches the mesh. */
  updateWall(id: string, changes: Partial<WallInput>): Readonly<Wall> {
    const slot = this.#table.slotOf(id);
    const before = this.#table.at(slot).c;
    this.#table.update(slot, changes);
    const wall = this.#table.at(slot);
    if (wall.c.some((value, i) => value !== before[i])) this.#index.reindex(slot, true);
    return wall;
  }

  removeWall(id: string): void {
    const slot = this.#table.slotOf(id);
    this.#table.remove(slot);
    this.#index.reindex(slot, true);
    if (this.#table.holes > 1000 + this.#table.walls.length / 2) this.#index.compact();
  }

  /** Builds the mesh now, so that the first polygon does not have to. */
  prepare(): this {
    this.#index.builtMesh();
    return this;
  }

  /** A copy of the mesh, and its buffers for `postMessage`. It fits a scene with these walls in this order. */
  exportIndex(): { index: SightIndex; transfer: ArrayBuffer[] } {
    if (this.#table.holes > 0) this.#index.compact();
    const index = { mesh: this.#index.builtMesh().toData(), geometry: this.#geometry() };
    const arrays = [...Object.values(index.mesh), index.geometry].filter(ArrayBuffer.isView);
    return { index, transfer: arrays.map((array) => array.buffer as ArrayBuffer) };
  }

  /** The mesh's edges as flat `[x0, y0, x1, y1, …]`, for drawing. */
  meshEdges(): Float32Array {
    return this.#index.builtMesh().edges();
  }

  /** The quadtree's leaves, for drawing. */
  quadtreeNodes(): Rect[] {
    return this.#index.builtTree().quadtree.visualize();
  }

  /** @internal The points of a polygon whose query is checked already. */
  trace(origin: Point, config: ResolvedConfig): number[] {
    return this.#tracer.outline(origin, config);
  }

  /** @internal Where a token sees from if it may lean: its origin, then points round its outline. */
  viewpoints(origin: Point & Elevated, outline: readonly number[], config: WallQuery): Point[] {
    assertPoint(origin, "The origin");
    return findViewpoints(this.#tracer, origin, outline, this.#cellSize, resolveWallQuery(config));
  }

  /** @internal The parts of a level rectangle to which the line from an eye is clear, as convex quadrilaterals. */
  visibleGround(eye: Point & Elevated, ground: Rect & Elevated, config: ExposureConfig): number[] {
    assertPoint(eye, "The origin");
    return visibleQuads(this.#tracer.view(eye, ground, resolveConfig(config)));
  }

  #geometry(): Float64Array {
    const { bounds, sceneRect, walls, ends } = this.#table;
    const frames = [...rectCorners(bounds), ...rectCorners(sceneRect)];
    const geometry = ends.slice(4 * FIRST_WALL_SLOT - frames.length, 4 * walls.length);
    geometry.set(frames);
    return geometry;
  }
}
