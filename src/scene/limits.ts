const MEGABYTE = 1024 * 1024;

/** Below the longest string that JavaScript engines can hold. */
export const MAX_FILE_BYTES = 400 * MEGABYTE;
export const MAX_YAML_BYTES = 8 * MEGABYTE;
/** Keys, values and list items. Each takes about a kilobyte while YAML is parsed. */
export const MAX_YAML_VALUES = 600_000;
export const MAX_YAML_ALIASES = 10_000;
export const MAX_NESTING = 64;
/** Numbers, strings, lists and objects in one file. */
export const MAX_VALUES = 20_000_000;
/** Lists and objects in one file. They cost more memory than other values. */
export const MAX_CONTAINERS = 4_000_000;
/** Lines of a `.db` journal, or documents of a YAML file. */
export const MAX_RECORDS = 100_000;
/** Files in a zip or a folder. */
export const MAX_PACK_FILES = 200_000;
/** All of a pack's files, unpacked. Only its scenes and the images that they name are ever read. */
export const MAX_PACK_BYTES = 16_384 * MEGABYTE;
/** Writes in a pack's databases. Each wall is one. */
export const MAX_PACK_RECORDS = 1_000_000;
export const MAX_ZIP_DIRECTORY_BYTES = 64 * MEGABYTE;
export const MAX_SCENES = 10_000;
export const MAX_LIGHTS = 20_000;
export const MAX_TOKENS = 20_000;
export const MAX_TILES = 20_000;
export const MAX_REGIONS = 20_000;
export const MAX_LEVELS = 1_000;
/** The width or height of a map, in pixels. */
export const MAX_SCENE_SIZE = 1_000_000;
export const MAX_WARNINGS = 1_000;

export const formatCount = (count: number): string => count.toLocaleString("en");
export const formatMegabytes = (bytes: number): string => `${formatCount(Math.ceil(bytes / MEGABYTE))} MB`;
export const countOf = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
