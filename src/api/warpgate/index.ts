export { createWarpgate } from "./create-warpgate.js";
export { tabletopHost } from "./tabletop/tabletop-host.js";

export type { Area } from "./crosshairs/collect.js";
export type {
  Crosshairs,
  CrosshairsCallbacks,
  CrosshairsConfig,
  CrosshairsResult,
} from "./crosshairs/types.js";
export type { MenuInput } from "./dialogs/inputs.js";
export type { ButtonDialogData, MenuButton, MenuConfig, MenuData, MenuResult } from "./dialogs/menu.js";
export type { EventPayload } from "./events.js";
export type * from "./host.js";
export type { MutateCallbacks, MutateOptions, MutationResult, RevertOptions } from "./mutation/mutate.js";
export type { MutationStack } from "./mutation/mutation-stack.js";
export type { RemoteResponse } from "./mutation/remote.js";
export type { Updates } from "./mutation/shorthand.js";
export type { MutationData } from "./mutation/stored-stack.js";
export type { SpawnCallbacks, SpawnOptions } from "./spawning/spawn.js";
export type { Warpgate } from "./warpgate.js";
