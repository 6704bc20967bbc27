import { decodePath, imagePathsOf, imageTypeOf } from "../../image-paths.js";
import { formatMegabytes, MAX_FILE_BYTES } from "../../limits.js";
import type { SceneData } from "../../types.js";
import type { Warn } from "../scene-file-error.js";
import { nameOf, normalizePath, type PackFile, stemOf } from "./pack-file.js";
import { type Package, packageFinder } from "./packages.js";

/** An image in a pack. `read` unpacks it, and throws a `SceneFileError` if it is damaged. */
export interface PackImage extends PackFile {
  /** Such as `image/webp`. */
  type: string;
}

/** Modules are often made on systems that ignore case. */
const fold = (path: string): string => (normalizePath(path) ?? "").toLowerCase();

/** Finds files by name. Of several with one name, the one whose folders and ending agree furthest wins. */
export function nameMatcher<File extends { path: string }>(
  files: readonly File[],
): (src: string) => File | undefined {
  /** A path's last name, last two names and so on, first without its ending. */
  const tailsOf = (path: string): string[] => {
    const names = fold(path).split("/").slice(-4);
    return [stemOf(fold(path)), ...names.map((_, index) => `/${names.slice(-1 - index).join("/")}`)];
  };
  const byTail = new Map<string, File | null>();
  for (const file of files)
    for (const tail of tailsOf(file.path)) byTail.set(tail, byTail.has(tail) ? null : file);
  return (src) =>
    byTail.get(tailsOf(decodePath(src)).findLast((tail) => byTail.has(tail)) ?? "/") ?? undefined;
}

/** Finds a package's images by their paths, and those outside any package by their names. */
export class ImageFinder {
  readonly #byPath: Map<string, PackImage>;
  readonly #roots: Map<string, string>;
  readonly #packageOf: (path: string) => Package | undefined;
  readonly #loose: PackImage[];
  readonly #byName: (src: string) => PackImage | undefined;
  /** By the `src` that names it. */
  readonly found = new Map<string, PackImage>();

  constructor(
    files: readonly PackFile[],
    packages: readonly Package[],
    private readonly warn: Warn,
  ) {
    const images = files.flatMap((file) => {
      const type = imageTypeOf(file.path);
      return type ? { ...file, type } : [];
    });
    this.#byPath = new Map(images.map((image) => [fold(image.path), image]));
    this.#roots = new Map(packages.map(({ id, root }) => [fold(id), root]));
    this.#packageOf = packageFinder(packages);
    this.#loose = images.filter(({ path }) => !this.#packageOf(path));
    this.#byName = nameMatcher(this.#loose);
  }

  /** Finds the images of a scene from `path`. If its map is not among them, an image with its file's name becomes that. */
  addFor(scene: SceneData, path: string, isOnlyScene: boolean): void {
    for (const src of imagePathsOf(scene)) this.#add(src, this.#inPackage(src, path) ?? this.#byName(src));
    const { src } = scene.background;
    if (scene.levels.length > 1 || (src && (this.found.has(src) || src.startsWith("data:")))) return;
    const isOnlyImage = isOnlyScene && this.#loose.length === 1 && this.found.size === 0;
    const image =
      this.#byName(nameOf(path)) ??
      this.#byName(`${scene.name}.png`) ??
      (isOnlyImage ? this.#loose[0] : undefined);
    if (!image) return;
    for (const { background } of [scene, ...scene.levels]) this.#add((background.src ??= image.path), image);
  }

  #inPackage(src: string, scenePath: string): PackImage | undefined {
    const [, id, rest] = /^(?:modules|worlds|systems)\/([^/]+)\/(.+)/s.exec(fold(decodePath(src))) ?? [];
    // A package that was renamed or made from a world may still use its old id.
    const root = this.#roots.get(id) ?? this.#packageOf(scenePath)?.root;
    return root === undefined || !rest ? undefined : this.#byPath.get(fold(root + rest));
  }

  #add(src: string, image: PackImage | undefined): void {
    if (!image || this.found.has(src)) return;
    if (image.size <= MAX_FILE_BYTES) this.found.set(src, image);
    else
      this.warn(`${image.path} was left out: an image may have at most ${formatMegabytes(MAX_FILE_BYTES)}.`);
  }
}
