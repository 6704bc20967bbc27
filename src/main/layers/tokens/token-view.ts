import { Container, Graphics, Sprite, type Text, type Texture } from "pixi.js";
import { createLabel } from "../stage/glyphs.js";
import { STATUS_EFFECTS } from "../ui/icons.js";
import { SELECTION_COLOR } from "../walls/kinds.js";
import { isDisplayed } from "./display-modes.js";
import { createArt, dispositionColor } from "./token-art.js";
import type { Token } from "./token.js";

/** Marks are laid out for a cell of this many pixels, and scaled to the scene's. */
const CELL = 100;
const FONT_SIZE = 20;
/** Zoomed out, text grows by up to `most` times so as to stay this many screen pixels high. */
const READABLE = { pixels: 12, most: 4 };
const ICON_SIZE = 26;
const BAR_HEIGHT = 9;
const MAX_NAME_LENGTH = 60;
const HIDDEN_ALPHA = 0.5;

/** What is drawn of a token. All of it is in one container, so nothing can show while the token does not. */
export class TokenView {
  readonly container = new Container({ visible: false });
  isStale = true;
  readonly #token: Token;
  readonly #body = this.container.addChild(new Container());
  readonly #marks = this.container.addChild(new Container());
  readonly #icons = this.#marks.addChild(new Container());
  readonly #labels: { nameplate?: Text; tooltip?: Text } = {};
  #shapes: Graphics | null = null;
  #image: { src: string | null; texture: Texture | null; loading?: Promise<void> } = {
    src: null,
    texture: null,
  };

  constructor(token: Token) {
    this.#token = token;
    token.layer.objects.addChild(this.container);
  }

  /** Half its width and height, in the units of the marks. */
  get #half(): { x: number; y: number } {
    const scale = CELL / 2 / this.#token.stage.current.grid.size;
    return { x: this.#token.w * scale, y: this.#token.h * scale };
  }

  /** Puts it where the token is now. */
  place(): void {
    const { center, stage } = this.#token;
    this.container.position.copyFrom(center);
    const onScreen = FONT_SIZE * this.#marks.scale.x * stage.camera.zoom;
    const scale = Math.min(READABLE.most, Math.max(1, READABLE.pixels / onScreen));
    for (const label of [this.#labels.nameplate, this.#labels.tooltip]) {
      if (!label) continue;
      label.scale.set(scale);
      // The HUD's fields lie where the labels do.
      label.visible = !this.#token.hasActiveHUD;
    }
  }

  /** Draws at once. Resolves when it has been drawn again with its image. */
  draw(): Promise<void> | undefined {
    const token = this.#token;
    const { document } = token;
    this.isStale = false;
    // Higher tokens lie on lower ones, and small ones on large ones.
    this.container.zIndex = document.elevation * 1000 - document.width * document.height;
    this.#marks.scale.set(token.stage.current.grid.size / CELL);
    this.#loadImage();
    this.#drawBody();
    this.#drawShapes();
    this.drawEffects();
    this.drawTooltip();
    this.#setLabel(
      "nameplate",
      isDisplayed(token, "displayName") ? token.name.slice(0, MAX_NAME_LENGTH) : "",
      1,
    );
    return this.#image.loading;
  }

  drawEffects(): void {
    const token = this.#token;
    const half = this.#half;
    for (const icon of this.#icons.removeChildren()) icon.destroy();
    const ofActor =
      token.actor?.effects.contents.flatMap(({ disabled, img }) => (!disabled && img) || []) ?? [];
    const perColumn = Math.max(1, Math.floor((2 * half.y) / ICON_SIZE));
    if (token.overlayEffect)
      this.#addEffect(token.overlayEffect, 0, 0, 1.5 * Math.min(half.x, half.y)).alpha = 0.85;
    [...new Set([...token.effects, ...ofActor])].forEach((src, index) => {
      const [column, row] = [Math.floor(index / perColumn) + 0.5, (index % perColumn) + 0.5];
      this.#addEffect(src, column * ICON_SIZE - half.x, row * ICON_SIZE - half.y, ICON_SIZE);
    });
    if (!token.inCombat) return;
    this.#addIcon(
      token.stage.glyphs.badge("combat", "#ff6b6b"),
      half.x - ICON_SIZE / 2,
      ICON_SIZE / 2 - half.y,
      ICON_SIZE,
    );
  }

  drawTooltip(): void {
    const { document, stage } = this.#token;
    const text = `${document.elevation > 0 ? "+" : ""}${document.elevation} ${stage.current.scene.grid.units}`;
    this.#setLabel("tooltip", document.elevation === 0 ? "" : text.trim(), -1);
  }

  /** A faint copy of its art, to show where it is being dragged. */
  createGhost(): Container {
    return Object.assign(createArt(this.#token, this.#image.texture), { alpha: 0.6 });
  }

  destroy(): void {
    this.container.destroy({ children: true, context: true, style: true });
  }

  #loadImage(): void {
    const { document, stage } = this.#token;
    const { src } = document.texture;
    if (src === this.#image.src) return;
    this.#image = { src, texture: null };
    if (!src) return;
    this.#image.loading = stage.images.art(src).then((texture) => {
      if (this.container.destroyed || this.#image.src !== src) return;
      this.#image.texture = texture;
      if (texture) this.#drawBody();
    });
    stage.frames.track(this.#image.loading);
  }

  #drawBody(): void {
    const { document, stage } = this.#token;
    const { alpha } = document.source;
    for (const art of this.#body.removeChildren()) art.destroy({ children: true });
    this.#body.addChild(createArt(this.#token, this.#image.texture));
    this.#body.alpha = Math.min(typeof alpha === "number" ? alpha : 1, document.hidden ? HIDDEN_ALPHA : 1);
    stage.frames.request();
  }

  /** The border, the bars and the target marks. */
  #drawShapes(): void {
    const token = this.#token;
    const { x, y } = this.#half;
    const { targeted } = token;
    const hasBorder = token.controlled || token.layer.hover === token;
    const bars = isDisplayed(token, "displayBars")
      ? [token.getBarAttribute("bar1"), token.getBarAttribute("bar2")]
      : [];
    this.#shapes?.clear();
    if (!hasBorder && targeted.size === 0 && !bars.some(Boolean)) return;
    const shapes = (this.#shapes ??= this.#marks.addChildAt(new Graphics(), 0));
    if (hasBorder) {
      const color = token.controlled ? SELECTION_COLOR : dispositionColor(token);
      for (const line of [
        { width: 7, color: 0, alpha: 0.6 },
        { width: 3.5, color },
      ]) {
        shapes
          .roundRect(-x, -y, 2 * x, 2 * y, token.stage.current.grid.isHexagonal ? Math.min(x, y) : 10)
          .stroke(line);
      }
    }
    bars.forEach((bar, index) => {
      if (!bar?.max) return;
      const share = Math.min(1, Math.max(0, bar.value / bar.max));
      const [top, width] = [y - 3 - (index + 1) * BAR_HEIGHT, 2 * x - 12];
      shapes.roundRect(6 - x, top, width, BAR_HEIGHT, 3).fill({ color: 0x14161c, alpha: 0.85 });
      const color = index === 0 ? { h: 120 * share, s: 70, l: 50 } : "#4d9dff";
      if (share > 0) shapes.rect(8 - x, top + 2, (width - 4) * share, BAR_HEIGHT - 4).fill(color);
    });
    [...targeted].forEach((user, index) => {
      const color = /^#[\da-f]{6}$/i.test(user.color) ? user.color : SELECTION_COLOR;
      if (user.id !== token.stage.current.user.id)
        shapes.circle((index - (targeted.size - 1) / 2) * 16, -y, 6);
      else {
        for (const [sx, sy] of [
          [-1, -1],
          [1, -1],
          [1, 1],
          [-1, 1],
        ]) {
          shapes.poly([sx * (x - 16), sy * (y - 16), sx * (x + 8), sy * (y - 8), sx * (x - 8), sy * (y + 8)]);
        }
      }
      shapes.fill(color).stroke({ width: 2, color: 0 });
    });
  }

  #addEffect(src: string, x: number, y: number, size: number): Sprite {
    const { glyphs, images, frames } = this.#token.stage;
    const known = STATUS_EFFECTS.get(src);
    const icon = this.#addIcon(glyphs.badge(known?.icon ?? "star", known?.color ?? "#ffffff"), x, y, size);
    if (known) return icon;
    const loading = images.art(src).then((texture) => {
      if (!texture || icon.destroyed) return;
      icon.texture = texture;
      frames.request();
    });
    frames.track(loading);
    return icon;
  }

  #addIcon(texture: Texture, x: number, y: number, size: number): Sprite {
    this.#token.stage.frames.request();
    return this.#icons.addChild(new Sprite({ texture, x, y, anchor: 0.5, width: size, height: size }));
  }

  /** `side` is 1 below the token and -1 above it. */
  #setLabel(name: "nameplate" | "tooltip", text: string, side: 1 | -1): void {
    if (this.#labels[name]?.text !== text) {
      this.#labels[name]?.destroy({ style: true });
      this.#labels[name] = text ? this.#marks.addChild(createLabel(text, FONT_SIZE)) : undefined;
      this.#token.stage.frames.request();
    }
    this.#labels[name]?.anchor.set(0.5, side > 0 ? 0 : 1);
    this.#labels[name]?.position.set(0, side * (this.#half.y + 2));
  }
}
