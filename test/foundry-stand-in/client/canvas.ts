import { CanvasEdges } from "./edges.js";
import { BaseGrid } from "./grid.js";
import { Hooks } from "./hooks.js";
import { outlineOf } from "./shapes.js";
import { Visibility } from "./visibility.js";
import { WallsLayer } from "./walls-layer.js";

const FRAME_MS = 100;

export class Placeable {
  animationContexts = new Map();
  controlled = false;

  constructor(readonly document) {}

  get id() {
    return this.document.id;
  }
  get actor() {
    return this.document.actor;
  }
  get name() {
    return this.document.name;
  }
  get x() {
    return this.document.x;
  }
  get y() {
    return this.document.y;
  }
  get w() {
    return this.document.width * canvas.grid.size;
  }
  get h() {
    return this.document.height * canvas.grid.size;
  }
  get center() {
    const { x, y, width = 0, height = 0, parent } = this.document;
    return { x: x + (width * parent.grid.size) / 2, y: y + (height * parent.grid.size) / 2 };
  }
  control() {
    this.controlled = this.document.isOwner;
    if (this.controlled) window._token = this;
  }
  setTarget(isTargeted = true, { releaseOthers = true } = {}) {
    if (releaseOthers) game.user.targets.clear();
    game.user.targets[isTargeted ? "add" : "delete"](this);
  }
}

class TokenLayer {
  get placeables() {
    return [...canvas.placeables.values()].filter(({ document }) => document.documentName === "Token");
  }
  get controlled() {
    return this.placeables.filter((token) => token.controlled);
  }
  get(id) {
    return this.placeables.find((token) => token.id === id);
  }
  releaseAll() {
    for (const token of this.placeables) token.controlled = false;
  }
  setTargets(ids) {
    for (const token of this.placeables) token.setTarget(ids.includes(token.id), { releaseOthers: false });
  }
}

export class Canvas {
  ready = false;
  scene = null;
  placeables = new Map();
  walls = new WallsLayer();
  mousePosition = new PIXI.Point();
  effects = { lightSources: new Map() };
  /** What the board itself was sent, for tests to look at. */
  received = { presses: 0, pings: [] };
  #flags;

  tokens = new TokenLayer();

  get layers() {
    return [this.controls];
  }

  /** Acts later, as Foundry's does. */
  perception = {
    update: (flags) => {
      if (!this.#flags) setTimeout(() => this.applyPerception());
      this.#flags = { ...this.#flags, ...flags };
    },
  };

  initialize() {
    this.app = new PIXI.Application({
      width: innerWidth,
      height: innerHeight,
      autoStart: false,
      background: 0x303030,
    });
    const { gl, state } = this.app.renderer;
    PIXI.BLEND_MODES.MAX_COLOR = state.blendModes.push([gl.ONE, gl.ONE, gl.ONE, gl.ONE, gl.MAX, gl.MAX]) - 1;
    PIXI.Ticker.system.stop();
    document.body.append(this.app.view);
    this.stage = Object.assign(this.app.stage, { eventMode: "static", hitArea: { contains: () => true } });
    this.stage.position.set(innerWidth / 2, innerHeight / 2);
    this.stage.on("pointermove", (event) => this.mousePosition.copyFrom(this.stage.toLocal(event.global)));
    this.stage.on("pointerdown", () => {
      this.received.presses++;
      this.tokens.releaseAll();
    });
    addEventListener("wheel", ({ deltaY }) =>
      this.pan({ scale: this.stage.scale.x * (deltaY < 0 ? 1.05 : 0.95) }),
    );
    this.controls = this.stage.addChild(new PIXI.Container());
    this.controls.drawPing = async (point, options) => this.received.pings.push({ ...point, ...options });
    this.fog = new CONFIG.Canvas.fogManager();
    if (game.release.generation < 14) this.edges = new CanvasEdges();

    // Software rendering is slow, so frames are drawn only while there is something to see.
    let wasEmpty = false;
    setInterval(() => {
      const isEmpty = this.controls.children.length === 0;
      if (!isEmpty || !wasEmpty) this.app.render();
      wasEmpty = isEmpty;
    }, FRAME_MS);
  }

  async draw(scene, levelId?) {
    if (this.scene) {
      this.ready = false;
      Hooks.callAll("canvasTearDown", this);
      this.visibility.vision.destroy({ children: true });
      await this.fog.clear();
    }
    this.scene = scene;
    this.level = scene.levels?.get(levelId) ?? scene.levels?.contents[0];
    this.dimensions = scene.dimensions;
    this.grid = new BaseGrid(scene.grid);
    this.visibility = new Visibility();
    Hooks.callAll("canvasInit", this);
    this.placeables.clear();
    for (const { edges } of this.#edgeHolders()) {
      edges.clear();
      edges.addOutline("outerBounds", outlineOf(this.dimensions.rect), { type: "outerBounds" });
      edges.addOutline("innerBounds", outlineOf(this.dimensions.sceneRect), { type: "innerBounds" });
    }
    for (const document of [...scene.walls, ...scene.tokens]) this.onDocumentChange(document, "create");
    this.pan({ x: this.dimensions.rect.width / 2, y: this.dimensions.rect.height / 2, scale: 0.5 });
    await this.fog.initialize();
    this.ready = true;
    this.#flags = { initializeVision: true };
    this.applyPerception();
    Hooks.callAll("canvasReady", this);
  }

  applyPerception() {
    const flags = this.#flags;
    this.#flags = undefined;
    if (!flags || !this.ready) return;
    if (flags.initializeVision) this.visibility.initializeSources();
    this.visibility.refreshVisibility();
  }

  onDocumentChange(document, action) {
    if (document.parent !== this.scene) return;
    if (action === "create") this.placeables.set(document, new Placeable(document));
    if (action === "delete") this.placeables.delete(document);
    if (document.documentName === "Wall") this.#updateEdges(document, action);
    // A token's own sources are all that its changes touch.
    const isToken = this.ready && document.documentName === "Token";
    if (isToken) this.visibility.initializeToken(document, action === "delete");
    this.perception.update(isToken ? { refreshVision: true } : { initializeVision: true });
  }

  #updateEdges(wall, action) {
    this.walls.track(wall);
    const { _id, levels } = wall._source;
    for (const { id, edges } of this.#edgeHolders()) {
      edges.delete(_id);
      const isOnLevel = !id || levels.length === 0 || levels.includes(id);
      if (action !== "delete" && isOnLevel) edges.addWall(wall);
    }
  }

  pan({ x = this.stage.pivot.x, y = this.stage.pivot.y, scale = this.stage.scale.x }) {
    this.stage.pivot.set(x, y);
    this.stage.scale.set(scale);
  }

  async animatePan(view) {
    this.pan(view);
  }

  canvasCoordinatesFromClient(point) {
    return this.stage.toLocal(point);
  }

  clientCoordinatesFromCanvas(point) {
    const { x, y } = this.stage.toGlobal(point);
    return { x, y };
  }

  #edgeHolders() {
    return this.scene.levels?.contents ?? [{ edges: this.edges }];
  }
}
