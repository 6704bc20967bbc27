import { assertPoint } from "../../../geometry/arguments.js";
import type { Point, Rect } from "../../../geometry/types.js";
import { asRecord, type PlainData } from "../../../scene/plain-data.js";
import type { OperationOptions, TokenDocument } from "../../documents/index.js";
import { Placeable } from "../placeables/placeable.js";
import { prefersReducedMotion } from "../stage/frames.js";
import type { FieldOfView } from "../walls/wall-queries.js";
import type { TokenLayer } from "./token-layer.js";
import { Walk } from "./walk.js";

const MS_PER_CELL = 100;
const LONGEST_WALK_MS = 1200;
/** In pixels. A token that stands on a wall looks from the side that it came from. */
const ORIGIN_SETBACK = 0.125;

const isSame = (a: Point, b: Point): boolean => a.x === b.x && a.y === b.y;
const isPoint = (value: unknown): value is Point =>
  Number.isFinite(asRecord(value).x) && Number.isFinite(asRecord(value).y);

/** The part of a token that has a place, moves, sees and shines. */
export abstract class TokenBody extends Placeable<TokenDocument> {
  readonly layer: TokenLayer;
  /** While true, it jumps to each new place. */
  noAnimate = false;
  /** @internal The sight origins passed since the layer last reported them. Each jump starts a new list. */
  trails: Point[][] = [];
  #center: Point;
  #setback: Point = { x: 0, y: 0 };
  #walk: Walk | null = null;

  /** @internal */
  constructor(document: TokenDocument, layer: TokenLayer) {
    super(document, layer.stage);
    this.layer = layer;
    this.#center = this.destination;
  }

  /** In pixels. */
  get w(): number {
    return this.stage.current.grid.tokenSize(this.document.width, this.document.height).width;
  }

  get h(): number {
    return this.stage.current.grid.tokenSize(this.document.width, this.document.height).height;
  }

  /** Where it is drawn now. Its document already holds where it is going. */
  get center(): Point {
    return { ...this.#center };
  }

  get x(): number {
    return this.#center.x - this.w / 2;
  }

  get y(): number {
    return this.#center.y - this.h / 2;
  }

  get bounds(): Rect {
    return { x: this.x, y: this.y, width: this.w, height: this.h };
  }

  get rotation(): number {
    return this.document.rotation;
  }

  /** Resolves when it stops. Null while it stands still. */
  get animation(): Promise<void> | null {
    return this.#walk?.finished ?? null;
  }

  get externalRadius(): number {
    return Math.min(this.w, this.h) / 2;
  }

  /** How far it sees without light, in pixels; Infinity if there is no limit. */
  get dimRadius(): number {
    const { enabled, range } = this.document.sight;
    return enabled ? this.getLightRadius(range ?? Infinity) : 0;
  }

  get brightRadius(): number {
    return this.brightLightRadius;
  }

  get dimLightRadius(): number {
    return this.getLightRadius(this.document.light.dim);
  }

  get brightLightRadius(): number {
    return this.getLightRadius(this.document.light.bright);
  }

  get emitsLight(): boolean {
    return this.dimLightRadius > 0 || this.brightLightRadius > 0;
  }

  get hasSight(): boolean {
    return this.document.sight.enabled;
  }

  get hasLimitedVisionAngle(): boolean {
    return (
      (this.hasSight && this.document.sight.angle < 360) ||
      (this.emitsLight && this.document.light.angle < 360)
    );
  }

  get los(): FieldOfView["los"] {
    return this.computeFOV().los;
  }

  get fov(): FieldOfView["fov"] {
    return this.computeFOV().fov;
  }

  /** @internal The centre by its document. */
  get destination(): Point {
    return this.getCenter(this.document.x, this.document.y);
  }

  /** Scene units as pixels from its centre. A radius is measured from the token's edge. */
  getLightRadius(units: number): number {
    return units === 0 ? 0 : Math.abs(units) * this.stage.pixelsPerUnit + this.externalRadius;
  }

  /** Its centre if its top left corner were there. */
  getCenter(x: number, y: number): Point {
    return { x: x + this.w / 2, y: y + this.h / 2 };
  }

  getSightOrigin(): Point {
    return { x: this.#center.x + this.#setback.x, y: this.#center.y + this.#setback.y };
  }

  /** What the walls let it see, computed on this thread. */
  computeFOV(): FieldOfView {
    const { dimRadius, rotation, externalRadius } = this;
    const options = { angle: this.document.sight.angle, rotation, externalRadius };
    return this.layer.walls.computePolygon(
      this.getSightOrigin(),
      dimRadius === Infinity ? null : dimRadius,
      options,
    );
  }

  /** Whether a wall or the canvas's edge is in the way of moving its centre straight to a point. */
  checkCollision(destination: Point): boolean {
    return this.stopOn(this.destination, destination) !== null;
  }

  /** Moves its centre to the place on the grid nearest to a point, whatever walls there are. */
  async setPosition(x: number, y: number, options?: OperationOptions): Promise<this> {
    assertPoint({ x, y }, "The position");
    await this.update(this.cornerFor(this.snap({ x, y })), options);
    await this.animation;
    return this;
  }

  /** Moves it by so many cells, unless a wall is in the way. */
  async shiftPosition(dx: number, dy: number): Promise<this> {
    await this.layer.moveMany({ dx, dy, ids: [this.id] });
    await this.animation;
    return this;
  }

  /** Puts its centre on the ray's origin and walks it to the ray's end. */
  async animateMovement({ A, B }: { A: Point; B: Point }): Promise<void> {
    assertPoint(A, "The ray's origin");
    assertPoint(B, "The ray's destination");
    await this.update(this.cornerFor(A), { animate: false, history: false });
    await this.update(this.cornerFor(B));
    await this.animation;
  }

  /** Turns it to face so many degrees, rounded to a multiple of `snap`. Does nothing while it walks. */
  async rotate(angle: number, snap = 0): Promise<this> {
    if (!this.#walk) await this.layer.rotateMany({ angle, snap, ids: [this.id] });
    return this;
  }

  /** @internal The share of a move of its centre at which it is stopped; null if it is not. */
  stopOn(from: Point, to: Point): number | null {
    const isFromHere = isSame(from, this.#center);
    const ray = { A: isFromHere ? this.getSightOrigin() : from, B: to };
    return this.layer.walls.checkCollision(ray, { mode: "closest" })?.t ?? null;
  }

  /** @internal */
  cornerFor({ x, y }: Point): Point {
    return { x: Math.round(x - this.w / 2), y: Math.round(y - this.h / 2) };
  }

  /** @internal The centre that it would have if dropped at a point. */
  snap(point: Point, toGrid = true): Point {
    const { width, height } = this.document;
    const corner = this.cornerFor(
      toGrid ? this.stage.current.grid.snapTokenCenter(point, width, height) : point,
    );
    return this.getCenter(corner.x, corner.y);
  }

  /** @internal */
  movedBy(dx: number, dy: number): PlainData {
    return { x: Math.round(this.document.x + dx), y: Math.round(this.document.y + dy) };
  }

  /** @internal */
  override steppedBy(dx: number, dy: number): PlainData | null {
    const to = this.snap(this.stage.current.grid.step(this.destination, dx, dy));
    return this.checkCollision(to) ? null : { ...this.cornerFor(to) };
  }

  /** @internal Goes where its document now says. A way through a wall is not walked, or it would be explored. */
  follow({ animate, animation, waypoints }: PlainData): void {
    const from = this.#walk?.end ?? this.#center;
    const to = this.destination;
    if (isSame(from, to)) return;
    const path = [...(Array.isArray(waypoints) ? waypoints.filter(isPoint) : []), to];
    const isBlocked = path.some((point, index) => this.stopOn(path[index - 1] ?? from, point) !== null);
    if (isBlocked || animate === false || this.noAnimate) {
      this.advance(Infinity);
      this.#stepTo(to);
      this.trails.push([this.getSightOrigin()]);
      return;
    }
    const { duration } = asRecord(animation);
    const natural = (length: number): number =>
      Math.min(LONGEST_WALK_MS, (length / this.stage.current.grid.size) * MS_PER_CELL);
    const fixed = prefersReducedMotion() ? 0 : typeof duration === "number" ? duration : null;
    this.#walk ??= new Walk(this.#center);
    this.#walk.extend(path, performance.now(), (length) => fixed ?? natural(length));
  }

  /** @internal Returns whether it walks on. */
  advance(time: number): boolean {
    if (!this.#walk) return false;
    if (this.trails.length === 0) this.trails.push([this.getSightOrigin()]);
    for (const point of this.#walk.advance(time)) {
      this.#stepTo(point);
      this.trails.at(-1)?.push(this.getSightOrigin());
    }
    if (this.#walk.isOver) this.#walk = null;
    return this.#walk !== null;
  }

  /** @internal */
  override dispose(): void {
    this.advance(Infinity);
    super.dispose();
  }

  #stepTo(point: Point): void {
    const [dx, dy] = [this.#center.x - point.x, this.#center.y - point.y];
    const length = Math.hypot(dx, dy);
    const scale = Math.min(1, ORIGIN_SETBACK / length);
    if (length > 0) this.#setback = { x: dx * scale, y: dy * scale };
    this.#center = point;
  }
}
