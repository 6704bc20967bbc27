import { actorOf } from "./arguments.js";
import type { Host, HostDocument, HostUser } from "./host.js";
import { setting } from "./settings.js";

export const OWNER = 3;
const MUTATE_PERMISSIONS = ["TOKEN_CONFIGURE", "FILES_BROWSE"];
const NEEDED_PERMISSIONS = { mutate: MUTATE_PERMISSIONS, spawn: ["TOKEN_CREATE", ...MUTATE_PERMISSIONS] };

/** Sorted by id, so that every client agrees on who is first. */
export function onlineUsers(host: Host): HostUser[] {
  return [...host.users.all()].filter((user) => user.active).sort((a, b) => (a.id < b.id ? -1 : 1));
}

export function userById(host: Host, id: unknown): HostUser | undefined {
  return [...host.users.all()].find((user) => user.id === id);
}

export function firstGM(host: Host): HostUser | undefined {
  return onlineUsers(host).find((user) => user.isGM);
}

/** The first online player who is named as an owner, else the first game master. */
export function firstOwner(host: Host, target: unknown): HostUser | undefined {
  if (!target) return undefined;
  const ownership = actorOf(target)?.ownership ?? {};
  return onlineUsers(host).find((user) => !user.isGM && ownership[user.id] === OWNER) ?? firstGM(host);
}

/** Whether work meant for this user is to be done by this client. */
export function isThisClient(host: Host, userId: unknown): boolean {
  return userId === host.users.self().id && (host.users.isLeadClient?.() ?? true);
}

export function owns(user: HostUser, document: HostDocument): boolean {
  return document.testUserPermission(user, "OWNER");
}

/** Only a game master can act in another user's name. */
export function actingUserId(sender: HostUser, onBehalf: unknown): string {
  return sender.isGM && typeof onBehalf === "string" ? onBehalf : sender.id;
}

export function missingPermissions(host: Host, user: HostUser, action: "mutate" | "spawn"): string[] {
  return setting(host, "disablePermCheck")
    ? []
    : NEEDED_PERMISSIONS[action].filter((name) => !user.can(name));
}

export function warnOfMissingPermissions(host: Host, action: "mutate" | "spawn"): void {
  const missing = missingPermissions(host, host.users.self(), action);
  if (missing.length === 0) return;
  const remedy = firstGM(host)
    ? "A game master is asked instead."
    : "No game master is online to do it for you.";
  host.dialogs.notify("warn", `To ${action} you need the permissions ${missing.join(", ")}. ${remedy}`);
}
