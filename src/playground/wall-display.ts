import type { Tabletop } from "../main/tabletop.js";
import { hasArt } from "./pictures/map-image.js";
import { changesOf } from "./playground.js";

/** Wall lines spoil a map's art, so they show in play only where there is none, until the user says otherwise. */
export function showWallsWithoutArt(tabletop: Tabletop): void {
  const { walls } = tabletop;
  let lastSet = walls.alwaysVisible;
  const watch = changesOf(tabletop, "Scene").subscribe(() => {
    if (walls.alwaysVisible !== lastSet) return watch.unsubscribe();
    walls.alwaysVisible = lastSet = !hasArt(tabletop);
  });
}
