import type { Point, Rect } from "../../geometry/types.js";
import type { TokenLike } from "./arguments.js";
import type { Area, AreaFilter } from "./crosshairs/collect.js";
import type {
  Crosshairs,
  CrosshairsCallbacks,
  CrosshairsClass,
  CrosshairsConfig,
  CrosshairsResult,
} from "./crosshairs/types.js";
import type { MenuInput } from "./dialogs/inputs.js";
import type { ButtonDialogData, MenuConfig, MenuData, MenuResult } from "./dialogs/menu.js";
import type { UsableItem } from "./dnd5e.js";
import type { EVENT, EventCallback, SentEvent } from "./events.js";
import type { HostDocument, HostUser } from "./host.js";
import type { MutateCallbacks, MutateOptions, MutationResult, RevertOptions } from "./mutation/mutate.js";
import type { MutationStack } from "./mutation/mutation-stack.js";
import type { Updates } from "./mutation/shorthand.js";
import type { NoticeConfig } from "./notice.js";
import type { RingCell, RingConfig, RingOptions } from "./rings.js";
import type { FitOptions, PlaceableFit } from "./spawning/placeable-fit.js";
import type { SpawnCallbacks, SpawnLocation, SpawnOptions, SpawnSource } from "./spawning/spawn.js";

/** The `warpgate` object. Every function works unbound. */
export interface Warpgate {
  /** Lets the user pick the place. Resolves to the new tokens' ids, or undefined if they cancel. */
  spawn(
    source: SpawnSource,
    updates?: Updates,
    callbacks?: SpawnCallbacks,
    options?: SpawnOptions,
  ): Promise<string[] | undefined>;
  /** `location` is the token's centre, in pixels. */
  spawnAt(
    location: SpawnLocation,
    source: SpawnSource,
    updates?: Updates,
    callbacks?: SpawnCallbacks,
    options?: SpawnOptions,
  ): Promise<string[]>;
  /** Takes an id, a token, or a list of those, such as `spawn` gives. */
  dismiss(
    target: string | TokenLike | (string | TokenLike)[],
    sceneId?: string,
    onBehalf?: string,
  ): Promise<void>;
  mutate(
    token: TokenLike,
    updates?: Updates,
    callbacks?: MutateCallbacks,
    options?: MutateOptions,
  ): Promise<MutationResult>;
  /** Undoes the named mutation, or else the newest. Resolves to undefined if there is none. */
  revert(
    token: TokenLike | null | undefined,
    name?: string,
    options?: RevertOptions,
  ): Promise<MutationResult | undefined>;
  /** Takes a token, its document or an actor. */
  mutationStack(target: object): MutationStack;
  wait(milliseconds?: number): Promise<void>;
  /** Resolves to the value of the button pressed, or false on closing. */
  buttonDialog(data: ButtonDialogData, direction?: "row" | "column"): Promise<unknown>;
  dialog(inputs: MenuInput | MenuInput[], title?: string, submitLabel?: string): Promise<unknown[] | false>;
  menu(data?: MenuData, config?: MenuConfig): Promise<MenuResult>;
  crosshairs: {
    show(config?: CrosshairsConfig, callbacks?: CrosshairsCallbacks): Promise<CrosshairsResult>;
    getTag(tag: unknown): Crosshairs | undefined;
    collect(area: Area, type?: string, filter?: AreaFilter): HostDocument[];
    collect(area: Area, types: string[], filter?: AreaFilter): Record<string, HostDocument[]>;
  };
  event: {
    watch(name: string, handler: EventCallback, condition?: EventCallback): number;
    /** Like `watch`, but runs once. */
    trigger(name: string, handler: EventCallback, condition?: EventCallback): number;
    remove(id: number): boolean;
    notify(name: string, payload?: object, onBehalf?: string): Promise<SentEvent> & SentEvent;
  };
  util: {
    firstGM(): HostUser | undefined;
    isFirstGM(): boolean;
    firstOwner(target: object): HostUser | undefined;
    isFirstOwner(target: object): boolean;
    waitFor(
      condition: (tries: number, elapsedMs: number) => unknown,
      maxTries?: number,
      intervalMs?: number,
    ): Promise<boolean>;
  };
  plugin: {
    queueUpdate(job: () => unknown): void;
    notice(place: Point & { scene?: { id: string } }, config?: NoticeConfig): void;
    batchMutate(
      tokens: Iterable<TokenLike>,
      details?: { updates?: Updates; callbacks?: MutateCallbacks; options?: MutateOptions },
    ): Promise<MutationResult[]>;
    batchRevert(
      tokens: Iterable<TokenLike>,
      details?: { mutationName?: string; options?: RevertOptions },
    ): Promise<(MutationResult | undefined)[]>;
    RingGenerator(origin: Point, rings: number): Generator<RingCell>;
  };
  grid: { highlightRing(config: RingConfig, options?: RingOptions): RingCell[] };
  dnd5e: { rollItem(item: UsableItem): Promise<number> };
  abstract: {
    Crosshairs: CrosshairsClass;
    MutationStack: new (target: object) => MutationStack;
    PlaceableFit: new (bounds: Rect, options?: FitOptions) => PlaceableFit;
  };
  CONST: { readonly DELETE: "delete" };
  EVENT: typeof EVENT;
  /** The ids of the users who are online. */
  USERS: {
    readonly ALL: string[];
    readonly GM: string[];
    readonly PLAYERS: string[];
    readonly SELF: string[];
  };
}
