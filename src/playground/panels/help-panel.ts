import { element } from "../../main/layers/ui/dom.js";
import { WALL_KINDS, type WallKind } from "../../main/layers/walls/kinds.js";
import { heading, note } from "../ui/controls.js";

const GESTURES: Record<string, Record<string, string>> = {
  "Getting about": {
    Pan: "Right-drag, or arrow keys with nothing selected. By touch, drag the ground",
    Zoom: "Wheel, pinch, or + and −",
    "See the whole map": "Click empty ground, or press Esc",
  },
  Tokens: {
    "See through one": "Click it. Shift-click or drag a box for more. Tab goes to the next",
    Move: "Drag, arrow keys or W A S D. Alt-drag passes through walls",
    Turn: "Q and E, or Shift and the wheel",
    "Effects, height, hiding": "Right-click or long-press",
    "Sight and light": "Double-click, or press Enter",
    Doors: "Click to open, or press O for the nearest. Right-click to lock",
    "Give it art": "Drop a picture on it",
    "Point something out": "P, which the TV shows too",
  },
  Editing: {
    "Undo, redo": "Ctrl+Z, Ctrl+Y",
    "Copy, paste": "Ctrl+C, Ctrl+V",
    Delete: "Delete",
    "Select joined walls": "Alt-click",
    "No snapping": "Hold Shift",
  },
};

const WALL_MEANINGS: Record<WallKind, string> = {
  normal: "Stops everything",
  terrain: "Sight passes one, but not two",
  invisible: "Stops only movement",
  ethereal: "Stops sight, but not movement",
  window: "Seen through from nearby",
  door: "Opens with a click",
  secret: "A plain wall to players",
};

const definitions = (entries: [term: (Node | string)[], meaning: string][]): HTMLElement =>
  element(
    "dl",
    {},
    ...entries.flatMap(([term, meaning]) => [element("dt", {}, ...term), element("dd", {}, meaning)]),
  );

function wallLegend(): HTMLElement {
  return definitions(
    Object.entries(WALL_KINDS).map(([kind, { label, color }]) => {
      const swatch = element("span", { className: "swatch" });
      swatch.style.background = color;
      return [[swatch, label], WALL_MEANINGS[kind as WallKind]];
    }),
  );
}

export function mountHelpPanel(section: HTMLElement): void {
  section.append(
    note(
      "Open or drop a picture of a map, a Foundry module, world or scene, a Dungeon Alchemist export or a Universal VTT map. Scenes and fog stay in this browser; nothing is uploaded.",
    ),
    ...Object.entries(GESTURES).flatMap(([title, gestures]) => [
      heading(title),
      definitions(Object.entries(gestures).map(([aim, gesture]) => [[aim], gesture])),
    ]),
    heading("Walls"),
    wallLegend(),
  );
}
