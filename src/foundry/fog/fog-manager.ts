import { framesOf, viewedLevel } from "../generations.js";
import type { Guard } from "../safety/guard.js";
import { JobWorker } from "../workers/job-worker.js";
import { compositePatch, type Patch, type PatchJob, type VisionFrame } from "./patch.js";
import { readVision, type Vision } from "./vision-frame.js";

type FogManagerClass = typeof foundry.canvas.perception.FogManager;

export interface FogCounts {
  /** Patches that came from the worker, and refreshes that core committed itself. */
  worker: number;
  core: number;
}

/** Frames that are not in the fog texture yet. They belong to one view of one scene and level. */
interface Backlog extends PatchJob {
  view: string;
}

/**
 * Composites newly explored ground in a worker, and adds the texture that comes back through core's own commit.
 * Core's texture stays the only record, so loading, saving, its format and v14's sharing are all inherited.
 */
export function extendFogManager(
  Installed: FogManagerClass,
  guard: Guard,
  counts: FogCounts,
): FogManagerClass {
  const worker = new JobWorker();

  return class SightgateFogManager extends Installed {
    #backlog: Backlog | undefined;
    #isCompositing = false;
    /** By the time `clear` is called, the vision container may be gone. */
    readonly #tearDownHook = Hooks.on("canvasTearDown", () => this.#finishInPlace());

    override commit(): void {
      const frame = this.#readFrame();
      if (frame) {
        if (this.#backlog?.view !== currentView()) this.#backlog = this.#emptyBacklog();
        this.#backlog.frames.push(frame);
        void this.#composite();
      } else {
        counts.core++;
        super.commit();
      }
    }

    override save(...args: []): Promise<void> {
      this.#finishInPlace();
      return super.save(...args);
    }

    override async clear(): Promise<void> {
      this.#finishInPlace();
      await super.clear();
      this.#backlog = undefined;
    }

    override destroy(): void {
      this.#backlog = undefined;
      Hooks.off("canvasTearDown", this.#tearDownHook);
      super.destroy();
    }

    protected override _handleReset(...args: []): Promise<void> {
      this.#backlog = undefined;
      return super._handleReset(...args);
    }

    #readFrame(): VisionFrame | undefined {
      const vision = currentVision();
      const isExploring = this.fogExploration && this.tokenVision && this.textureConfiguration;
      if (guard.incident || !vision || !isExploring) return undefined;
      try {
        return readVision(vision);
      } catch (error) {
        guard.fail(error);
        return undefined;
      }
    }

    #emptyBacklog(): Backlog {
      // The sprite differs from the scene's rectangle when a module has set `explorationRect`.
      const { x, y, width, height } =
        this.sprite.width > 1 ? this.sprite : framesOf(canvas.scene as Scene).sceneRect;
      const resolution = this.textureConfiguration?.resolution ?? 1;
      return { view: currentView(), frames: [], area: { x, y, width, height }, resolution };
    }

    /** One job at a time; frames that come meanwhile go together in the next, so none is skipped. */
    async #composite(): Promise<void> {
      if (this.#isCompositing) return;
      this.#isCompositing = true;
      try {
        while (this.#backlog?.frames.length) {
          const backlog = this.#backlog;
          const sent = backlog.frames.length;
          const patch = await worker.run((jobs) => jobs.compositeFog(backlog));
          if (backlog === this.#backlog) {
            backlog.frames.splice(0, sent);
            counts.worker++;
            this.#commitPatch(patch, backlog);
          } else patch?.bitmap.close();
        }
      } catch (error) {
        guard.fail(error);
        this.#finishInPlace();
      } finally {
        this.#isCompositing = false;
      }
    }

    /** For when the worker cannot be waited for. */
    #finishInPlace(): void {
      const backlog = this.#backlog;
      this.#backlog = undefined;
      try {
        if (backlog) this.#commitPatch(compositePatch(backlog), backlog);
      } catch (error) {
        guard.fail(error);
      }
    }

    #commitPatch(patch: Patch | null, { view }: Backlog): void {
      const vision = currentVision();
      if (patch && vision && view === currentView()) showingOnly(patch, vision, () => super.commit());
      patch?.bitmap.close();
    }
  };
}

function currentView(): string {
  return `${canvas.scene?.id}.${viewedLevel()?.id}`;
}

function currentVision(): Vision | undefined {
  const vision = canvas.visibility?.vision;
  return vision && !vision.destroyed ? vision : undefined;
}

/** Core commits whatever the vision container shows. */
function showingOnly({ bitmap, rect }: Patch, vision: Vision, commit: () => void): void {
  const shown = vision.children.filter((child) => child.visible);
  const options = { mipmap: PIXI.MIPMAP_MODES.OFF, scaleMode: PIXI.SCALE_MODES.NEAREST };
  const sprite = new PIXI.Sprite(new PIXI.Texture(new PIXI.BaseTexture(bitmap, options)));
  Object.assign(sprite, rect, { blendMode: PIXI.BLEND_MODES.MAX_COLOR });
  for (const child of shown) child.visible = false;
  vision.addChild(sprite);
  try {
    commit();
  } finally {
    sprite.destroy({ texture: true, baseTexture: true });
    for (const child of shown) child.visible = true;
  }
}
