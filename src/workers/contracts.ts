import type {
  Collision,
  CollisionMode,
  Point,
  Rect,
  SightScene,
  Wall,
  WallQuery,
} from "../geometry/types.js";
import type { FogChanges } from "./fog/fog-tiles.js";
import type { LightSource, PackedShapes, Source, VisionSource } from "./sources.js";

export type Backend = "webgl" | "webgpu";

/** A stretch that a token walked, with its eyes and its lamp as they were then. */
export interface Trail {
  vision: VisionSource;
  light: LightSource | null;
  path: Point[];
}

export interface WallStep {
  set: readonly Wall[];
  removed: readonly string[];
}

/** Steps keep their order, so that a stretch is explored with the doors as they stood when it was walked. */
export type Step = WallStep | { trails: Trail[] };

export interface SightSetup {
  scene: Omit<SightScene, "walls">;
  /** Which share of the sources is this worker's. */
  member: number;
  members: number;
}

export interface SourceChanges {
  set: Source[];
  removed: string[];
}

export interface SightJob {
  steps: Step[];
  sources: SourceChanges;
}

export interface SightReport {
  /** Polygons computed for sources, not counting those along trails. */
  computed: number;
  workMs: number;
  memoryBytes: number;
  /** The message of a SightLimitError. */
  refusal: string | null;
}

export interface ShapeChanges {
  set: PackedShapes;
  removed: string[];
}

/** From a sight worker straight to the compositor. */
export interface SightBatch {
  report: SightReport;
  changes: ShapeChanges;
  /** Along the trails: each line of sight, followed by the token's own light if it has one. */
  glimpses: PackedShapes;
}

export type BatchedCollisionConfig = Omit<WallQuery, "wallFilter"> & { mode?: CollisionMode };

export interface IndexGeometry {
  meshEdges?: Float32Array;
  quadtreeNodes?: Rect[];
}

/** What a sight worker offers the compositor. */
export interface ComputeContract {
  compute(job: SightJob): SightBatch;
}

export interface SightContract {
  /** Serves `ComputeContract` on the port. */
  connect(compositor: MessagePort): void;
  open(setup: SightSetup): void;
  /** Steps ahead of the next job, when they are too many for one message. */
  feed(step: Step): void;
  /** `rays` is flat `[x0, y0, x1, y1, …]`. */
  testCollisions(
    rays: Float64Array,
    config: BatchedCollisionConfig,
  ): (boolean | Collision | Collision[] | null)[];
  indexGeometry(parts: { mesh?: boolean; quadtree?: boolean }): IndexGeometry;
}

/** What the picture depends on beside the sources. */
export interface Ambience {
  /** The viewer sees everything. */
  unrestricted: boolean;
  globalLight: "off" | "dim" | "bright";
  darkness: number;
  exploration: boolean;
  exploredColor: string | null;
}

/** A part of the world, and the pixels to draw it on. */
export interface Frame {
  rect: Rect;
  width: number;
  height: number;
}

/** Scene, level and user. */
export type FogKey = [string, string, string];

export interface FogSetup {
  /** Null keeps the fog in memory only. */
  database: string | null;
  key: FogKey;
  bounds: Rect;
  /** Exploration that may not be in storage. */
  kept: FogChanges;
}

export interface DrawRequest {
  revision: number;
  /** For the compositor to pass on, so that the page sends one message however many sight workers there are. */
  job: SightJob | null;
  ambience: Ambience;
  /** Null explores without drawing. */
  frame: Frame | null;
  /** In seconds. Null holds animated lights still. */
  time: number | null;
  /** Flat `[x, y, tolerance, …]`. */
  tokens: Float64Array;
  /** Likewise, but only when they have changed. */
  doors?: Float64Array;
}

export interface DrawResult {
  revision: number;
  /** Premultiplied: the colour multiplies the map, and alpha is zero where nothing is known. */
  bitmap: ImageBitmap | null;
  /** Both are empty if there was no job. */
  changes: ShapeChanges[];
  reports: SightReport[];
  fog: FogChanges;
  hasExplored: boolean;
  /** Indexes into the request's lists. */
  seenTokens: number[];
  seenDoors: number[];
  /** An animated light is in the picture. */
  isAnimated: boolean;
  workMs: number;
  fogBytes: number;
  textureBytes: number;
}

export interface CompositorContract {
  /** Returns the back end that it got. */
  start(backend: Backend, sightWorkers: MessagePort[]): Promise<Backend>;
  /** Resolves if the graphics context is lost. */
  whenLost(): Promise<void>;
  open(setup: FogSetup): void;
  draw(request: DrawRequest): Promise<DrawResult>;
  /** The three of these reject with a FogError when storage or the record is at fault. */
  loadFog(mode: "merge" | "replace"): Promise<void>;
  saveFog(): Promise<void>;
  resetFog(scope: "scene" | "view"): Promise<void>;
  destroy(): void;
}
