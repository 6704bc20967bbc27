import { Container, Graphics, Sprite, type Texture } from "pixi.js";
import { DETECTION_MODES, type DetectionMode } from "../../../scene/tokens/detection.js";
import { DISPOSITIONS, mayKnowName } from "./display-modes.js";
import type { Token } from "./token.js";

const BODY_COLORS = [0x4f7fc9, 0x4fa36b, 0xb5654a, 0x8b68c4, 0xc29a3e, 0x3fa0a8, 0xbb5b8c, 0x76839a];
const DISPOSITION_COLORS = new Map<number, number>([
  [DISPOSITIONS.HOSTILE, 0xf0524d],
  [DISPOSITIONS.NEUTRAL, 0xf1d45a],
  [DISPOSITIONS.FRIENDLY, 0x6fe3d2],
]);
const SECRET_COLOR = 0xb9bdc9;
const MARK_COLORS = { glow: 0x5ce1ff, outline: 0xff66e0 };
const GLOW_RINGS = 6;

export const dispositionColor = ({ document }: Token): number =>
  DISPOSITION_COLORS.get(document.disposition) ?? SECRET_COLOR;

function initialsOf(name: string): string {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? [];
  return words
    .slice(0, 2)
    .map(([first]) => first.toUpperCase())
    .join("");
}

/** A token's image, centred on the origin and fitted into its size; without one, a disc with its initials. */
export function createArt(token: Token, image: Texture | null): Container {
  const { document, w, h, rotation, name } = token;
  const { glyphs } = token.stage;
  const { scaleX, scaleY, tint } = document.texture;
  const angle = document.source.lockRotation ? 0 : rotation;
  if (image) {
    const fit = Math.min(w / image.width, h / image.height);
    return new Sprite({
      texture: image,
      anchor: 0.5,
      angle,
      tint: tint ?? 0xffffff,
      scale: { x: fit * scaleX, y: fit * scaleY },
    });
  }
  const size = Math.min(w, h);
  const part = (texture: Texture, tint: number | string, angle = 0): Sprite =>
    new Sprite({ texture, tint, angle, anchor: 0.5, width: size, height: size });
  const initials = mayKnowName(token) ? initialsOf(name) : "";
  const color = BODY_COLORS[(initials.codePointAt(0) ?? 0) % BODY_COLORS.length];
  const art = new Container({
    children: [part(glyphs.disc, tint ?? color), part(glyphs.rim, dispositionColor(token), angle)],
  });
  if (initials) art.addChild(part(glyphs.letters(initials), 0xffffff));
  return art;
}

export const isMarked = (mode: DetectionMode | null): boolean =>
  mode !== null && DETECTION_MODES[mode].mark !== null;

/** The art with the glow or the outline of the sense that finds the token. Of one that is only felt, a silhouette. */
export function withMark(
  { externalRadius, stage }: Token,
  art: Container,
  mode: DetectionMode | null,
): Container[] {
  const rule = mode && DETECTION_MODES[mode];
  if (!rule?.mark) return [art];
  const color = MARK_COLORS[rule.mark];
  const line = stage.current.grid.size / 25;
  const ring = new Graphics();
  const stroke = (width: number, alpha: number): Graphics =>
    ring.circle(0, 0, 0.92 * externalRadius).stroke({ width, color, alpha });
  if (rule.mark === "glow") {
    for (let i = 1; i <= GLOW_RINGS; i++) stroke(i * line, 0.2);
    return [ring, art];
  }
  if (!rule.isSight) Object.assign(art, { tint: 0, alpha: 1 });
  return [art, stroke(line, 1)];
}
