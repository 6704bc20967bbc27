import { Container } from "pixi.js";
import { Subject } from "rxjs";
import { assertPoint } from "../../../geometry/arguments.js";
import { padRect, rectContains, rectsOverlap } from "../../../geometry/rect.js";
import type { Point, Rect } from "../../../geometry/types.js";
import { getProperty, type PlainData } from "../../../scene/plain-data.js";
import { isMove } from "../../../scene/tokens/placement.js";
import type { InputFor, Actor, DocumentChange, TokenDocument, User } from "../../documents/index.js";
import type { TokenChange, TokenMove } from "../context.js";
import { EditableLayer } from "../placeables/editable-layer.js";
import type { LayerOptions } from "../placeables/placeables-layer.js";
import type { Stage } from "../stage/stage.js";
import type { WallsLayer } from "../walls/walls-layer.js";
import { CoverDisplay } from "./cover-display.js";
import { TokenGrounds, waypointsOf } from "./token-grounds.js";
import { TokenHUD } from "./token-hud.js";
import { appearanceOf } from "./token-visibility.js";
import { Token } from "./token.js";

const TARGETS_FLAG = "flags.sightgate.targets";
const DRAW_BUDGET_MS = 8;
/** More sets of lines than this cannot be told apart. */
const MAX_COVERS = 20;
/** Changes of these are not animated. */
const JUMP_FIELDS = new Set(["level", "width", "height", "shape", "hexagonalShape"]);

export class TokenLayer extends EditableLayer<Token, InputFor<Token["document"]>> {
  static readonly layerOptions: LayerOptions = {
    name: "tokens",
    documentName: "Token",
    zIndex: 300,
    tools: ["select", "target"],
  };

  readonly hud = new TokenHUD();
  /** @internal What a drag shows besides the lines of `preview`. */
  readonly previewObjects = new Container();
  /** @internal Above fog and roofs: the marks of every token on show, and the art of those that fog would hide. */
  readonly aboveFog = new Container({ zIndex: 550, sortableChildren: true });
  /** @internal */
  readonly walls: WallsLayer;
  /** @internal */
  readonly grounds: TokenGrounds;
  /** @internal */
  readonly changed$ = new Subject<TokenChange>();
  /** @internal */
  readonly moved$ = new Subject<TokenMove[]>();
  readonly #cover = new CoverDisplay();
  /** The art last drawn for each actor with a wildcard, so that the next token gets another. */
  readonly #lastWildcard = new WeakMap<Actor, string>();

  /** @internal */
  constructor(stage: Stage, walls: WallsLayer) {
    super(stage, TokenLayer.layerOptions);
    this.walls = walls;
    this.grounds = new TokenGrounds(stage, walls);
    this.objects.sortableChildren = true;
    stage.root.addChild(this.aboveFog).addChild(this.#cover.lines, this.#cover.labels);
  }

  get placeableClass(): typeof Token {
    return Token;
  }

  get dataArray(): TokenDocument["source"][] {
    return this.getDocuments().map(({ source }) => source);
  }

  get controlledTokens(): Token[] {
    return this.controlled;
  }

  get ownedTokens(): Token[] {
    return this.placeables.filter(({ owner }) => owner);
  }

  /** The tokens that the user targets. */
  get targets(): Token[] {
    const uuids = this.stage.viewed ? this.targetsOf(this.stage.viewed.user) : [];
    return uuids.length > 0 ? this.shown.filter(({ document }) => uuids.includes(document.uuid)) : [];
  }

  /** @internal The placeables, and the tokens of the other levels on show, which can only be looked at. */
  get shown(): Token[] {
    const documents = this.documentCollection?.filter(({ source }) => this.isOnCanvas(source)) ?? [];
    return documents.map((document) => this.createObject(document));
  }

  /** @internal Those whose cover is shown, and the token that they have it against. */
  get aim(): { attacker: Token; targets: Token[] } | null {
    const { targets, controlled } = this;
    if (targets.length === 0) return null;
    const own =
      controlled.length > 0 || this.stage.isGM
        ? controlled
        : this.ownedTokens.filter((token) => token.canControl);
    if (own.length !== 1) return null;
    return { attacker: own[0], targets: targets.filter((token) => token !== own[0]).slice(0, MAX_COVERS) };
  }

  concludeAnimation(): void {
    this.#advance(Infinity);
    this.stage.frames.request();
  }

  /** Controls the next owned token in the order of their ids, and brings it into view. False if there is none. */
  cycleTokens(forwards = true, reset = false): boolean {
    const order = this.cycleOrder(forwards);
    const current = reset ? -1 : order.findLastIndex(({ controlled }) => controlled);
    const next = order[(current + 1) % order.length];
    if (!next) return false;
    next.control();
    this.stage.camera.reveal(next.center);
    return true;
  }

  /** Targets the visible tokens whose centre is in a rectangle. Returns how many there are. */
  targetObjects(rect: Rect, { releaseOthers = true } = {}): number {
    const { user } = this.stage.current;
    const found = this.centeredIn(rect)
      .filter(({ isVisible }) => isVisible)
      .map(({ document }) => document.uuid);
    this.setTargets(user, [...new Set([...(releaseOthers ? [] : this.targetsOf(user)), ...found])]);
    return found.length;
  }

  /** Places a token of an actor, centred on the grid place nearest to `x` and `y`. Other fields override its prototype. */
  async dropActor(
    actor: Actor | string,
    { x, y, ...overrides }: Point | (Point & PlainData),
  ): Promise<TokenDocument | undefined> {
    const { scene } = this.stage.current;
    const source = typeof actor === "string" ? this.stage.world.actors.get(actor) : actor;
    if (!source) throw new Error(`There is no actor with the id "${actor}".`);
    assertPoint({ x, y }, "The place to drop at");
    if (!rectContains(scene.bounds, x, y))
      throw new RangeError("A token cannot be dropped outside the scene.");
    const data = { ...(await this.#freshArt(source)), ...this.onViewedLevel(), ...overrides };
    const token = (await source.getTokenDocument(data)).toObject();
    const space = this.grounds.spaceOf(token);
    return scene.tokens.create({ ...token, ...space.cornerFor(space.snap({ x, y })) });
  }

  /** @internal */
  cycleOrder(forwards: boolean): Token[] {
    const order = this.ownedTokens.filter((token) => token.canControl).sort((a, b) => (a.id < b.id ? -1 : 1));
    return forwards ? order : order.reverse();
  }

  /** @internal Targets are kept on the user, so every window shows them. */
  targetsOf(user: User): string[] {
    const uuids = getProperty(user.source, TARGETS_FLAG);
    return Array.isArray(uuids) ? uuids : [];
  }

  /** @internal */
  setTargets(user: User, uuids: string[]): void {
    this.stage.frames.track(user.update({ [TARGETS_FLAG]: uuids }));
  }

  /** @internal */
  override apply(change: DocumentChange): void {
    super.apply(change);
    (change.documents as TokenDocument[]).forEach((document, index) => {
      if (change.action !== "update" || !document.exists || !this.isOnCanvas(document.source)) return;
      const token = this.createObject(document);
      const fields = Object.keys(change.changes[index]);
      const isJump = fields.some((field) => JUMP_FIELDS.has(field));
      token.follow(isJump ? { animate: false } : change.options, waypointsOf(change.options, token.id));
      if (fields.includes("rotation") && token.trails.length === 0)
        token.trails.push([token.getSightOrigin()]);
      if (!isMove(change.changes[index])) token.refresh();
    });
    this.stage.frames.animate(this.#advance);
    this.hud.refresh();
    this.changed$.next(change.action === "update" && change.changes.every(isMove) ? "places" : "other");
  }

  /** @internal An actor, an effect or a user has changed. */
  refreshWhere(isAffected: (token: Token) => boolean): void {
    for (const token of this.shown) if (isAffected(token)) token.refresh();
    this.dropForbidden();
    this.hud.refresh();
    this.changed$.next("other");
  }

  /** @internal */
  reportMoves(): void {
    const moves = this.shown.flatMap((token) => token.trails.splice(0).map((path) => ({ token, path })));
    if (moves.length > 0) this.moved$.next(moves);
  }

  /** @internal */
  render(): void {
    const { camera, current, frames } = this.stage;
    const area = padRect(camera.rect, 2 * current.grid.size);
    const deadline = performance.now() + DRAW_BUDGET_MS;
    let isBehind = false;
    for (const token of this.shown) {
      const appearance = rectsOverlap(area, token.bounds) ? appearanceOf(token) : null;
      if (!appearance && !token.isDrawn) continue;
      const { view } = token;
      if (appearance && view.isStale) {
        if (performance.now() < deadline) void view.draw();
        else isBehind = true;
      }
      view.show(appearance);
    }
    if (this.hover && !this.hover.isVisible) this.setHover(null);
    if (isBehind) frames.continueDrawing();
    this.#cover.render(this.stage.seen.covers.size > 0 ? this.targets : [], camera.zoom);
    this.hud.place();
  }

  /** @internal The topmost. */
  pick({ x, y }: Point): Token | null {
    const under = this.shown.filter((token) => token.isVisible && rectContains(token.shownBounds, x, y));
    const height = (token: Token): number => token.stackOrder;
    return under.sort((a, b) => height(a) - height(b)).at(-1) ?? null;
  }

  /** @internal */
  snapShift(token: Token, shift: Point): Point {
    // A copy may come from a scene with another grid.
    const space = this.grounds.spaceOf(token.document.source);
    const { x, y } = space.center;
    const snapped = space.snap({ x: x + shift.x, y: y + shift.y });
    return { x: snapped.x - x, y: snapped.y - y };
  }

  /** @internal */
  protected override isOnCanvas(source: PlainData): boolean {
    return (
      super.isOnCanvas(source) || Boolean(this.stage.viewed?.shownLevels.includes(source.level as string))
    );
  }

  /** @internal */
  protected construct(document: TokenDocument): Token {
    return new Token(document, this);
  }

  /** @internal */
  protected restyle(tokens: readonly Token[]): void {
    for (const token of tokens) token.refresh();
    this.hud.refresh();
  }

  /** @internal */
  override select(tokens: readonly Token[]): boolean {
    const hasChanged = super.select(tokens);
    if (hasChanged) this.changed$.next("other");
    return hasChanged;
  }

  readonly #advance = (time: number): boolean => this.shown.filter((token) => token.advance(time)).length > 0;

  async #freshArt(actor: Actor): Promise<PlainData> {
    const others = (await actor.getTokenImages()).filter((src) => src !== this.#lastWildcard.get(actor));
    if (!actor.prototypeToken.randomImg || others.length === 0) return {};
    const src = others[Math.floor(Math.random() * others.length)];
    this.#lastWildcard.set(actor, src);
    return { texture: { src } };
  }
}
