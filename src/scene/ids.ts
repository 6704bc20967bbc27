/** Hands out the ids of one collection. The same records in the same order always get the same ids. */
export class IdSource {
  readonly #reserved: Set<unknown>;
  readonly #given = new Set<string>();
  #count = 0;

  /** `stated` are the ids that records bring along, which a made-up one must avoid. */
  constructor(
    private readonly prefix: string,
    stated: Iterable<unknown> = [],
  ) {
    this.#reserved = new Set(stated);
  }

  /** The wanted id if nothing has it yet, or else a new one of sixteen characters, like Foundry's. */
  take(wanted?: string): string {
    if (wanted && !this.#given.has(wanted)) {
      this.#given.add(wanted);
      return wanted;
    }
    let id: string;
    do id = this.prefix + String(++this.#count).padStart(16 - this.prefix.length, "0");
    while (this.#reserved.has(id));
    return id;
  }
}

/** Sixteen characters that depend only on the text and numbers given. */
export function contentId(text: string, numbers: Iterable<number> = []): string {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  const mix = (value: number): void => {
    low = Math.imul(low ^ value, 0x01000193);
    high = Math.imul(high ^ value, 0x85ebca6b) ^ (high >>> 15);
  };
  for (let i = 0; i < text.length; i++) mix(text.charCodeAt(i));
  for (const number of numbers) mix(Math.round(number * 16));
  return [low, high].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}

export function withIds<Entry extends object>(
  prefix: string,
  entries: readonly Entry[],
): (Entry & { _id: string })[] {
  const ids = new IdSource(prefix);
  return entries.map((entry) => ({ _id: ids.take(), ...entry }));
}
