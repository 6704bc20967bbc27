import type { Grid } from "../../geometry/grid/index.js";
import type { Point, Rect } from "../../geometry/types.js";
import type { PlainData } from "../../scene/plain-data.js";

// Users and documents are the host's own objects, which macros pass in and get back. These interfaces list
// the members that are used, under Foundry's names.

export interface HostUser {
  readonly id: string;
  readonly name: string;
  readonly isGM: boolean;
  readonly active: boolean;
  /** Its string form is `#rrggbb`. */
  readonly color: unknown;
  can(permission: string): boolean;
}

export interface HostDocument {
  readonly id: string;
  readonly uuid: string;
  readonly documentName: string;
  /** A copy of the stored data, without derived values. */
  toObject(): PlainData;
  update(changes: PlainData, options?: PlainData): Promise<unknown>;
  testUserPermission(user: HostUser, level: "OWNER"): boolean;
}

export interface HostParent extends HostDocument {
  readonly name: string;
  getEmbeddedCollection(documentName: string): Iterable<HostDocument>;
  createEmbeddedDocuments(
    documentName: string,
    data: PlainData[],
    options?: PlainData,
  ): Promise<HostDocument[]>;
  updateEmbeddedDocuments(documentName: string, updates: PlainData[], options?: PlainData): Promise<unknown>;
  deleteEmbeddedDocuments(documentName: string, ids: string[], options?: PlainData): Promise<unknown>;
}

export interface HostActor extends HostParent {
  readonly flags: PlainData;
  readonly ownership: Record<string, number>;
  /** The unlinked token that it belongs to. */
  readonly token: HostToken | null;
  readonly prototypeToken?: unknown;
  getTokenDocument(data?: PlainData): Promise<HostToken>;
  getTokenImages(): Promise<string[]>;
}

export interface HostToken extends HostDocument {
  readonly name: string;
  readonly parent: HostScene | null;
  readonly actor: HostActor | null;
}

export interface HostLevel {
  readonly _id: string;
  /** Tokens are put at `base`, or without one at `bottom`. */
  readonly elevation: { bottom: number | null; top: number | null; base?: number };
}

export interface HostScene extends HostParent {
  readonly grid: { type: number; size: number; distance: number };
  readonly levels?: Iterable<HostLevel>;
  readonly tokens: Iterable<HostToken> & { get(id: string): HostToken | undefined };
}

export interface HostDocuments {
  actors(): Iterable<HostActor>;
  fromUuid(uuid: string): HostDocument | null | undefined;
  /** Translates nested changes that remove keys with `"-=key": null`, for a host with another syntax. */
  encodeChanges?(changes: PlainData): PlainData;
  /** The options with which an update moves a token whatever is in the way, for a host that would make it walk. */
  placementOptions?(token: HostToken): PlainData;
  /**
   * Reports each update of this type of document as it is applied, with its options. A mutation uses that to tell
   * its own changes from those that arrive meanwhile. Returns a function that stops it.
   */
  onUpdate?(documentName: string, listener: (document: HostDocument, options: PlainData) => void): () => void;
}

export interface HostUsers {
  self(): HostUser;
  /** In any order. */
  all(): Iterable<HostUser>;
  /** False in all but one of a user's windows, so that a request to that user is answered once. Default true. */
  isLeadClient?(): boolean;
  /** Reports that a user has come or gone. Without it, requests to one who has left time out. Returns a function that stops it. */
  onPresence?(listener: () => void): () => void;
}

export interface HostMessages {
  /** Sends JSON data to every other client. It arrives in order, after the changes already made here. */
  send(message: PlainData): void;
  /** `senderId` must come from the transport. Returns a function that stops listening. */
  listen(listener: (message: unknown, senderId: string) => void): () => void;
}

export interface SettingDefinition {
  scope: "world" | "client";
  name: string;
  hint: string;
  /** Its type is the setting's type. */
  default: boolean | number | string;
  choices?: Record<string, string>;
}

export interface HostSettings {
  register(key: string, definition: SettingDefinition): void;
  get(key: string): unknown;
}

/** Points are in the scene's pixels. */
export interface CanvasInput {
  move(point: Point): void;
  /** A left click. */
  confirm(point: Point): void;
  /** A right click that moved less than 10 px, Escape, or the scene leaving the canvas. */
  cancel(): void;
  /** The host zooms when this returns false. */
  wheel(event: WheelEvent): boolean;
}

export type HostGrid = Pick<
  Grid,
  "size" | "isHexagonal" | "cellAt" | "centerOf" | "cornersOf" | "neighborsOf" | "tokenSize" | "snap"
>;

export interface HostCanvas {
  /** The viewed scene. The other members are used only while there is one. */
  scene(): HostScene | null;
  /** The viewed level, on a scene that has levels. */
  level(): string | null;
  grid(): HostGrid;
  pointer(): Point;
  /** What is on screen, and how many screen pixels a scene pixel takes. */
  view(): { rect: Rect; zoom: number };
  panTo(view: Point & { zoom?: number; duration?: number }): void;
  ping(point: Point, options: { style?: string; color: string }): void;
  /** Whether a wall that stops movement lies between two points, on this level or else the viewed one. */
  blocksMovement(from: Point, to: Point, level?: string | null): boolean;
  /** What draws a document, if it is on the canvas. */
  placeableOf(document: HostDocument): object | null | undefined;
  /** Settles when the token stands still. */
  animationOf(token: HostToken): Promise<unknown> | null | undefined;
  controlled(): HostToken[];
  /** Selects these tokens and no others. */
  control(tokens: HostToken[]): void;
  /** Until the function returned is called, no click may reach what lies on the canvas. A right drag still pans. */
  captureInput(input: CanvasInput): () => void;
  /** `Container`, `Graphics`, `Matrix`, `Sprite` and `Text` of PixiJS 7 or 8. */
  pixi(): Record<"Container" | "Graphics" | "Matrix" | "Sprite" | "Text", unknown>;
  /** A PixiJS container above the fog, in the scene's pixels. */
  overlay(): object;
  /** A PixiJS texture, or null if the image cannot be loaded. */
  loadTexture(source: string): Promise<object | null>;
  /** For a host that draws only when asked. */
  requestFrame?(): void;
}

export interface DialogWindow {
  /** Text. */
  title: string;
  /** The whole body, with its buttons. */
  content: HTMLElement;
  /** The macro's window options, such as `width`. */
  options: PlainData;
  /** To be called when the user closes the window. Calling it after `close()` does no harm. */
  onClose(): void;
}

export interface SheetButton {
  action: "dismiss" | "revert";
  label: string;
  /** False when the user wants the icon alone. */
  showLabel: boolean;
  onClick(event: { shiftKey: boolean }): Promise<void>;
}

export interface Sheet {
  /** An actor or a token. */
  document: HostDocument;
  close(): unknown;
}

export interface HostDialogs {
  /** Shows a window that is not modal. Resolves once `content` is in the page. */
  open(window: DialogWindow): Promise<{ close(): unknown }>;
  /** Gives the elements as a jQuery object, or a promise of one. */
  jQuery(elements: HTMLElement[]): unknown;
  /** Shows a short message, as text. */
  notify(level: "info" | "warn" | "error", text: string): void;
  /** Has the host ask `buttonsOf` whenever it draws a sheet's header. Returns a function that stops that. */
  addSheetButtons(buttonsOf: (sheet: Sheet) => SheetButton[]): () => void;
  /** Moves the actor's open sheet out of the way, and returns a function that brings it back. */
  minimizeSheet(actor: HostActor): () => void;
}

/** All that the `warpgate` API needs of a virtual tabletop. */
export interface Host {
  documents: HostDocuments;
  users: HostUsers;
  messages: HostMessages;
  settings: HostSettings;
  canvas: HostCanvas;
  dialogs: HostDialogs;
}
