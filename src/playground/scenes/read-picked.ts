// Runs in a worker, where a file can be read in parts without waiting, so that a zip is never in memory whole.
import { assertFileSize } from "../../scene/read/decode.js";
import { type PackFile, stemOf } from "../../scene/read/pack/pack-file.js";
import { readPack } from "../../scene/read/pack/read-pack.js";
import { type ByteSource, isZip, listZip } from "../../scene/read/pack/zip.js";
import { readScenes, type SceneFile } from "../../scene/read/read-scenes.js";
import type { PickedFile } from "./picked-files.js";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const bytesOf = (blob: Blob): Uint8Array => new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
const sourceOf = (file: File): ByteSource => ({
  size: file.size,
  slice: (start, end) => bytesOf(file.slice(start, end)),
});

/** A zip that the user picked counts as a folder of its name. One inside a folder is left alone. */
function toPackFiles({ path, file }: PickedFile): PackFile[] {
  if (path.includes("/") || !isZip(sourceOf(file)))
    return [{ path, size: file.size, read: () => bytesOf(file) }];
  return listZip(sourceOf(file)).map((entry) => ({ ...entry, path: `${path}/${entry.path}` }));
}

export function readPicked(picked: PickedFile[], onProgress: (fraction: number) => void): SceneFile {
  const [{ path, file }] = picked;
  if (picked.length > 1 || path.includes("/")) return readPack(picked.flatMap(toPackFiles), { onProgress });
  if (isZip(sourceOf(file))) return readPack(listZip(sourceOf(file)), { onProgress });
  assertFileSize(file.size);
  return readScenes(bytesOf(file), { name: stemOf(path), onProgress });
}
