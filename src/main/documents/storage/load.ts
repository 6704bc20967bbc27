import { own } from "../../../scene/plain-data.js";
import type { Database } from "../../../storage/database.js";
import type { ImageEntry } from "../images/image-store.js";
import type { RecordName } from "../writes.js";
import { migrateFormat1, type Damage } from "./format-1.js";
import {
  DOCUMENTS,
  FORMAT_1,
  IMAGES,
  inOrder,
  readDocument,
  readGroups,
  STATE_KEY,
  STORES,
} from "./format.js";
import type { Bucket, Entry, State } from "./format.js";

export interface StoredWorld {
  state: State;
  /** Each collection's in order. */
  documents: (Entry & { type: RecordName })[];
  images: ImageEntry[];
  /** Those of the current format have their `type.id`. */
  damages: (Damage & { name?: string })[];
}

/** Reads all that is stored, as of one moment. A damaged document is left out, and the rest is read. */
export async function loadWorld(database: Database): Promise<StoredWorld> {
  const hasOldRecords = await database.transact([FORMAT_1], "readonly", (transaction) =>
    transaction.objectStore(FORMAT_1).count(),
  );
  const damages: StoredWorld["damages"] = hasOldRecords
    ? await database.transact(STORES, "readwrite", migrateFormat1)
    : [];
  const [state, groups, sources, blobs] = await database.transact(STORES, "readonly", (transaction) =>
    Promise.all([
      transaction.objectStore(DOCUMENTS).get(STATE_KEY),
      readGroups(transaction, DOCUMENTS),
      transaction.objectStore(IMAGES).getAllKeys(),
      transaction.objectStore(IMAGES).getAll(),
    ]),
  );
  const documents: StoredWorld["documents"] = [];
  for (const [name, records] of groups) {
    const [[[type], first]] = records;
    try {
      documents.push({ ...(await readDocument(records)), type: type as RecordName });
    } catch (cause) {
      const label = own((first as Partial<Bucket> | null)?.entries?.[0]?.data, "name") ?? name;
      damages.push({ name, label: String(label), cause: cause as Error });
    }
  }
  const images = sources.map((src, i): ImageEntry => [String(src), blobs[i]]);
  return { state, documents: inOrder(documents), images, damages };
}
