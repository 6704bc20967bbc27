import { confirm, element } from "../../main/layers/ui/dom.js";
import { countOf } from "../../scene/limits.js";
import type { Playground } from "../playground.js";
import { CurrentView } from "../scenes/current-view.js";
import { button, download, heading, note, row } from "../ui/controls.js";
import { backUp, checkBackup, restore } from "./backup.js";

const EXTENSION = ".sightgate";

export const isBackup = (file: File): boolean => file.name.toLowerCase().endsWith(EXTENSION);

/** Runs some work, and puts what it means for the user before the cause of a failure. */
function explained<Result>(outcome: string, work: Promise<Result>): Promise<Result> {
  return work.catch((cause: Error) => {
    throw new Error(`${outcome} ${cause.message}`, { cause });
  });
}

async function downloadBackup({ tabletop, messages }: Playground): Promise<void> {
  const file = await messages.during("Backing up", explained("No backup was made.", backUp(tabletop)));
  // Swedish writes the local date as ISO 8601 does.
  download(file, `backup-${new Date().toLocaleDateString("sv")}${EXTENSION}`);
}

export async function openBackup(
  { tabletop, library, messages }: Pick<Playground, "tabletop" | "library" | "messages">,
  file: File,
): Promise<void> {
  const { world } = tabletop;
  const checking = explained(
    `${file.name} was not restored, and nothing has changed.`,
    checkBackup(tabletop, file),
  );
  const backup = await messages.during(`Reading ${file.name}`, checking);
  const { scenes, actors } = backup.documents;
  const question =
    `${file.name} holds ${countOf(scenes.length, "scene")} and ${countOf(actors.length, "actor")}. ` +
    `Restoring it replaces everything in this browser: ${countOf(world.scenes.size, "scene")}, ` +
    "with all actors, players and fog.";
  if (!(await confirm(document.body, question, "Restore"))) return;

  await tabletop.viewAs(null);
  const restoring = restore(tabletop, backup);
  // Read at once: the page goes on noting which scene it shows.
  const { scene = world.scenes.get(scenes[0]?._id), level } = new CurrentView(world);
  try {
    await messages.during("Restoring", explained(`${file.name} was not restored whole.`, restoring));
  } finally {
    await (scene ? library.view(scene, level) : library.openBuiltIn());
  }
  messages.notice("The backup was restored.");
}

export function backupControls(playground: Playground): HTMLElement[] {
  const input = element("input", { type: "file" });
  let closeRefusal: (() => void) | undefined;
  input.onchange = () => {
    closeRefusal?.();
    const [file] = input.files!;
    // Otherwise choosing the same file again would do nothing.
    input.value = "";
    if (file)
      openBackup(playground, file).catch((error) => (closeRefusal = playground.messages.error(error)));
  };
  return [
    heading("Backup"),
    note(
      "Your work is kept in this browser alone. A backup is one file with all scenes, images, actors, players and fog.",
    ),
    row(
      button("Back up everything", () => downloadBackup(playground)),
      button("Restore a backup…", () => input.click()),
    ),
  ];
}
