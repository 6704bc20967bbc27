import type { SightgateApi } from "./api.js";

declare module "@league-of-foundry-developers/foundry-vtt-types/configuration" {
  interface AssumeHookRan {
    ready: never;
  }

  interface SettingConfig {
    "sightgate.sight": boolean;
    "sightgate.independentWindows": boolean;
    "sightgate.fog": boolean;
    "sightgate.oldCalls": boolean;
    [key: `warpgate.${string}`]: boolean | number | string;
  }

  interface ModuleConfig {
    sightgate: { api: SightgateApi };
  }

  interface RequiredModules {
    sightgate: true;
  }
}
