import { collectionOf, modify, request } from "./documents.js";

/** Exploration is the red channel of one texture over the scene's rectangle, stored as a WebP data URL. */
export class FogManager {
  sprite = new PIXI.Sprite();
  textureConfiguration = { resolution: 0.5, format: PIXI.FORMATS.RED };
  _updated = false;

  get tokenVision() {
    return canvas.scene.tokenVision;
  }

  get fogExploration() {
    return canvas.level ? canvas.scene.fog.mode > 0 : canvas.scene.fog.exploration;
  }

  get exploration() {
    const { scene, user, level } = this.#owner();
    return collectionOf("FogExploration").find(
      (fog) => fog.scene === scene && fog.user === user && fog.level === level,
    );
  }

  async initialize() {
    const { x, y, width, height } = canvas.dimensions.sceneRect;
    this.sprite.texture = PIXI.RenderTexture.create({ width, height, ...this.textureConfiguration });
    this.sprite.position.set(x, y);
    this._updated = false;
    if (this.exploration) await this._applySharedExploration(this.exploration.explored);
  }

  commit() {
    if (!this.fogExploration || !this.tokenVision) return;
    this.#draw(canvas.visibility.vision);
    this._updated = true;
  }

  async save() {
    if (!this._updated) return;
    this._updated = false;
    const explored = await canvas.app.renderer.extract.base64(this.sprite.texture, "image/webp", 0.8);
    const data = { ...this.#owner(), explored, timestamp: Date.now() };
    await (this.exploration?.update(data) ?? modify("create", "FogExploration", null, [data]));
    if (canvas.level && canvas.scene.fog.mode === 2) game.socket.emit("shareFog", data);
  }

  async clear() {
    await this.save();
  }

  destroy() {
    this.sprite.destroy(true);
  }

  reset() {
    return request("resetFog", { sceneId: canvas.scene.id });
  }

  async _handleReset() {
    await this.initialize();
    canvas.perception.update({ initializeVision: true });
  }

  async _applySharedExploration(explored) {
    const image = new PIXI.Sprite(await PIXI.Texture.fromURL(explored));
    const { x, y, width, height } = canvas.dimensions.sceneRect;
    this.#draw(Object.assign(image, { x, y, width, height, blendMode: PIXI.BLEND_MODES.MAX_COLOR }));
  }

  isPointExplored({ x, y }) {
    const frame = new PIXI.Rectangle(x - this.sprite.x, y - this.sprite.y, 2, 2);
    return canvas.app.renderer.extract.pixels(this.sprite.texture, frame)[0] > 127;
  }

  #owner() {
    return { scene: canvas.scene.id, user: game.user.id, level: canvas.level?.id ?? null };
  }

  #draw(object) {
    const transform = new PIXI.Matrix().translate(-this.sprite.x, -this.sprite.y);
    canvas.app.renderer.render(object, { renderTexture: this.sprite.texture, clear: false, transform });
  }
}
