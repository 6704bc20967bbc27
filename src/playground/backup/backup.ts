import type { World } from "../../main/documents/index.js";
import { checkWorldData, restoreWorld, snapshotWorld, type WorldData } from "../../main/documents/restore.js";
import type { SightLayer } from "../../main/sight/index.js";
import { checkFogRecords } from "../../pipeline/fog-storage.js";
import { readBackup, writeBackup, type Backup } from "./backup-file.js";

interface Table {
  world: World;
  sight: Pick<SightLayer, "exportFog" | "importFog">;
}

export type CheckedBackup = Backup & { documents: WorldData };

export async function backUp({ world, sight }: Table): Promise<Blob> {
  const fog = await sight.exportFog();
  const documents = snapshotWorld(world);
  return writeBackup({ documents, images: world.images.namedIn(documents), fog });
}

/** Reads all of a backup and changes nothing, so that a damaged one is refused whole. */
export async function checkBackup({ world }: Table, file: Blob): Promise<CheckedBackup> {
  const backup = await readBackup(file);
  checkFogRecords(backup.fog);
  return { ...backup, documents: await checkWorldData(world, backup.documents) };
}

export async function restore(
  { world, sight }: Table,
  { documents, images, fog }: CheckedBackup,
): Promise<void> {
  await restoreWorld(world, documents, images);
  await sight.importFog(fog);
}
