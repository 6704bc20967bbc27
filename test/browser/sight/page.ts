import { WebGLRenderer } from "pixi.js";
import { createTabletop } from "../../../src/main/tabletop.js";
import { Wanderers } from "../../../src/playground/stress/wanderers.js";
import { builtInDungeon } from "../../../src/scene/generate/built-in.js";
import { generateScene } from "../../../src/scene/generate/stress.js";
import { readScenes } from "../../../src/scene/read/read-scenes.js";
import { drawFxaa, drawFogOverlay } from "./shader-samples.js";

const workers = [];
const openBitmaps = new Set();
const errors = [];
const statistics = [];
/** Counted from outside the product: by the browser objects that it uses. */
const counts = { messages: 0, frames: 0, drawing: 0, mostDrawing: 0, bitmaps: 0, textures: 0 };

window.Worker = class extends Worker {
  ended = false;
  constructor(url, options) {
    super(url, options);
    this.role = options.name;
    workers.push(this);
    this.addEventListener("message", ({ data }) => {
      counts.messages++;
      if (data.value?.bitmap) counts.bitmaps = openBitmaps.add(data.value.bitmap).size;
      if (data.value?.seenTokens) counts.drawing--;
    });
  }
  postMessage(message, transfer) {
    counts.messages++;
    if (message.path?.at(-1) === "draw") counts.mostDrawing = Math.max(counts.mostDrawing, ++counts.drawing);
    super.postMessage(message, transfer);
  }
  terminate() {
    this.ended = true;
    super.terminate();
  }
  /** As the browser would, without telling the product. */
  kill() {
    super.terminate();
  }
};

function after(prototype, name, listener) {
  const original = prototype[name];
  prototype[name] = function (...args) {
    const result = original.apply(this, args);
    listener(this);
    return result;
  };
}

after(ImageBitmap.prototype, "close", (bitmap) => openBitmaps.delete(bitmap) && counts.bitmaps--);
after(WebGL2RenderingContext.prototype, "createTexture", () => counts.textures++);
after(WebGL2RenderingContext.prototype, "deleteTexture", () => counts.textures--);
after(WebGLRenderer.prototype, "render", ({ canvas, gl }) => {
  if (canvas !== window.tabletop?.canvas) return;
  counts.frames++;
  window.onFrame?.((point) => {
    const { x, y } = window.tabletop.toScreen(point);
    const pixel = new Uint8Array(4);
    gl.readPixels(x, canvas.height - y, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return Math.max(...pixel.subarray(0, 3));
  });
});

async function start(sight) {
  await window.tabletop?.destroy();
  window.onFrame = null;
  errors.length = statistics.length = 0;
  Object.assign(counts, { drawing: 0, mostDrawing: 0 });
  const tabletop = (window.tabletop = await createTabletop(document.querySelector("#table"), { sight }));
  await tabletop.world.users.create({ _id: "player", name: "Player", role: 1 }, { keepId: true });
  await tabletop.actors.create({ _id: "hero", name: "Hero", ownership: { player: 3 } }, { keepId: true });
  tabletop.errors$.subscribe((error) => errors.push(`${error.name}: ${error.message}`));
  tabletop.sight.statistics$.subscribe((entry) => statistics.push(entry));
}

/** A white map, so that a pixel's value is the light on it. */
function whiteImage() {
  const canvas = Object.assign(document.createElement("canvas"), { width: 4, height: 4 });
  Object.assign(canvas.getContext("2d"), { fillStyle: "#fff" }).fillRect(0, 0, 4, 4);
  return canvas.toDataURL();
}

async function show(scene, user = "player") {
  await window.tabletop.viewAs(user);
  await window.tabletop.load({ ...scene, background: { src: whiteImage() } });
  await window.tabletop.settled();
}

/** Moves a one-cell token's centre. */
function move(id, x, y, options = { animate: false }) {
  return window.tabletop.scene.tokens.get(id).update({ x: x - 50, y: y - 50 }, options);
}

function inFogStore(name, mode, work) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(name);
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("fog", mode);
      const request = work(transaction.objectStore("fog"));
      transaction.oncomplete = () => resolve(request.result);
      opening.result.close();
    };
  });
}

Object.assign(window, {
  ...{ start, show, move, inFogStore, errors, statistics, counts, drawFxaa, drawFogOverlay },
  ...{ builtInDungeon, generateScene, readScenes, Wanderers },
  liveWorkers: () => workers.filter(({ ended }) => !ended),
});
