import type { WallEdits } from "../../scene/check/mend-scene.js";

type WallsLayer = foundry.canvas.layers.WallsLayer;
type Undo = () => Promise<unknown>;

/** By the entry that stands for a mend in the layer's history. */
const undos = new WeakMap<object, Undo>();
const hooked = new WeakSet<WallsLayer>();

/** Applies all of the edits or none, as one entry of the wall layer's history. Foundry would make one for each kind. */
export async function applyAsOneStep(scene: Scene, edits: WallEdits): Promise<void> {
  const undo = await apply(scene, edits);
  if (scene !== canvas.scene || !canvas.walls) return;
  // Harmless, should anything else come to undo it.
  const entry = { type: "update" as const, data: [], options: {} };
  undos.set(entry, undo);
  canvas.walls.history.push(entry);
  hookUndo(canvas.walls);
}

export function isMendLastInHistory(): boolean {
  return undos.has(canvas.walls?.history.at(-1) ?? {});
}

/** Resolves to what undoes it. */
async function apply(scene: Scene, edits: WallEdits): Promise<Undo> {
  // `isUndo` keeps an operation out of the layer's history.
  const options = (): object => ({ isUndo: true, keepId: true });
  const exists = (id: string): boolean => scene.walls.has(id);
  const create = (walls: object[]): Promise<{ id: string | null }[] | undefined> =>
    scene.createEmbeddedDocuments("Wall", walls as never[], options());
  const update = (changes: { _id: string }[]): Promise<unknown> =>
    scene.updateEmbeddedDocuments("Wall", changes.filter(({ _id }) => exists(_id)) as never[], options());
  const remove = (ids: string[]): Promise<unknown> =>
    scene.deleteEmbeddedDocuments("Wall", ids.filter(exists), options());
  const stored = (id: string): Record<string, unknown> => ({ ...scene.walls.get(id)?.toObject() });

  const inverses: Undo[] = [];
  // A step that fails stays, so that undoing can be tried again.
  const undo = async (): Promise<void> => {
    for (; inverses.length > 0; inverses.pop()) await inverses[inverses.length - 1]();
  };
  try {
    // New walls first and deletions last, so that no moment between leaks more than before.
    if (edits.create.length > 0) {
      const created = await create(edits.create.map(({ _id, ...wall }) => wall));
      inverses.push(() => remove((created ?? []).map(({ id }) => id as string)));
    }
    if (edits.update.length > 0) {
      const before = edits.update.map((change) => {
        const wall = stored(change._id);
        return { ...Object.fromEntries(Object.keys(change).map((key) => [key, wall[key]])), _id: change._id };
      });
      await update(edits.update);
      inverses.push(() => update(before));
    }
    if (edits.delete.length > 0) {
      const before = edits.delete.filter(exists).map(stored);
      await remove(edits.delete);
      inverses.push(() => create(before.filter(({ _id }) => !exists(_id as string))));
    }
  } catch (error) {
    await undo();
    throw error;
  }
  return undo;
}

/** Makes Ctrl+Z on the wall layer undo a mend. */
function hookUndo(layer: WallsLayer): void {
  if (hooked.has(layer)) return;
  hooked.add(layer);
  const value = async (...args: unknown[]): Promise<unknown> => {
    const entry = layer.history.at(-1);
    const undo = entry && undos.get(entry);
    // Looked up on each call, so that a wrapper which another module installs later still runs.
    if (!undo) return Object.getPrototypeOf(layer).undoHistory.apply(layer, args);
    layer.history.pop();
    await undo().catch((error) => {
      layer.history.push(entry);
      throw error;
    });
    return [];
  };
  Object.defineProperty(layer, "undoHistory", { value, configurable: true, writable: true });
}
