import { auditTime, distinctUntilChanged, filter, fromEvent, map, merge, pairwise } from "rxjs";
import type { Point } from "../../geometry/types.js";
import type { Tabletop } from "../../main/tabletop.js";
import { dataEquals } from "../../scene/plain-data.js";
import { changesOf } from "../playground.js";
import { follow, frame, pixelsPerInch, type Shot } from "./framing.js";
import type { TvSettings } from "./tv-settings.js";

const GLIDE_MS = 700;
/** Long enough for the canvas to have taken its new size. */
const RESIZE_MS = 100;

/** A hidden token is left out: the view would give its place away. */
function partyOn(tabletop: Tabletop): Point[] {
  return tabletop.tokens.placeables
    .filter(
      ({ observer, document }) =>
        observer && !document.hidden && (document.level ?? tabletop.level) === tabletop.level,
    )
    .map(({ destination }) => destination);
}

function lockedZoomOf({ state }: TvSettings, cellSize: number): number | null {
  if (!state.isToScale) return null;
  // The screen's own figures ignore the browser's zoom, while those of a full screen do not.
  const [width, height] = document.fullscreenElement
    ? [innerWidth, innerHeight]
    : [screen.width, screen.height];
  return pixelsPerInch(width, height, state.diagonal) / cellSize;
}

/** Points a player's window where the game master has said. */
export function runTvCamera(tabletop: Tabletop, tv: TvSettings): void {
  const aim = (framing: (shot: Shot) => ReturnType<typeof follow>, duration = 0): void => {
    const { scene } = tabletop;
    if (!scene) return;
    const cellSize = scene.grid.size;
    const lockedZoom = lockedZoomOf(tv, cellSize);
    if (framing !== follow) tabletop.lockZoom(lockedZoom);
    const { camera } = tv.state;
    const party = partyOn(tabletop);
    const target = framing({
      camera,
      view: tabletop.view,
      map: scene.sceneRect,
      cellSize,
      party,
      lockedZoom,
    });
    if (target) void tabletop.panTo({ ...target, duration });
  };
  const frameUnlessStill = (shot: Shot): ReturnType<typeof follow> =>
    shot.camera === "still" ? null : frame(shot);

  // Miniatures stand on the glass, so a still view stays through a change of level or audience.
  let lastSceneId: string | undefined;
  tabletop.viewed$.subscribe((viewed) => {
    if (!viewed) return;
    aim(viewed.scene.id === lastSceneId ? frameUnlessStill : frame);
    lastSceneId = viewed.scene.id;
  });
  tv.state$
    .pipe(
      map(({ sceneId, camera, isToScale, diagonal }) => ({ sceneId, camera, isToScale, diagonal })),
      pairwise(),
      filter(([before, after]) => before.sceneId === after.sceneId && !dataEquals(before, after)),
    )
    .subscribe(() => aim(frameUnlessStill, GLIDE_MS));
  merge(fromEvent(window, "resize"), fromEvent(document, "fullscreenchange"))
    .pipe(auditTime(RESIZE_MS))
    .subscribe(() => aim(frameUnlessStill));
  changesOf(tabletop, "Token", "Actor")
    .pipe(
      auditTime(0),
      map(() => partyOn(tabletop)),
      distinctUntilChanged<Point[]>(dataEquals),
      pairwise(),
    )
    .subscribe(([before]) =>
      aim(before.length === 0 && tv.state.camera === "party" ? frame : follow, GLIDE_MS),
    );
}
