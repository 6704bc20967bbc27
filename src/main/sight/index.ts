export type { SightOptions } from "./options.js";
export { SightLayer } from "./sight-layer.js";
export type { SightStatistics } from "./statistics.js";
