// The real services behind real messages, on this thread. Only the drawing is left out.
import "fake-indexeddb/auto";
import { afterEach, vi } from "vitest";
import { Pipeline } from "../../src/pipeline/create-pipeline.js";
import { resolveOptions } from "../../src/pipeline/options.js";
import { PipelineEngine } from "../../src/pipeline/pipeline-engine.js";
import { completeSource } from "../../src/pipeline/source-input.js";
import { inlineWorker } from "../../src/pipeline/spawn.js";
import { CompositorService } from "../../src/workers/compositor/compositor-service.js";
import { SightService } from "../../src/workers/sight/sight-service.js";

export const BOUNDS = { x: 0, y: 0, width: 2000, height: 1000 };
export const DOOR = { _id: "door", c: [1000, 0, 1000, 1000], door: 1 };
export const SCENE = { bounds: BOUNDS, grid: { size: 100, distance: 5 }, walls: [DOOR] };
export const VIEW = { rect: BOUNDS, width: 200, height: 100 };

vi.stubGlobal(
  "OffscreenCanvas",
  class {
    getContext = () => ({ fillRect() {} });
    transferToImageBitmap = () => ({ isBlack: true, close() {} });
  },
);

const living = [];
afterEach(() => Promise.all(living.splice(0).map((one) => one.destroy())));

/** A message port cannot carry a bitmap in Node, so an ArrayBuffer goes in its place. */
Object.assign(ArrayBuffer.prototype, { close() {} });

export function fakeWorkers() {
  const fake = {
    workers: [],
    pictures: 0,
    /** Awaited within each picture. */
    onRender: null,
    refusesToLoad: false,
    spawn(role) {
      const renderer = {
        backend: "webgl",
        lost: new Promise((resolve) => role === "compositor" && (fake.loseContext = resolve)),
        textureBytes: 0,
        followFog() {},
        async render() {
          fake.pictures++;
          await fake.onRender?.();
          return { bitmap: new ArrayBuffer(1), isAnimated: false };
        },
        destroy() {},
      };
      const worker = inlineWorker(async () =>
        role === "sight" ? new SightService() : new CompositorService(async () => renderer),
      );
      if (fake.refusesToLoad) queueMicrotask(() => worker.dispatchEvent(new Event("error")));
      fake.workers.push({ role, worker });
      return worker;
    },
    crash(role) {
      const { worker } = fake.workers.findLast((entry) => entry.role === role);
      worker.dispatchEvent(Object.assign(new Event("error"), { message: "Out of memory" }));
    },
    /** Resolves, to a function that lets it go on, when the next picture is being drawn. */
    holdPicture: () =>
      new Promise((held) => {
        fake.onRender = () => {
          fake.onRender = null;
          return new Promise((release) => held(release));
        };
      }),
  };
  return fake;
}

export async function startPipeline(scene = SCENE, options = {}) {
  const fake = fakeWorkers();
  const pipeline = new Pipeline(scene, { workers: 2, ...options }, fake.spawn);
  const [frames, errors] = [[], []];
  living.push(pipeline);
  pipeline.frames$.subscribe((frame) => frames.push(frame));
  pipeline.errors$.subscribe((error) => errors.push(error));
  pipeline.setView(VIEW);
  await pipeline.started();
  const explored = (...points) => Promise.all(points.map(([x, y]) => pipeline.isExplored({ x, y })));
  return { pipeline, fake, frames, errors, explored };
}

export const eyes = (x, y, radius = 100) => ({ id: "eyes", kind: "vision", x, y, radius });
export const lamp = (x, y, radius = 100) => ({ id: "lamp", kind: "light", x, y, radius });

/** One window on a fog database, as the tabletop uses the pipeline. */
export function openWindow(fogDatabase, sceneId = "scene") {
  const fake = fakeWorkers();
  const engine = new PipelineEngine(resolveOptions({ fogDatabase, workers: 1 }), fake.spawn);
  living.push(engine);
  const window = {
    engine,
    fake,
    errors: [],
    session: null,
    view(sceneId, level = "") {
      const ambience = {
        unrestricted: false,
        globalLight: "off",
        darkness: 1,
        fog: "explored",
        fogUsers: [],
      };
      window.session = engine.open({
        scene: { bounds: BOUNDS },
        walls: new Map(),
        place: { sceneId, level },
        ambience,
      });
      window.session.inputs.changeSettings({ viewport: VIEW });
    },
    /** Explores a disc of 100 px for a user, and looks away again. */
    glance(x, y, user = "ann") {
      window.session.inputs.addTrail({
        sources: [completeSource(eyes(x, y), [user], false)],
        path: [{ x, y }],
      });
      return window.session.settled();
    },
    command: (command) => window.session.commandFog(command),
    explored: (user, ...points) =>
      Promise.all(points.map(([x, y]) => window.session.isExplored({ x, y }, ["", user]))),
  };
  engine.errors$.subscribe((error) => window.errors.push(error.message));
  window.view(sceneId);
  return window;
}
