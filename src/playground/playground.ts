import { filter, merge, type Observable } from "rxjs";
import type { Warpgate } from "../api/warpgate/index.js";
import type { DocumentName } from "../main/documents/index.js";
import type { Tabletop } from "../main/tabletop.js";
import type { Panels } from "./panels/tabs.js";
import type { Library } from "./scenes/library.js";
import type { TvSettings } from "./tv/tv-settings.js";
import type { Messages } from "./ui/messages.js";

/** What the parts of the game master's page share. */
export interface Playground {
  tabletop: Tabletop;
  warpgate: Warpgate;
  library: Library;
  messages: Messages;
  panels: Panels;
  tv: TvSettings;
}

/** Emits at once, then whenever the view or a document of these types changes. */
export function changesOf(tabletop: Tabletop, ...types: DocumentName[]): Observable<unknown> {
  return merge(
    tabletop.viewed$,
    tabletop.world.changes$.pipe(filter(({ documentName }) => types.includes(documentName))),
  );
}
