/** A file that gives no scene. The message names the cause. */
export class SceneFileError extends Error {
  override readonly name = "SceneFileError";
}

export function pastLimit(what: string, limit: string): SceneFileError {
  return new SceneFileError(`${what}: the limit is ${limit}.`);
}

/** Hears of what had to be left out or changed to read a file. */
export type Warn = (warning: string) => void;
