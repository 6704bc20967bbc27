// Puts back what Foundry has removed since Warp Gate's macros were written.
import type { Point } from "../../../geometry/types.js";
import type { PlainData } from "../../../scene/plain-data.js";
import { oldDataOf } from "./data-view.js";
import { OLD_GRID_MEMBERS, type ModernGrid } from "./grid.js";

/** Where the old names go. A place that a host lacks is skipped. */
export interface OldCallTargets {
  globals: object;
  /** `foundry.utils`. */
  utils: object;
  math: object;
  /** Prototypes. */
  document?: object;
  placeable?: object;
  actor?: object;
  effect?: object;
  user?: object;
  grid?: object;
  wallsLayer?: object;
  testCollision(from: Point, to: Point, config: PlainData): unknown;
  setTargets(tokenIds: string[]): unknown;
}

const BARE_UTILITIES = [
  ...["benchmark", "debounce", "deepClone", "diffObject", "duplicate", "encodeURL", "expandObject"],
  ...[
    "filterObject",
    "flattenObject",
    "getParentClasses",
    "getProperty",
    "getRoute",
    "getType",
    "hasProperty",
  ],
  ...["invertObject", "isEmpty", "isNewerVersion", "isSubclass", "mergeObject", "objectsEqual", "parseUuid"],
  ...["randomID", "setProperty", "timeSince"],
];

/** A getter that never replaces anything, and gives way to whatever is assigned later. It is not enumerable. */
export function defineFallback<Self>(target: object, name: string, read: (self: Self) => unknown): void {
  // `foundry.utils` may be a module's namespace, which takes no new members.
  if (name in target || !Object.isExtensible(target)) return;
  Object.defineProperty(target, name, {
    configurable: true,
    get(this: Self): unknown {
      return read(this);
    },
    set(this: object, value: unknown): void {
      Object.defineProperty(this, name, { value, configurable: true, enumerable: true, writable: true });
    },
  });
}

/** `old` ends in the member's name. */
function restore<Self>(
  target: object | undefined,
  old: string,
  modern: string,
  read: (self: Self) => unknown,
): void {
  let isLogged = false;
  if (!target) return;
  defineFallback(target, old.slice(old.search(/\w+$/)), (self: Self) => {
    if (!isLogged) console.warn(`Sightgate restored ${old}, which Foundry has removed. Use ${modern}.`);
    isLogged = true;
    return read(self);
  });
}

export function restoreOldCalls(targets: OldCallTargets): void {
  const utils = targets.utils as PlainData;
  const restoreUtility = (old: string, name: string): void => {
    if (name in utils) restore(targets.globals, old, `foundry.utils.${name}`, () => utils[name]);
  };
  for (const name of BARE_UTILITIES) restoreUtility(name, name);
  restoreUtility("isObjectEmpty", "isEmpty");
  restore(utils, "foundry.utils.isObjectEmpty", "foundry.utils.isEmpty", () => utils.isEmpty);
  restore(targets.math, "Math.clamped", "Math.clamp", (math: PlainData) => math.clamp);

  for (const [name, { modern, read }] of Object.entries(OLD_GRID_MEMBERS))
    restore<ModernGrid>(targets.grid, `canvas.grid.${name}`, `canvas.grid${modern}`, read);

  restore(
    targets.document,
    "Document#data",
    "the document's own fields, and system for data.data",
    oldDataOf,
  );
  restore(targets.placeable, "PlaceableObject#data", "its document", ({ document }: PlainData) =>
    oldDataOf(document as PlainData),
  );
  restore(targets.effect, "ActiveEffect#label", "name", ({ name }: PlainData) => name);
  restore(targets.effect, "ActiveEffect#icon", "img", ({ img }: PlainData) => img);
  restore(
    targets.actor,
    "Actor#getTokenData",
    "getTokenDocument",
    (actor: { getTokenDocument(): Promise<PlainData> }) =>
      async (changes: object = {}) => {
        const data = oldDataOf(await actor.getTokenDocument());
        (data.update as (changes: object) => void)(changes);
        return data;
      },
  );
  restore(
    targets.wallsLayer,
    "canvas.walls.checkCollision",
    "CONFIG.Canvas.polygonBackends.move.testCollision",
    () =>
      ({ A, B }: { A: Point; B: Point }, { type = "move", mode = "any" } = {}) =>
        targets.testCollision(A, B, { type: type === "movement" ? "move" : type, mode }),
  );
  restore(
    targets.user,
    "User#updateTokenTargets",
    "canvas.tokens.setTargets",
    () =>
      (ids: string[] = []) =>
        targets.setTargets(ids),
  );
}
