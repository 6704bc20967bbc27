import { distinctUntilChanged, filter, map, merge, type Observable, startWith } from "rxjs";
import * as v from "valibot";
import { type Scene, type User, type World, playersOf } from "../../main/documents/index.js";
import { PARTY_ID } from "../actors/players.js";

const SETTING = ["playground", "tv"] as const;

const finite = v.pipe(v.number(), v.finite());
const positive = v.pipe(finite, v.gtValue(0));
const TvState = v.object({
  version: v.literal(1),
  /** Null until the TV is first given one. */
  sceneId: v.nullable(v.string()),
  level: v.nullable(v.string()),
  /** Whose view it shows. */
  userId: v.string(),
  /** It follows the party, fits the map, stays where it is, or fits a rectangle of the world. */
  camera: v.union([
    v.picklist(["party", "map", "still"]),
    v.object({ x: finite, y: finite, width: positive, height: positive }),
  ]),
  isFrozen: v.boolean(),
  isBlank: v.boolean(),
  /** Whether a cell is an inch on a screen of this diagonal, in inches. */
  isToScale: v.boolean(),
  diagonal: positive,
});
export type TvState = v.InferOutput<typeof TvState>;

const INITIAL: TvState = {
  version: 1,
  sceneId: null,
  level: null,
  userId: PARTY_ID,
  camera: "party",
  isFrozen: false,
  isBlank: false,
  isToScale: false,
  diagonal: 43,
};

/** What cannot be read leaves the TV blank: it must not show something that it was never given. */
function parse(text: string): TvState {
  if (!text) return INITIAL;
  const read = v.safeParse(v.pipe(v.string(), v.parseJson(), TvState), text);
  return read.success ? read.output : { ...INITIAL, isBlank: true };
}

/** What the players' windows are told to show. It is one world setting, so that its parts arrive together. */
export class TvSettings {
  /** Emits at once, and then in step with the world's other changes. */
  readonly state$: Observable<TvState>;

  constructor(private readonly world: World) {
    world.settings.register(...SETTING, { scope: "world", default: "" });
    this.state$ = world.changes$.pipe(
      filter(({ documentName }) => documentName === "Setting"),
      startWith(null),
      map(() => this.#text),
      distinctUntilChanged(),
      map(parse),
    );
  }

  get state(): TvState {
    return parse(this.#text);
  }

  get scene(): Scene | undefined {
    return this.world.scenes.get(this.state.sceneId);
  }

  /** Null on a scene without levels. */
  get level(): Scene["levels"][number] | null {
    const { scene, state } = this;
    const named = (id: string | null | undefined): Scene["levels"][number] | undefined =>
      scene?.levels.find(({ _id }) => _id === id);
    return named(state.level) ?? named(scene?.initialLevel) ?? null;
  }

  /** The chosen player, or else the whole party. Never a game master. */
  get audience(): User | undefined {
    const { userId } = this.state;
    return playersOf(this.world).find(({ id }) => id === userId) ?? this.world.users.get(PARTY_ID);
  }

  /** Whether the TV or another player's window is open. */
  get isAnyOpen(): boolean {
    return this.world.users.some((user) => !user.isGM && user.active);
  }

  get isTvOpen(): boolean {
    return this.world.users.get(PARTY_ID)?.active ?? false;
  }

  /** Emits at once, and whenever any of the above may have changed. */
  get changes$(): Observable<unknown> {
    const { changes$, presence$ } = this.world;
    const names = ["Scene", "User", "Actor", "Token"];
    return merge(
      this.state$,
      presence$,
      changes$.pipe(filter((change) => names.includes(change.documentName))),
    );
  }

  shows({ scene, level }: { scene: Scene | null; level: string | null }): boolean {
    return scene !== null && scene === this.scene && level === (this.level?._id ?? null);
  }

  async update(changes: Partial<TvState>): Promise<void> {
    await this.world.settings.set(
      ...SETTING,
      JSON.stringify(v.parse(TvState, { ...this.state, ...changes })),
    );
  }

  /** A view of one scene means nothing on another, so the camera starts afresh there. */
  async give({ scene, level }: { scene: Scene | null; level: string | null }): Promise<void> {
    if (!scene) return;
    const { sceneId, camera, isToScale } = this.state;
    const isKept = scene.id === sceneId || typeof camera === "string";
    await this.update({ sceneId: scene.id, level, camera: isKept ? camera : isToScale ? "still" : "party" });
  }

  get #text(): string {
    return String(this.world.settings.get(...SETTING));
  }
}
