import { DataError } from "../../scene/plain-data.js";
import type { DocumentCollection } from "./collection.js";
import type { DocumentData } from "./document.js";
import { prepareDocuments } from "./editor.js";
import type { ImageEntry } from "./images/image-store.js";
import { PermissionError } from "./permissions.js";
import type { World } from "./world.js";
import type { Edit, RecordName } from "./writes.js";

/** In the order in which they are restored, each after what it may refer to. */
const LISTS = { users: "User", actors: "Actor", scenes: "Scene", settings: "Setting" } as const;

export type WorldData = Record<keyof typeof LISTS, DocumentData[]>;

const collectionsOf = (world: World): [keyof WorldData, DocumentCollection][] =>
  Object.entries(LISTS).map(([list, type]) => [list as keyof WorldData, world.collectionOf(type, null)!]);

/** Every document as it is now, uncopied. */
export function snapshotWorld(world: World): WorldData {
  const lists = collectionsOf(world).map(([list, collection]) => [
    list,
    collection.map(({ source }) => source),
  ]);
  return { ...Object.fromEntries(lists), scenes: world.scenes.map((scene) => scene.snapshot()) };
}

/** Completes and checks data that is to replace the world's, and changes nothing. */
export async function checkWorldData(
  world: World,
  data: Record<keyof WorldData, object[]>,
): Promise<WorldData> {
  if (!world.user.isGM) throw new PermissionError("Only a game master can restore a world.");
  const checked = {} as WorldData;
  for (const [list, { documentName }] of collectionsOf(world)) {
    checked[list] = await prepareDocuments(documentName, data[list], { keepId: true });
  }
  const self = checked.users.find(({ _id }) => _id === world.userId);
  if (!self || !world.users.build(self).isGM)
    throw new DataError(`${world.user.name} is no game master in it.`);
  return checked;
}

/** Makes the world hold just this data. What it lacks is deleted only once the rest is stored. */
export async function restoreWorld(world: World, data: WorldData, images: ImageEntry[]): Promise<void> {
  const commit = ({ documentName }: DocumentCollection, edits: Edit[]): void => {
    const header = {
      documentName: documentName as RecordName,
      sceneId: null,
      options: {},
      userId: world.userId,
    };
    if (edits.length > 0) world.commit({ ...header, edits });
  };
  const extras = collectionsOf(world).map(([list, collection]) => {
    const kept = new Set(data[list].map(({ _id }) => _id));
    return [collection, collection.filter(({ id }) => !kept.has(id))] as const;
  });
  world.images.hold(images);
  for (const [list, collection] of collectionsOf(world)) {
    commit(
      collection,
      data[list].map((value) => ({ id: value._id, writes: [{ path: [], value }] })),
    );
  }
  await world.saved();
  for (const [collection, documents] of extras.reverse()) {
    commit(
      collection,
      documents.map(({ id }) => ({ id, writes: [{ path: [] }] })),
    );
  }
  await world.saved();
}
