import type { Cover, Rect } from "../../../geometry/types.js";
import { getProperty, isRecord, type PlainData } from "../../../scene/plain-data.js";
import {
  DETECTION_MODES,
  type DetectionMode,
  type SenseStatus,
  STATUS_BITS,
} from "../../../scene/tokens/detection.js";
import { statusBits } from "../../../scene/tokens/senses.js";
import type { Actor, User } from "../../documents/index.js";
import type { PlacedToken } from "../context.js";
import type { SheetLayout } from "../ui/sheet.js";
import { TokenBody } from "./token-body.js";
import { saveTokenSheet, tokenSheet } from "./token-sheet.js";
import { setStatus } from "./token-statuses.js";
import { TokenView } from "./token-view.js";
import { appearanceOf } from "./token-visibility.js";

export interface BarAttribute {
  /** The path within the actor's `system`. */
  attribute: string;
  /** A `bar` has a maximum, and is drawn. */
  type: "bar" | "value";
  value: number;
  max?: number;
}

export interface TargetOptions {
  /** Default: the viewing user. */
  user?: User | null;
  /** Default true. */
  releaseOthers?: boolean;
}

const COMBAT_FLAG = "flags.sightgate.inCombat";

export class Token extends TokenBody implements PlacedToken {
  /** Made when it first comes into view. */
  #view: TokenView | null = null;

  get name(): string {
    return this.document.name;
  }

  get actor(): Actor | null {
    return this.document.actor;
  }

  /** Whether the user has Observer permission or better, and so sees through it. */
  get observer(): boolean {
    const user = this.stage.viewed?.user;
    return user !== undefined && this.document.testUserPermission(user, "OBSERVER");
  }

  /** @internal A sum of `STATUS_BITS`. */
  get statuses(): number {
    return statusBits(this.document.source, this.actor?.source.effects);
  }

  /** @internal Higher tokens lie on lower ones, and small ones on large ones. */
  get stackOrder(): number {
    const { elevation, width, height } = this.document;
    return elevation * 1000 - width * height;
  }

  /** A player sees their own tokens and those that a sense finds, but no hidden one and none under a roof. */
  override get isVisible(): boolean {
    return appearanceOf(this) !== null;
  }

  /** The id of the detection mode by which the user finds it. Null if none does, or none is needed. */
  get detectedBy(): DetectionMode | null {
    return appearanceOf(this)?.mode ?? null;
  }

  /** While the user targets it and sees it: its cover against the one token that they control, or own. */
  get cover(): Cover | null {
    const cover = this.stage.seen.covers.get(this.id);
    const appearance = cover && appearanceOf(this);
    // The cover of one that is only felt would tell of the walls in between.
    return appearance && (!appearance.mode || DETECTION_MODES[appearance.mode].isSight) ? cover : null;
  }

  /** @internal */
  get shownBounds(): Rect {
    return this.space.boundsAt(appearanceOf(this)?.center ?? this.center);
  }

  get canViewSheet(): boolean {
    return this.document.testUserPermission(this.stage.current.user, "LIMITED");
  }

  get hasActiveHUD(): boolean {
    return this.layer.hud.object === this;
  }

  get inCombat(): boolean {
    return getProperty(this.document.source, COMBAT_FLAG) === true;
  }

  /** The users who target it. */
  get targeted(): Set<User> {
    return new Set(
      this.stage.world.users.filter((user) => this.layer.targetsOf(user).includes(this.document.uuid)),
    );
  }

  /** The image paths of its own effects, without those of its actor. */
  get effects(): string[] {
    const { effects } = this.document.source;
    return Array.isArray(effects) ? effects.filter((effect) => typeof effect === "string") : [];
  }

  get overlayEffect(): string | null {
    const { overlayEffect } = this.document.source;
    return typeof overlayEffect === "string" && overlayEffect ? overlayEffect : null;
  }

  /** @internal A game master may take a token that the controlled one does not see. */
  override get canControl(): boolean {
    return super.canControl && (this.stage.isGM || !this.document.hidden);
  }

  /** @internal */
  override get canConfigure(): boolean {
    return this.canControl && this.stage.current.user.can("TOKEN_CONFIGURE");
  }

  /** @internal Whether the user is offered what decides how much it sees: size, senses, light and statuses. */
  get canConfigureSight(): boolean {
    return this.canControl && this.stage.current.user.can("TOKEN_SIGHT");
  }

  /** @internal */
  get view(): TokenView {
    return (this.#view ??= new TokenView(this));
  }

  /** @internal */
  get isDrawn(): boolean {
    return this.#view !== null;
  }

  /** Null if the bar names nothing, or nothing that is a number. */
  getBarAttribute(barName: "bar1" | "bar2"): BarAttribute | null {
    const attribute = getProperty(this.document.source, `${barName}.attribute`);
    if (typeof attribute !== "string") return null;
    const found = getProperty(this.actor?.system, attribute);
    if (typeof found === "number") return { attribute, type: "value", value: found };
    if (!isRecord(found) || typeof found.value !== "number") return null;
    return { attribute, type: "bar", value: found.value, max: Number(found.max) || 0 };
  }

  setTarget(targeted = true, { user, releaseOthers = true }: TargetOptions = {}): void {
    const targeter = user ?? this.stage.current.user;
    const { uuid } = this.document;
    const others = releaseOthers ? [] : this.layer.targetsOf(targeter).filter((other) => other !== uuid);
    this.layer.setTargets(targeter, targeted ? [...others, uuid] : others);
  }

  /** If it is controlled, all controlled tokens take its new state. */
  async toggleCombat(): Promise<this> {
    return this.#updateGroup({ [COMBAT_FLAG]: !this.inCombat });
  }

  /** If it is controlled, all controlled tokens take its new state. */
  async toggleVisibility(): Promise<this> {
    return this.#updateGroup({ hidden: !this.document.hidden });
  }

  /** Resolves to whether the effect is on now. */
  async toggleEffect(texture: string): Promise<boolean> {
    const others = this.effects.filter((effect) => effect !== texture);
    const isAdded = others.length === this.effects.length;
    await this.update({ effects: isAdded ? [...others, texture] : others });
    return isAdded;
  }

  async toggleOverlay(texture: string): Promise<boolean> {
    const isAdded = this.overlayEffect !== texture;
    await this.update({ overlayEffect: isAdded ? texture : null });
    return isAdded;
  }

  hasStatus(status: SenseStatus): boolean {
    return (this.statuses & STATUS_BITS[status]) !== 0;
  }

  /** Adds or removes an effect of its actor, or of its delta if it has none. Resolves to whether it is on now. */
  async toggleStatus(status: SenseStatus, active = !this.hasStatus(status)): Promise<boolean> {
    if (!Object.hasOwn(STATUS_BITS, status))
      throw new RangeError(
        `A status must be one of ${Object.keys(STATUS_BITS).join(", ")}, not "${status}".`,
      );
    if (active !== this.hasStatus(status)) await setStatus(this, status, active);
    return active;
  }

  /** Resolves once its art is loaded. */
  async draw(): Promise<this> {
    await this.view.draw();
    return this;
  }

  /** Redraws it with the next frame. Every change of its documents does so by itself. */
  refresh(): this {
    if (this.#view) this.#view.isStale = true;
    this.stage.frames.request();
    return this;
  }

  drawEffects(): void {
    this.view.drawEffects();
  }

  drawTooltip(): void {
    this.view.drawTooltip();
  }

  /** @internal */
  override dispose(): void {
    super.dispose();
    this.#view?.destroy();
    this.#view = null;
  }

  /** @internal */
  protected override get editedTogether(): Token[] {
    return [this];
  }

  /** @internal */
  protected sheetLayout(): Omit<SheetLayout, "save"> {
    return tokenSheet(this);
  }

  /** @internal */
  protected override saveSheet(entered: PlainData): Promise<void> {
    return saveTokenSheet(this, entered);
  }

  async #updateGroup(changes: object): Promise<this> {
    const group = this.controlled ? this.layer.controlled : [this];
    await this.layer.edit({ update: group.map(({ id }) => ({ ...changes, _id: id })) });
    return this;
  }
}
