import type { Point } from "../../../geometry/types.js";
import type { PlainData } from "../../../scene/plain-data.js";
import type { HostScene } from "../host.js";
import type { CrosshairsConfig, CrosshairsFields } from "./config.js";

export type { CrosshairsConfig };

/** A PixiJS container that follows the pointer until a click places it. */
export interface Crosshairs extends CrosshairsFields {
  /** Assigning `false` ends the placement. */
  inFlight: boolean;
  cancelled: boolean;
  /** True once the placement is over. Its fields can still be read. */
  destroyed: boolean;
  readonly scene: HostScene;
  /** In pixels. */
  readonly radius: number;
  /** The radius in scene units. */
  readonly distance: number;
  readonly center: Point;
  /** Macros written for a template reach its fields through a document. Here the two are one. */
  readonly document: this;
  /** Changes fields at once. Those that a crosshairs does not have reach the result as they are. */
  updateSource(changes: PlainData): void;
  update(changes: PlainData): Promise<this>;
  /** Does nothing once the placement is over. */
  refresh(): this;
  draw(): Promise<this>;
  toObject(): CrosshairsResult;
  /** Attaches it to the pointer, and resolves when it is placed or cancelled. */
  drawPreview(): Promise<this>;
  /** Cancels the placement. */
  destroy(): void;
}

export interface CrosshairsClass {
  new (config?: CrosshairsConfig, callbacks?: CrosshairsCallbacks): Crosshairs;
  getTag(tag: unknown): Crosshairs | undefined;
}

export interface CrosshairsCallbacks {
  /** Runs once the crosshairs is drawn, and is not awaited. */
  show?(crosshairs: Crosshairs): unknown;
}

export interface CrosshairsResult extends Point, PlainData {
  direction: number;
  /** The diameter in cells. `width` is its older name. */
  size: number;
  width: number;
  /** In pixels. */
  radius: number;
  /** The radius in scene units. */
  distance: number;
  cancelled: boolean;
  scene: HostScene;
}
