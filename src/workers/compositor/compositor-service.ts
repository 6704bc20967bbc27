import { type Remote, transfer, wrap } from "comlink";
import type { Rect } from "../../geometry/types.js";
import type {
  Ambience,
  Backend,
  CompositorContract,
  ComputeContract,
  DrawRequest,
  DrawResult,
  FogSetup,
} from "../contracts.js";
import { Field } from "../field.js";
import { Explorer } from "../fog/explorer.js";
import { FogKeeper } from "../fog/fog-keeper.js";
import { FogStore } from "../fog/fog-store.js";
import { type Shape, unpackShapes } from "../sources.js";
import { Painter } from "./painter.js";

/** Turns polygons into explored fog, a picture, and the list of who is seen. */
export class CompositorService implements CompositorContract {
  #ports: MessagePort[] = [];
  #sightWorkers: Remote<ComputeContract>[] = [];
  #painter: Painter | undefined;
  #store: FogStore | null = null;
  #keeper!: FogKeeper;
  #bounds!: Rect;
  #field = new Field();
  #explorer: Explorer | undefined;
  #doors: Float64Array = new Float64Array();
  #isDestroyed = false;

  async start(backend: Backend, sightWorkers: MessagePort[]): Promise<Backend> {
    this.#ports = sightWorkers;
    this.#sightWorkers = sightWorkers.map((port) => wrap<ComputeContract>(port));
    const painter = (this.#painter = await Painter.create(backend));
    if (this.#isDestroyed) this.destroy();
    return painter.backend;
  }

  async whenLost(): Promise<void> {
    await this.#painter?.lost;
  }

  open(setup: FogSetup): void {
    if (setup.database !== this.#store?.name) {
      this.#store?.close();
      this.#store = setup.database === null ? null : new FogStore(setup.database);
    }
    this.#keeper = new FogKeeper(setup, this.#store);
    this.#bounds = setup.bounds;
    this.#field = new Field();
    this.#doors = new Float64Array();
  }

  async draw(request: DrawRequest): Promise<DrawResult> {
    const { revision, job, ambience, frame, time } = request;
    const batches = job ? await Promise.all(this.#sightWorkers.map((worker) => worker.compute(job))) : [];
    const painter = this.#painter;
    if (!painter) throw new Error("The compositor is not running.");
    const start = performance.now();
    const field = this.#field;
    const { fog } = this.#keeper;
    const changes = batches.map((batch) => batch.changes);
    const changed = changes.flatMap((change) => field.apply(change));
    const glimpses = batches.flatMap((batch) => unpackShapes(batch.glimpses));
    const hasExplored = this.#explore(changed, glimpses, ambience);
    const picture = frame && painter.paint({ field, fog, bounds: this.#bounds, ambience, frame, time });
    this.#doors = request.doors ?? this.#doors;
    const explored = fog.takeChanges();
    const result: DrawResult = {
      revision,
      bitmap: picture?.bitmap ?? null,
      isAnimated: picture?.isAnimated ?? false,
      changes,
      reports: batches.map((batch) => batch.report),
      fog: explored.changes,
      hasExplored,
      seenTokens: this.#seen(request.tokens, ambience),
      seenDoors: this.#seen(this.#doors, ambience),
      fogBytes: fog.bytes,
      textureBytes: painter.textureBytes,
      workMs: performance.now() - start,
    };
    const buffers = [...explored.buffers, ...changes.map(({ set }) => set.points.buffer)];
    return transfer(result, picture ? [picture.bitmap, ...buffers] : buffers);
  }

  loadFog(mode: "merge" | "replace"): Promise<void> {
    return this.#keeper.load(mode);
  }

  saveFog(): Promise<void> {
    return this.#keeper.save();
  }

  resetFog(scope: "scene" | "view"): Promise<void> {
    return this.#keeper.reset(scope);
  }

  destroy(): void {
    this.#isDestroyed = true;
    for (const port of this.#ports) port.close();
    this.#store?.close();
    this.#painter?.destroy();
    this.#painter = undefined;
  }

  #explore(
    changed: Shape[],
    glimpses: Shape[],
    { exploration, unrestricted, globalLight }: Ambience,
  ): boolean {
    const { fog } = this.#keeper;
    const isAllLit = globalLight !== "off";
    const field = this.#field;
    if (!exploration || unrestricted) {
      this.#explorer = undefined;
      // A token that was let go in mid-walk has still walked.
      return glimpses.length > 0 && new Explorer(fog, field, isAllLit).explore([], glimpses);
    }
    if (this.#explorer?.suits(fog, isAllLit)) return this.#explorer.explore(changed, glimpses);
    this.#explorer = new Explorer(fog, field, isAllLit);
    return this.#explorer.explore(field.viewers, glimpses);
  }

  #seen(targets: Float64Array, ambience: Ambience): number[] {
    const seen: number[] = [];
    for (let i = 0; i < targets.length && !ambience.unrestricted; i += 3)
      if (this.#field.isVisible(targets[i], targets[i + 1], targets[i + 2], ambience)) seen.push(i / 3);
    return seen;
  }
}
