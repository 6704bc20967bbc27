import type { Point, Wall } from "../geometry/types.js";
import { dataEquals } from "../scene/plain-data.js";
import type { Ambience, CoverQuery, Step, Trail, Viewport, WallStep } from "../workers/contracts.js";
import { diffSources, idIfKnown, type SourceChanges, type SourceOrId } from "../workers/source-changes.js";
import { isSameSource, type Source } from "../workers/sources.js";
import { type PackedTargets, packTargets } from "../workers/targets.js";
import { Journal } from "./journal.js";

/** `points` is flat `[x0, y0, x1, …]`, with one id for each point. */
export interface DoorTargets {
  ids: string[];
  points: Float64Array;
}

/** `ids` and `centers` stay on this thread, and run in step with the packed targets. */
export interface TokenTargets {
  ids: string[];
  centers: Point[];
  packed: PackedTargets;
  /** The ids of the tokens that the viewer sees through. */
  viewers: string[];
}

/** What a picture depends on beside the sources and the walls. */
export interface PictureSettings {
  ambience: Ambience;
  /** Null explores without drawing. */
  viewport: Viewport | null;
  tokens: TokenTargets;
  /** `ids` are those of the query's targets. */
  cover?: { ids: string[]; query: CoverQuery };
  /** The same object for as long as the doors are the same. */
  doors: DoorTargets;
}

const NO_DOORS: DoorTargets = { ids: [], points: new Float64Array() };
const NO_TOKENS: TokenTargets = { ids: [], centers: [], packed: packTargets([]), viewers: [] };

function isSameTargets({ ids, packed }: TokenTargets, other: TokenTargets): boolean {
  const isSameList = dataEquals(ids, other.ids) && dataEquals(packed.levels, other.packed.levels);
  return isSameList && packed.values.every((value, i) => value === other.packed.values[i]);
}

export function isSamePicture(a: PictureSettings, b: PictureSettings): boolean {
  const looksSame = dataEquals(a.ambience, b.ambience) && dataEquals(a.viewport, b.viewport);
  return (
    looksSame && a.doors === b.doors && isSameTargets(a.tokens, b.tokens) && dataEquals(a.cover, b.cover)
  );
}

/** What the next round will send. The newest source and settings win; wall edits and trails all go, in order. */
export class RoundInputs {
  readonly journal: Journal;
  readonly #sources = new Map<string, Source>();
  readonly #sent = new Map<string, Source>();
  /** The ids of sources that were set or removed since they were last taken. */
  readonly #unsent = new Set<string>();
  #settings: PictureSettings;

  constructor(
    walls: ReadonlyMap<string, Wall>,
    ambience: Ambience,
    private readonly onChange: () => void,
  ) {
    this.journal = new Journal(walls);
    this.#settings = { ambience, viewport: null, tokens: NO_TOKENS, doors: NO_DOORS };
  }

  get settings(): Readonly<PictureSettings> {
    return this.#settings;
  }

  get sources(): ReadonlyMap<string, Source> {
    return this.#sources;
  }

  /** As the workers have them. */
  get sentSources(): ReadonlyMap<string, Source> {
    return this.#sent;
  }

  get hasUnsentSight(): boolean {
    return this.#unsent.size + this.journal.pending.length > 0;
  }

  source(id: string): Source | undefined {
    return this.#sources.get(id);
  }

  /** The source as it was set, if no round has taken it yet. */
  unsentSource(id: string): Source | undefined {
    return this.#unsent.has(id) ? this.#sources.get(id) : undefined;
  }

  setSource(source: Source): void {
    const before = this.#sources.get(source.id);
    if (source === before) return;
    // Also in place of an equal one, so that it is known by its identity from here on.
    this.#sources.set(source.id, source);
    if (isSameSource(source, before)) return;
    this.#unsent.add(source.id);
    this.onChange();
  }

  removeSource(id: string): void {
    if (!this.#sources.delete(id)) return;
    this.#unsent.add(id);
    this.onChange();
  }

  /** Sets these, and removes all others. */
  replaceSources(sources: readonly Source[]): void {
    for (const source of sources) this.setSource(source);
    if (this.#sources.size === sources.length) return;
    const kept = new Set(sources.map(({ id }) => id));
    for (const id of this.#sources.keys()) if (!kept.has(id)) this.removeSource(id);
  }

  /** For workers that have none. */
  forgetSent(): void {
    this.#sent.clear();
    this.resendSources();
  }

  resendSources(): void {
    for (const id of this.#sources.keys()) this.#unsent.add(id);
    this.onChange();
  }

  /** Null if there are none. */
  takeSourceChanges(): SourceChanges | null {
    if (this.#unsent.size === 0) return null;
    const changes = diffSources(this.#sent, this.#sources, this.#unsent);
    this.#unsent.clear();
    return changes;
  }

  /**
   * Call it after `takeSourceChanges`. The last trails leave out the jumps of sources that stand where they landed:
   * a worker would skip those too, but only after this thread had cloned them.
   */
  takeSteps(): Step<SourceOrId>[] {
    const hasLanded = ({ path: [{ x, y }, next], sources }: Trail): boolean =>
      !next &&
      sources.every(
        (source) => source.x === x && source.y === y && isSameSource(source, this.#sent.get(source.id)),
      );
    const withIds = ({ sources, path }: Trail): Trail<SourceOrId> => ({
      sources: sources.map((source) => idIfKnown(source, this.#sent)),
      path,
    });
    return this.journal.send().map((step, i, { length }) => {
      if ("set" in step) return step;
      return { trails: step.trails.filter((trail) => i < length - 1 || !hasLanded(trail)).map(withIds) };
    });
  }

  changeSettings(changes: Partial<PictureSettings>): void {
    this.#settings = { ...this.#settings, ...changes };
    this.onChange();
  }

  changeWalls(changes: WallStep): void {
    this.journal.addWalls(changes);
    this.onChange();
  }

  addTrail(trail: Trail): void {
    this.journal.addTrail(trail);
    this.onChange();
  }
}
