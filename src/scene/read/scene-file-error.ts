import { formatCount, MAX_WARNINGS } from "../limits.js";

/** A file that gives no scene. The message names the cause. */
export class SceneFileError extends Error {
  override readonly name = "SceneFileError";
}

/** Ends the reading of a whole pack, where a fault in one of its files may not. */
export class LimitError extends SceneFileError {}

export function pastLimit(what: string, limit: string): SceneFileError {
  return new LimitError(`${what}: the limit is ${limit}.`);
}

/**
 * Hears of what had to be left out or changed to read a file. `problem` is the warning without its place:
 * warnings with the same problem are told once, with the first place and their count.
 */
export type Warn = (warning: string, problem?: string) => void;

/** Warns of one scene or file. */
export function within(label: string, warn: Warn): Warn {
  return (warning, problem = warning) => warn(`${label}: ${warning}`, `${label}: ${problem}`);
}

export class Warnings {
  readonly #byProblem = new Map<string, { warning: string; count: number }>();
  #unlisted = 0;

  readonly add: Warn = (warning, problem = warning) => {
    const known = this.#byProblem.get(problem);
    if (known) known.count++;
    else if (this.#byProblem.size < MAX_WARNINGS) this.#byProblem.set(problem, { warning, count: 1 });
    else this.#unlisted++;
  };

  list(): string[] {
    const lines = Array.from(this.#byProblem.values(), ({ warning, count }) =>
      count > 1 ? `${warning} This happens ${formatCount(count)} times.` : warning,
    );
    return this.#unlisted > 0 ? [...lines, `And ${formatCount(this.#unlisted)} more warnings.`] : lines;
  }
}
