import { WALL_DOOR_STATES, WALL_DOOR_TYPES } from "../../geometry/types.js";
import { dataEquals, getProperty, own, type PlainData } from "../../scene/plain-data.js";
import type { Actor } from "./actor.js";
import type { BaseDocument } from "./document.js";
import type { TokenDocument } from "./token.js";
import type { User } from "./user.js";

export const USER_ROLES = { NONE: 0, PLAYER: 1, TRUSTED: 2, ASSISTANT: 3, GAMEMASTER: 4 } as const;
export const OWNERSHIP_LEVELS = { NONE: 0, LIMITED: 1, OBSERVER: 2, OWNER: 3 } as const;
export type OwnershipLevel = keyof typeof OWNERSHIP_LEVELS;

/** The least role that has each permission. Any other needs a game master. */
export const LEAST_ROLES = new Map<string, number>([
  ["WALL_DOORS", USER_ROLES.PLAYER],
  ["TOKEN_CONFIGURE", USER_ROLES.PLAYER],
  ["FILES_BROWSE", USER_ROLES.PLAYER],
  ["TOKEN_CREATE", USER_ROLES.TRUSTED],
  ["TOKEN_DELETE", USER_ROLES.TRUSTED],
]);

export class PermissionError extends Error {
  override name = "PermissionError";
}

export function ownershipLevel(document: BaseDocument, user: User): number {
  if (user.isGM) return OWNERSHIP_LEVELS.OWNER;
  const ownedIf = (owned: boolean): number => (owned ? OWNERSHIP_LEVELS.OWNER : OWNERSHIP_LEVELS.NONE);
  switch (document.documentName) {
    case "Actor": {
      if (user.isParty) {
        const players = user.world.users.filter(({ isGM, isParty }) => !isGM && !isParty);
        return Math.max(OWNERSHIP_LEVELS.NONE, ...players.map((player) => ownershipLevel(document, player)));
      }
      const { ownership } = document as Actor;
      const level = own(ownership, user.id) as number | undefined;
      // Foundry writes -1 for "as everyone else".
      return level !== undefined && level >= 0 ? level : (ownership.default ?? OWNERSHIP_LEVELS.NONE);
    }
    case "Token": {
      const { actor } = document as TokenDocument;
      return actor ? ownershipLevel(actor, user) : OWNERSHIP_LEVELS.NONE;
    }
    case "Item":
    case "ActiveEffect":
      return ownershipLevel(document.parent as Actor, user);
    case "User":
      return ownedIf(document.id === user.id || (user.isParty && !(document as User).isGM));
    case "Setting":
      return ownedIf(document.source.user === user.id);
    default:
      return OWNERSHIP_LEVELS.NONE;
  }
}

/** What an owner who is no game master may not change. */
const RESERVED_FIELDS: Record<string, string[]> = {
  Actor: ["ownership"],
  Token: ["actorId", "actorLink", "delta.ownership"],
  User: ["role", "permissions", "flags.sightgate.party"],
  Setting: ["user"],
};

const NEEDED_PERMISSIONS: Record<string, string> = {
  createToken: "TOKEN_CREATE",
  deleteToken: "TOKEN_DELETE",
  createActor: "ACTOR_CREATE",
  deleteActor: "ACTOR_DELETE",
  createUser: "USERS_MANAGE",
  deleteUser: "USERS_MANAGE",
};

export function assertMayCreateOrDelete(
  user: User,
  action: "create" | "delete",
  document: BaseDocument,
): void {
  const needed = NEEDED_PERMISSIONS[action + document.documentName];
  if (needed && !user.can(needed)) refuse(user, action, document, `that needs the ${needed} permission`);
  if (!document.testUserPermission(user, "OWNER")) refuse(user, action, document, "they do not own it");
}

export function assertMayUpdate(user: User, document: BaseDocument, next: PlainData): void {
  if (document === user && next.role !== user.role)
    refuse(user, "update", user, "nobody changes their own role");
  if (user.isGM || onlySwingsDoor(user, document, next)) return;
  if (!document.testUserPermission(user, "OWNER")) refuse(user, "update", document, "they do not own it");
  for (const field of RESERVED_FIELDS[document.documentName] ?? []) {
    if (!dataEquals(getProperty(document.source, field), getProperty(next, field))) {
      refuse(user, "update", document, `only a game master can change ${field}`);
    }
  }
}

function onlySwingsDoor(user: User, { documentName, source }: BaseDocument, next: PlainData): boolean {
  return (
    documentName === "Wall" &&
    user.can("WALL_DOORS") &&
    source.door === WALL_DOOR_TYPES.DOOR &&
    ![source.ds, next.ds].includes(WALL_DOOR_STATES.LOCKED) &&
    dataEquals({ ...source, ds: next.ds }, next)
  );
}

function refuse(user: User, action: string, document: BaseDocument, reason: string): never {
  throw new PermissionError(
    `${user.name} may not ${action} ${document.documentName} ${document.id}: ${reason}.`,
  );
}
