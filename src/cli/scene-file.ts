import { readFileSync, statSync } from "node:fs";
import { basename, parse } from "node:path";
import { assertFileSize } from "../scene/read/decode.js";
import { readScenes, type SceneFile } from "../scene/read/read-scenes.js";
import { SceneFileError } from "../scene/read/scene-file-error.js";

/** A failure that the user can act on, so it is printed without a stack. */
export class CommandError extends Error {}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: "There is no such file.",
  ENOTDIR: "There is no such file.",
  EACCES: "You may not read this file.",
  EISDIR: "This is a folder. Name a scene file in it.",
};

export interface OpenedFile extends SceneFile {
  name: string;
  bytes: Uint8Array;
}

export function openSceneFile(path: string): OpenedFile {
  try {
    assertFileSize(statSync(path).size);
    const bytes = readFileSync(path);
    return { name: basename(path), bytes, ...readScenes(bytes, { name: parse(path).name }) };
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (!code && !(cause instanceof SceneFileError)) throw cause;
    throw new CommandError(`${path}: ${FILE_PROBLEMS[code ?? ""] ?? message}`, { cause });
  }
}

/** Text from a file must not be able to send commands to the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\ufffd");
}
