import type { HostCanvas, HostScene, HostToken } from "../../api/warpgate/host.js";
import { createGrid } from "../../geometry/grid/index.js";
import { rectFromCorners } from "../../geometry/rect.js";
import { levelById, plainGraphics, viewedLevel } from "../generations.js";
import { captureInput } from "./input.js";

type Placeable = foundry.canvas.placeables.Token;

function placeableOf(document: object): Placeable | null {
  return (document as { object?: Placeable | null }).object ?? null;
}

export const foundryCanvas: HostCanvas = {
  scene: () => (canvas.ready ? (canvas.scene as unknown as HostScene) : null),
  level: () => viewedLevel()?.id ?? null,
  grid: () => createGrid((canvas.scene as Scene).grid),
  pointer: () => ({ x: canvas.mousePosition.x, y: canvas.mousePosition.y }),

  view() {
    const topLeft = canvas.canvasCoordinatesFromClient({ x: 0, y: 0 });
    const bottomRight = canvas.canvasCoordinatesFromClient({ x: innerWidth, y: innerHeight });
    const rect = rectFromCorners(topLeft.x, topLeft.y, bottomRight.x, bottomRight.y);
    return { rect, zoom: canvas.stage?.scale.x ?? 1 };
  },

  panTo({ x, y, zoom, duration }) {
    const view = { x, y, scale: zoom ?? canvas.stage?.scale.x };
    if (duration) void canvas.animatePan({ ...view, duration });
    else canvas.pan(view);
  },

  // `canvas.ping` would show it to everyone, and a notice has its own list of receivers.
  ping(point, { style = "pulse", color }) {
    void canvas.controls?.drawPing(point, { style, color } as Parameters<ControlsLayer["drawPing"]>[1]);
  },

  blocksMovement(from, to, levelId) {
    const level = levelId ? levelById(levelId) : viewedLevel();
    const config = { type: "move", mode: "any", ...(level && { level }) } as const;
    return CONFIG.Canvas.polygonBackends.move.testCollision(from, to, config);
  },

  placeableOf,

  animationOf(token) {
    const contexts = [...(placeableOf(token)?.animationContexts.values() ?? [])];
    return contexts.length > 0 ? Promise.allSettled(contexts.map(({ promise }) => promise)) : null;
  },

  controlled: () => (canvas.tokens?.controlled ?? []).map(({ document }) => document as unknown as HostToken),

  control(tokens) {
    canvas.tokens?.releaseAll();
    for (const token of tokens) placeableOf(token)?.control({ releaseOthers: false });
  },

  captureInput,
  pixi() {
    const { Container, Matrix, Sprite, Text } = PIXI;
    return { Container, Graphics: plainGraphics(), Matrix, Sprite, Text };
  },

  overlay: () => canvas.controls as object,
  loadTexture: (source) => foundry.canvas.loadTexture(source).catch(() => null),
};

type ControlsLayer = foundry.canvas.layers.ControlsLayer;
