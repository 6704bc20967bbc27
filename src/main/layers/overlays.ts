import { Container, Mesh, MeshGeometry, Texture } from "pixi.js";
import { rectCorners } from "../../geometry/rect.js";
import type { SightLayer } from "../sight/index.js";
import type { LayerContext } from "./context.js";

/** Pictures of the sight engine's insides. They trace every wall, so only a game master gets them. */
export interface OverlayOptions {
  quadtree?: boolean;
  mesh?: boolean;
  polygons?: boolean;
}

type Part = keyof OverlayOptions;

const COLORS: Record<Part, number> = { mesh: 0xff6fd8, quadtree: 0x35e0ff, polygons: 0xb6ff4d };
const PARTS = Object.keys(COLORS) as Part[];

/** Closed outlines as separate segments. */
function toSegments(outlines: readonly ArrayLike<number>[]): Float32Array {
  const segments = new Float32Array(2 * outlines.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const points of outlines) {
    for (let i = 0; i < points.length; i += 2) {
      for (let j = 0; j < 4; j++) segments[at++] = points[(i + j) % points.length];
    }
  }
  return segments;
}

/** Lines one device pixel wide at any zoom. */
function createHairlines(positions: Float32Array, tint: number): Mesh {
  const indices = new Uint32Array(positions.length / 2).map((_, index) => index);
  const geometry = new MeshGeometry({ positions, indices, topology: "line-list" });
  geometry.batchMode = "no-batch";
  return new Mesh({ geometry, texture: Texture.WHITE, tint, alpha: 0.8 }).once("destroyed", () =>
    geometry.destroy(true),
  );
}

export class Overlays {
  readonly container = new Container({ zIndex: 550 });
  readonly #context: LayerContext;
  readonly #sight: SightLayer;
  readonly #meshes = new Map<Part, Mesh>();
  readonly #stale = new Set<Part>();
  #wanted: OverlayOptions = {};
  #isFetching = false;

  constructor(context: LayerContext, sight: SightLayer) {
    this.#context = context;
    this.#sight = sight;
    context.viewed$.subscribe(() => {
      for (const part of PARTS) this.#show(part, undefined);
      this.#outdate(PARTS);
    });
    context.walls.changed$.subscribe(() => this.#outdate(["mesh", "quadtree"]));
    sight.refreshed$.subscribe(() => this.#outdate(["polygons"]));
  }

  /** Overlays that are not named stay as they are. */
  set(options: OverlayOptions): void {
    this.#wanted = { ...this.#wanted, ...options };
    for (const part of PARTS) if (!this.#wanted[part]) this.#show(part, undefined);
    this.#outdate(PARTS.filter((part) => !this.#meshes.has(part)));
  }

  #outdate(parts: Part[]): void {
    for (const part of parts) if (this.#wanted[part]) this.#stale.add(part);
    if (this.#isFetching || this.#stale.size === 0) return;
    this.#isFetching = true;
    this.#context.track(this.#fetch());
  }

  async #fetch(): Promise<void> {
    try {
      while (this.#stale.size > 0 && this.#context.viewed?.user.isGM) {
        const { viewed } = this.#context;
        const [mesh, quadtree, polygons] = PARTS.map((part) => this.#stale.delete(part));
        const found = await this.#sight.debugGeometry({ mesh, quadtree, polygons });
        if (this.#context.viewed !== viewed) continue;
        if (mesh) this.#show("mesh", found.meshEdges);
        if (quadtree) this.#show("quadtree", toSegments(found.quadtreeNodes?.map(rectCorners) ?? []));
        if (polygons) this.#show("polygons", toSegments(found.polygons ?? []));
      }
    } finally {
      this.#isFetching = false;
    }
  }

  #show(part: Part, segments: Float32Array | undefined): void {
    this.#meshes.get(part)?.destroy();
    this.#meshes.delete(part);
    if (segments?.length && this.#wanted[part])
      this.#meshes.set(part, this.container.addChild(createHairlines(segments, COLORS[part])));
    this.#context.requestFrame();
  }
}
