import { assertArea, assertPoint, assertRect, describe } from "./arguments.js";
import { RayTest } from "./collisions.js";
import { findCover } from "./cover/cover.js";
import { findViewpoints } from "./cover/own-space.js";
import { areaOfQuads, areaWithin, type Shadow, visibleQuads } from "./cover/visible-area.js";
import { Levels } from "./heights/levels.js";
import { ShadowCaster } from "./heights/shadows.js";
import { Sightline } from "./heights/sightline.js";
import { SightLimitError } from "./limits.js";
import { UnsettledMeshError } from "./mesh/constraints.js";
import { type MeshData, WallMesh } from "./mesh/wall-mesh.js";
import { PointSourcePolygon } from "./point-source-polygon.js";
import { resolveConfig, type ResolvedConfig } from "./query.js";
import { rectContains, rectCorners } from "./rect.js";
import { segmentSpanInRect } from "./segment.js";
import { Expansion } from "./trace/expansion.js";
import type {
  Collision,
  CollisionConfig,
  CollisionMode,
  CollisionResult,
  Point,
  PolygonBatch,
} from "./types.js";
import type { PolygonConfig, PolygonQuery, Rect, SightScene, Wall, WallInput } from "./types.js";
import type { Cover, Elevated, ExposureConfig, SightLevels, WallQuery } from "./types.js";
import { WallJudge } from "./walls/wall-judge.js";
import { FIRST_WALL_SLOT, WallTable } from "./walls/wall-table.js";
import { WallTree } from "./walls/wall-tree.js";

/** A built mesh on its way to another thread. Its layout is private and not for storing. */
export interface SightIndex {
  /** @internal */
  mesh: MeshData;
  /** The bounds and every wall's ends, to tell an index of other walls. */
  geometry: Float64Array;
}

/** A share this near to 0 or 1 is off by rounding alone. */
const SHARE_ROUNDING = 1e-11;

/** The scratch memory of one query at a time. */
interface Workspace {
  judge: WallJudge;
  expansion: Expansion;
  ray: RayTest;
}

/**
 * Polygons and collisions among a scene's walls. The mesh is built by the first polygon and the quadtree by the
 * first collision that the mesh cannot answer, so a caller pays only for what it uses.
 */
export class Sight {
  /** How often the mesh was built whole, and how often an edit changed it in place. */
  readonly stats = { builds: 0, localUpdates: 0 };
  readonly #table: WallTable;
  readonly #cellSize: number;
  #levels: Levels;
  #mesh: WallMesh | undefined;
  #tree: WallTree | undefined;
  /** Kept until the walls change, so that each query does not spend seconds failing again. */
  #refusal: SightLimitError | undefined;
  /** Taken while in use: a wall filter may start a query of its own. */
  readonly #idleWorkspaces: Workspace[] = [];

  /** `index` is the result of `exportIndex` for the same walls, and is taken over. */
  constructor(scene: SightScene, index?: SightIndex) {
    this.#table = new WallTable(scene);
    this.#cellSize = scene.grid?.size || Infinity;
    this.#levels = new Levels(scene);
    if (!index) return;
    const geometry = this.#geometry();
    if (
      geometry.length !== index.geometry.length ||
      geometry.some((value, i) => value !== index.geometry[i])
    ) {
      throw new RangeError("The index was built for other walls or bounds than this scene's.");
    }
    this.#mesh = WallMesh.fromData(this.#table.bounds, index.mesh);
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
    const sightline = Sightline.between(origin, destination, resolved, this.#table, this.#levels);
    const workspace = this.#takeWorkspace();
    const ray = workspace.ray.begin(origin, destination, resolved, sightline);
    const result = mode === "any" ? ray.isStopped(this.#mesh) : ray.collisions(this.#mesh);
    this.#idleWorkspaces.push(workspace);
    return (mode === "closest" ? ((result as Collision[])[0] ?? null) : result) as CollisionResult<Mode>;
  }

  /** The share of a rectangle's area that is seen, from 0 to 1. If both have an elevation, it is seen in 3D. */
  exposure(origin: Point & Elevated, rect: Rect & Elevated, config: ExposureConfig): number {
    assertArea(rect, "The rectangle");
    const share = this.visibleArea(origin, rect, config) / (rect.width * rect.height);
    return share < SHARE_ROUNDING ? 0 : share > 1 - SHARE_ROUNDING ? 1 : share;
  }

  /** The cover that a target has against an attacker, by lines from corner to corner of their spaces. */
  cover(attacker: Rect & Elevated, target: Rect & Elevated, config: WallQuery): Cover {
    assertArea(attacker, "The attacker's space");
    assertArea(target, "The target's space");
    return findCover(this.prepare(), attacker, target, this.#cellSize, config);
  }

  /** Replaces the scene's levels and surfaces. */
  setLevels(levels: SightLevels): void {
    this.#levels = new Levels(levels);
  }

  getWall(id: string): Readonly<Wall> | undefined {
    const slot = this.#table.find(id);
    return slot === undefined ? undefined : this.#table.at(slot);
  }

  /** The walls that have some part within a rectangle. */
  wallsIn(rect: Rect): Readonly<Wall>[] {
    assertRect(rect, "The rectangle");
    const slots = this.#builtTree().quadtree.getObjects(rect);
    return Array.from(slots, (slot) => this.#table.at(slot)).filter((wall) =>
      segmentSpanInRect(wall.c, rect),
    );
  }

  /** Returns the wall with its defaults, and an id if it had none. */
  addWall(input: WallInput): Readonly<Wall> {
    const slot = this.#table.add(input);
    this.#reindex(slot, false);
    return this.#table.at(slot);
  }

  /** Only a change of `c` touches the mesh. */
  updateWall(id: string, changes: Partial<WallInput>): Readonly<Wall> {
    const slot = this.#table.slotOf(id);
    const before = this.#table.at(slot).c;
    this.#table.update(slot, changes);
    const wall = this.#table.at(slot);
    if (wall.c.some((value, i) => value !== before[i])) this.#reindex(slot, true);
    return wall;
  }

  removeWall(id: string): void {
    const slot = this.#table.slotOf(id);
    this.#table.remove(slot);
    this.#reindex(slot, true);
    if (this.#table.holes > 1000 + this.#table.walls.length / 2) this.#compact();
  }

  /** Builds the mesh now, so that the first polygon does not have to. */
  prepare(): this {
    this.#builtMesh();
    return this;
  }

  /** A copy of the mesh, and its buffers for `postMessage`. It fits a scene with these walls in this order. */
  exportIndex(): { index: SightIndex; transfer: ArrayBuffer[] } {
    if (this.#table.holes > 0) this.#compact();
    const index = { mesh: this.#builtMesh().toData(), geometry: this.#geometry() };
    const arrays = [...Object.values(index.mesh), index.geometry].filter(ArrayBuffer.isView);
    return { index, transfer: arrays.map((array) => array.buffer as ArrayBuffer) };
  }

  /** The mesh's edges as flat `[x0, y0, x1, y1, …]`, for drawing. */
  meshEdges(): Float32Array {
    return this.#builtMesh().edges();
  }

  /** The quadtree's leaves, for drawing. */
  quadtreeNodes(): Rect[] {
    return this.#builtTree().quadtree.visualize();
  }

  /** @internal The points of a polygon whose query is checked already. Its arcs are fine within `measured`. */
  trace(origin: Point, config: ResolvedConfig, measured?: Rect): number[] {
    const mesh = this.#builtMesh();
    if (config.radius === 0 || !rectContains(mesh.bounds, origin.x, origin.y)) return [];
    const workspace = this.#takeWorkspace();
    const points = workspace.expansion.run(mesh, origin, config, measured);
    this.#idleWorkspaces.push(workspace);
    return points;
  }

  /** @internal Where a token sees from if it may lean: its origin, then points round its outline. */
  viewpoints(origin: Point & Elevated, outline: readonly number[], config: WallQuery): Point[] {
    return findViewpoints(this, origin, outline, this.#cellSize, config);
  }

  /** @internal The parts of a level rectangle to which the line from an eye is clear, as convex quadrilaterals. */
  visibleGround(eye: Point & Elevated, ground: Rect & Elevated, config: ExposureConfig): number[] {
    const { outline, shadows } = this.#viewOf(eye, ground, config);
    return visibleQuads(eye, ground, [outline], shadows);
  }

  /** @internal The seen area of a rectangle, counting only what lies within all of `masks`. */
  visibleArea(
    eye: Point & Elevated,
    rect: Rect & Elevated,
    config: ExposureConfig,
    masks: number[][] = [],
  ): number {
    const { outline, shadows } = this.#viewOf(eye, rect, config);
    const area = areaWithin(outline, rect);
    if (area === 0 || shadows.length + masks.length === 0) return area;
    return areaOfQuads(visibleQuads(eye, rect, [outline, ...masks], shadows));
  }

  /** What is seen of a rectangle lies in the outline, and out of the shadows of low walls and surfaces. */
  #viewOf(
    eye: Point & Elevated,
    rect: Rect & Elevated,
    config: ExposureConfig,
  ): { outline: number[]; shadows: Shadow[] } {
    assertPoint(eye, "The origin");
    const resolved = resolveConfig(config);
    const sightline = Sightline.between(eye, rect, resolved, this.#table, this.#levels);
    if (!sightline) return { outline: this.trace(eye, resolved, rect), shadows: [] };
    const workspace = this.#takeWorkspace();
    const caster = new ShadowCaster(this.#table, workspace.judge, sightline, eye, resolved);
    const outline = this.trace(eye, { ...resolved, wallFilter: caster.blocksWholly }, rect);
    this.#idleWorkspaces.push(workspace);
    return { outline, shadows: caster.shadows() };
  }

  #takeWorkspace(): Workspace {
    const idle = this.#idleWorkspaces.pop();
    if (idle) return idle;
    const judge = new WallJudge(this.#table);
    const ray = new RayTest(this.#table, judge, () => this.#builtTree());
    return { judge, expansion: new Expansion(this.#table, judge), ray };
  }

  #builtMesh(): WallMesh {
    if (this.#mesh) return this.#mesh;
    if (this.#refusal) throw this.#refusal;
    try {
      this.#mesh = WallMesh.build(this.#table.bounds, this.#table.segments());
    } catch (error) {
      if (error instanceof SightLimitError) this.#refusal = error;
      throw error;
    }
    this.stats.builds++;
    return this.#mesh;
  }

  #builtTree(): WallTree {
    const { bounds, walls } = this.#table;
    return (this.#tree ??= new WallTree(
      bounds,
      walls.map((wall) => wall?.c),
    ));
  }

  #reindex(slot: number, wasIndexed: boolean): void {
    const segment = this.#table.walls[slot]?.c;
    this.#tree?.set(slot, segment);
    this.#refusal = undefined;
    const mesh = this.#mesh;
    if (!mesh) return;
    // Set aside meanwhile: if the edit gives up halfway, the next polygon builds afresh.
    this.#mesh = undefined;
    try {
      if (wasIndexed) mesh.remove(slot);
      if (segment) mesh.insert(slot, segment);
    } catch (error) {
      if (error instanceof SightLimitError || error instanceof UnsettledMeshError) return;
      throw error;
    }
    this.stats.localUpdates++;
    if (!mesh.needsRebuild) this.#mesh = mesh;
  }

  #compact(): void {
    this.#table.compact();
    this.#mesh = undefined;
    this.#tree = undefined;
  }

  #geometry(): Float64Array {
    const { bounds, sceneRect, walls, ends } = this.#table;
    const frames = [...rectCorners(bounds), ...rectCorners(sceneRect)];
    const geometry = ends.slice(4 * FIRST_WALL_SLOT - frames.length, 4 * walls.length);
    geometry.set(frames);
    return geometry;
  }
}
