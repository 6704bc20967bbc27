import { Container } from "pixi.js";
import { measurePath } from "../../../geometry/grid/measure.js";
import type { Point } from "../../../geometry/types.js";
import { isSamePoint } from "../../../scene/tokens/token-space.js";
import { createLabel } from "../stage/glyphs.js";
import type { Drag } from "../stage/input.js";
import { SELECTION_COLOR } from "../walls/kinds.js";
import { Route } from "./route.js";
import type { Token } from "./token.js";

const BLOCKED_COLOR = "#ff5252";

/** Drags the controlled tokens. Shift turns snapping off, and Alt lets a game master pass through walls. */
export class TokenDrag implements Drag {
  readonly #grabbed: Token;
  /** From the pointer to the grabbed token's centre. */
  readonly #grip: Point;
  readonly #routes: Map<Token, Route>;
  readonly #overlay = new Container();
  readonly #ghosts = new Map<Token, Container>();
  readonly #label = createLabel("", 14);
  #snaps = true;
  #passesWalls = false;

  constructor(grabbed: Token, start: Point) {
    const { layer, stage, destination } = grabbed;
    this.#grabbed = grabbed;
    this.#grip = { x: destination.x - start.x, y: destination.y - start.y };
    const routeOf = (token: Token): Route =>
      new Route(token.destination, {
        stopOn: (a, b) =>
          this.#passesWalls ? null : token.space.stopOn(b, isSamePoint(a, token.destination) ? undefined : a),
        snap: (point) => token.space.snap(point, this.#snaps),
        step: stage.current.grid.size / 4,
      });
    this.#routes = new Map(layer.controlled.map((token) => [token, routeOf(token)]));
    for (const token of layer.controlled)
      this.#ghosts.set(token, this.#overlay.addChild(token.view.createGhost()));
    this.#overlay.addChild(this.#label);
    layer.previewObjects.addChild(this.#overlay);
    layer.hud.clear();
  }

  move(point: Point, { shiftKey, altKey }: PointerEvent): void {
    const grabbed = this.#grabbed;
    const { stage, layer } = grabbed;
    this.#snaps = !shiftKey;
    this.#passesWalls = altKey && stage.isGM;
    const lead = grabbed.space.snap({ x: point.x + this.#grip.x, y: point.y + this.#grip.y }, this.#snaps);
    const [leadStart] = this.#routes.get(grabbed)?.points ?? [lead];
    layer.preview.clear();
    for (const [token, route] of this.#routes) {
      const [start] = route.points;
      const target = token.space.snap(
        { x: start.x + lead.x - leadStart.x, y: start.y + lead.y - leadStart.y },
        this.#snaps,
      );
      route.headFor(target);
      // A player is not shown the route: its bends and its end would trace walls that they have not seen.
      const path = stage.isGM ? route.points : [start, target];
      this.#ghosts.get(token)?.position.copyFrom(path[path.length - 1]);
      if (token === grabbed) this.#showPath(path, stage.isGM && route.isBlocked ? target : null);
    }
    stage.frames.request();
  }

  drop(point: Point, event: PointerEvent): void {
    this.move(point, event);
    const { layer, stage } = this.#grabbed;
    // A door may have been shut across a route since it was laid.
    for (const route of this.#routes.values()) route.endAtFirstWall();
    const moved = [...this.#routes].filter(([token, { points }]) => token.controlled && points.length > 1);
    const update = moved.map(([token, { points }]) => ({
      _id: token.id,
      ...token.space.cornerFor(points[points.length - 1]),
    }));
    const waypoints = Object.fromEntries(moved.map(([token, { points }]) => [token.id, points.slice(1, -1)]));
    stage.frames.track(layer.edit({ update }, { waypoints }));
  }

  end(): void {
    this.#overlay.destroy({ children: true, style: true });
    this.#grabbed.layer.resetGestures();
  }

  #showPath(path: Point[], blockedTarget: Point | null): void {
    const { layer, stage, h } = this.#grabbed;
    const { zoom } = stage.camera;
    const end = path[path.length - 1];
    const line = { width: 3 / zoom, cap: "round", join: "round" } as const;
    if (path.length > 1) layer.preview.poly(path, false).stroke({ ...line, color: SELECTION_COLOR });
    if (blockedTarget)
      layer.preview.poly([end, blockedTarget], false).stroke({ ...line, color: BLOCKED_COLOR, alpha: 0.7 });
    const { distance, units } = stage.current.scene.grid;
    this.#label.text = `${Math.round(10 * measurePath(stage.current.grid, path) * distance) / 10} ${units}`;
    this.#label.anchor.set(0.5, 1);
    this.#label.scale.set(1 / zoom);
    this.#label.position.set(end.x, end.y - h / 2);
  }
}
