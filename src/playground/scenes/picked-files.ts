import { element } from "../../main/layers/ui/dom.js";
import { assertFileCount, isToolFolder } from "../../scene/read/pack/pack-file.js";

export interface PickedFile {
  /** Its name, after the folders that were picked with it. */
  path: string;
  file: File;
}

export const fromInput = (files: Iterable<File>): PickedFile[] =>
  Array.from(files, (file) => ({ path: file.webkitRelativePath || file.name, file }));

/** Opens the browser's chooser for several files, or for a folder. */
export function pickFiles(properties: { accept?: string; webkitdirectory?: boolean }): Promise<PickedFile[]> {
  return new Promise((resolve) => {
    const input = element("input", { type: "file", multiple: true, ...properties });
    input.onchange = input.oncancel = () => resolve(fromInput(input.files ?? []));
    input.click();
  });
}

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  // A reader gives a hundred or so at a time.
  for (;;) {
    const more = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (more.length === 0) return entries;
    entries.push(...more);
  }
}

/** Call it during the drop event: after that the browser lets no one see what was dropped. */
export async function fromDrop(transfer: DataTransfer): Promise<PickedFile[]> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return fromInput(transfer.files);
  for (const entry of entries) {
    if (!entry.isDirectory || isToolFolder(entry.name)) continue;
    for (const inner of await entriesIn(entry as FileSystemDirectoryEntry))
      assertFileCount(entries.push(inner));
  }
  const files = entries.filter((entry): entry is FileSystemFileEntry => entry.isFile);
  return Promise.all(
    files.map(async (entry) => ({
      path: entry.fullPath.slice(1),
      file: await new Promise<File>((resolve, reject) => entry.file(resolve, reject)),
    })),
  );
}
