import { isRecord } from "../../scene/plain-data.js";
import type { Host, HostActor, HostDocument, HostScene, HostToken } from "./host.js";

/** A token's document, or the placeable that draws it. */
export type TokenLike = { readonly uuid: string } | { readonly document: { readonly uuid: string } };

export function assertObject(value: unknown, name: string): void {
  if (!isRecord(value)) throw new TypeError(`${name} must be an object.`);
}

export function assertFunction(value: unknown, name: string): void {
  if (typeof value !== "function") throw new TypeError(`${name} must be a function.`);
}

export function assertCallbacks<Callbacks extends object>(
  callbacks: Callbacks,
  names: (keyof Callbacks & string)[],
): void {
  assertObject(callbacks, "callbacks");
  for (const name of names) if (callbacks[name] != null) assertFunction(callbacks[name], `callbacks.${name}`);
}

export function documentOf(target: unknown): HostDocument | undefined {
  const candidate = target as (HostDocument & { document?: HostDocument }) | undefined;
  const document = candidate?.document ?? candidate;
  return document?.documentName ? document : undefined;
}

/** The actor itself, or a token's. */
export function actorOf(target: unknown): HostActor | null {
  const document = documentOf(target);
  if (document?.documentName === "Actor") return document as HostActor;
  return document?.documentName === "Token" ? (document as HostToken).actor : null;
}

export function isPlaced(token: HostToken): boolean {
  return Boolean(token.parent?.tokens.get(token.id));
}

export function placedToken(target: unknown): HostToken {
  const document = documentOf(target);
  const token = (document?.documentName === "Actor" ? (document as HostActor).token : document) as HostToken;
  if (token?.documentName !== "Token")
    throw new TypeError("The target must be a token or a token's document.");
  if (!isPlaced(token)) throw new Error(`The token "${token.name}" is not on a scene.`);
  return token;
}

export function assertNotDeleted(token: HostToken | null | undefined): void {
  if (token && !isPlaced(token))
    throw new Error(`"${token.name}" was deleted before the change was complete.`);
}

/** Form fields give numbers as text, and `""` when left blank. Anything else is left for the caller's own check. */
export function fromForm(value: unknown): unknown {
  if (value === null || (typeof value === "string" && value.trim() === "")) return undefined;
  return typeof value === "string" && Number.isFinite(Number(value)) ? Number(value) : value;
}

export function viewedScene(host: Host): HostScene {
  const scene = host.canvas.scene();
  if (!scene) throw new Error("No scene is being viewed.");
  return scene;
}

export function sceneById(host: Host, id: unknown): HostScene | undefined {
  const scene = host.documents.fromUuid(`Scene.${String(id)}`);
  return scene?.documentName === "Scene" ? (scene as HostScene) : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For a failure in a macro's callback that nobody awaits. */
export function reportError(host: Pick<Host, "dialogs">, error: unknown): void {
  console.error(error);
  host.dialogs.notify("error", messageOf(error));
}
