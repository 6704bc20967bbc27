import type { Point } from "../../../geometry/types.js";
import { asRecord, copyData, getProperty, isRecord, type PlainData } from "../../../scene/plain-data.js";
import type { HostActor } from "../host.js";
import type { UpdateOptions, Updates } from "./shorthand.js";

export const STACK_VERSION = 1;

export interface Overrides {
  /** Skips the owner's prompt, if the sender is a game master or the world trusts overrides. */
  alwaysAccept?: boolean;
  suppressToast?: boolean;
  suppressReject?: boolean;
  /** Has no effect: events always carry their full data. */
  includeRawData?: boolean;
  /** Hands callbacks the caller's own `updates` object in place of a copy. */
  preserveData?: boolean;
}

/** The fields of a token that say which actor it has. */
export interface ActorLink {
  actorId: string | null;
  actorLink: boolean;
  delta?: PlainData;
}

/** What shorthand cannot say. Paths name embedded documents by id. */
export interface Exact {
  /** The uuid of the token that was changed, when linked tokens share the stack. */
  token?: string;
  /** The token's actor before the mutation gave it another. */
  formerActor?: ActorLink;
  /** Where the host moved the token unasked, as a resize beside a wall does. It goes back only from there. */
  nudgedTo?: Point;
  /** Where `null` in the delta means that the key did not exist. */
  added: string[][];
  /** Where an object in the delta replaces the live value, in place of merging into it. */
  replaced: string[][];
  /** Objects that did not exist. */
  containers: string[][];
  ids: [documentName: string, identifier: string, id: string][];
}

/** An entry of `flags.warpgate.mutate`. Those stored by Warp Gate itself have no `version` or `exact`. */
export interface MutationData {
  version?: number;
  name: string;
  user: string;
  comparisonKeys?: Record<string, string>;
  updateOpts?: UpdateOptions;
  overrides?: Overrides;
  /** The shorthand that undoes the mutation. */
  delta: Updates;
  exact?: Exact;
}

/** Foundry splits keys at their dots even inside arrays, so stored identifiers have a look-alike instead. */
const DOT_LEADER = "\u2024";

export function storedForm(entry: MutationData): MutationData {
  return withIdentifiers(entry, ".", DOT_LEADER);
}

/** A copy, oldest first. Throws for a stack that cannot be read, so that it is never overwritten. */
export function readStack(actor: HostActor): MutationData[] {
  const stack = getProperty(actor.flags, "warpgate.mutate") ?? [];
  if (!Array.isArray(stack) || !stack.every(isRecord)) {
    throw new Error(`The mutation stack of "${actor.name}" is damaged: it is not a list of entries.`);
  }
  if (stack.some(({ version }) => Number(version) > STACK_VERSION)) {
    throw new Error(`The mutation stack of "${actor.name}" is from a newer version of Sightgate.`);
  }
  return copyData<unknown[]>(stack, "stack").map((entry) =>
    withIdentifiers(entry as MutationData, DOT_LEADER, "."),
  );
}

function withIdentifiers(entry: MutationData, from: string, to: string): MutationData {
  if (!isRecord(entry.delta?.embedded)) return entry;
  const rename = (group: unknown): PlainData =>
    Object.fromEntries(
      Object.entries(asRecord(group)).map(([key, value]) => [key.replaceAll(from, to), value]),
    );
  const embedded = Object.entries(entry.delta.embedded).map(([documentName, group]) => [
    documentName,
    rename(group),
  ]);
  return { ...entry, delta: { ...entry.delta, embedded: Object.fromEntries(embedded) } };
}

export function hasMutations(actor: HostActor): boolean {
  const stack = getProperty(actor.flags, "warpgate.mutate");
  return Array.isArray(stack) && stack.length > 0;
}
