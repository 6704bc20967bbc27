import { getProperty } from "../../scene/plain-data.js";
import { withFields, type DocumentData } from "./document.js";
import { LEAST_ROLES, USER_ROLES } from "./permissions.js";

/** Every world starts with this user. */
export const GAMEMASTER_ID = "gamemaster";

export interface UserData extends DocumentData {
  name: string;
  /** One of `USER_ROLES`. */
  role: number;
  color: string;
  /** Grants or denies single permissions, whatever the role. */
  permissions: Record<string, boolean>;
}

export class User extends withFields<UserData>()("name", "role", "color", "permissions") {
  get isGM(): boolean {
    return this.role >= USER_ROLES.ASSISTANT;
  }

  /** @internal Whether this user stands for all players together, and so has whatever any of them has. */
  get isParty(): boolean {
    return getProperty(this.source, "flags.sightgate.party") === true;
  }

  get isSelf(): boolean {
    return this.id === this.world.userId;
  }

  /** Whether a window is open as this user. */
  get active(): boolean {
    return this.world.activeUserIds.has(this.id);
  }

  can(permission: string): boolean {
    if (this.isGM) return true;
    if (Object.hasOwn(this.permissions, permission)) return this.permissions[permission];
    return this.role >= (LEAST_ROLES.get(permission) ?? USER_ROLES.ASSISTANT);
  }
}

/** The users who are neither game masters nor the party, which stands for all of these together. */
export function playersOf({ users }: User["world"]): User[] {
  return users.filter(({ isGM, isParty }) => !isGM && !isParty);
}
