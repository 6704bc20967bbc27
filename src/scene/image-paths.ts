import { isStoredImage } from "./stored-images.js";
import type { SceneData } from "./types.js";

type Pictured = Pick<SceneData, "background" | "foreground" | "levels" | "tiles" | "tokens">;

const IMAGE_TYPES: Record<string, string> = {
  jpg: "jpeg",
  jpeg: "jpeg",
  png: "png",
  apng: "png",
  webp: "webp",
  avif: "avif",
  gif: "gif",
  bmp: "bmp",
  svg: "svg+xml",
};

/** The media type that a file's name stands for, if it is a still image's. */
export function imageTypeOf(path: string): string | undefined {
  const ending = path.slice(path.lastIndexOf(".") + 1).toLowerCase();
  return Object.hasOwn(IMAGE_TYPES, ending) ? `image/${IMAGE_TYPES[ending]}` : undefined;
}

/** The images that a scene draws but does not hold, its maps first. */
export function imagePathsOf({ background, foreground, levels, tiles, tokens }: Pictured): string[] {
  const sources = [
    background.src,
    ...levels.map((level) => level.background.src),
    foreground,
    ...levels.map((level) => level.foreground?.src),
    ...[...tiles, ...tokens].map(({ texture }) => texture.src),
  ];
  return [...new Set(sources)].filter(
    (src): src is string => !!src && !/^(data|blob):/i.test(src) && !isStoredImage(src),
  );
}

/** Foundry writes paths as parts of URLs, but older scenes have them plain. */
export function decodePath(src: string): string {
  const path = src.replace(/\?.*/s, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
