import { merge } from "rxjs";
import { element } from "../main/layers/ui/dom.js";
import { WALL_KINDS, type WallKind } from "../main/layers/walls/kinds.js";
import type { Tabletop } from "../main/tabletop.js";
import { createFogMode } from "./fog/fog-mode.js";
import { lineOfSightButton } from "./fog/sight-offer.js";
import type { Playground } from "./playground.js";
import { endPointerMode, pointerMode, pointerMode$ } from "./pointer-mode.js";
import { iconButton, type Option, select, setOptions, setText } from "./ui/controls.js";
import type { PageIcon } from "./ui/icons.js";

interface Tool {
  layer: "tokens" | "walls" | "lights";
  tool: string;
  icon: PageIcon;
  caption: string;
  label: string;
  hint: string;
}

const TOOLS: Tool[] = [
  {
    layer: "tokens",
    tool: "select",
    icon: "pointer",
    caption: "Tokens",
    label: "Move tokens",
    hint: "Click a token to see through it, or the ground to see all. Drag a token, click a door. Right-drag pans, the wheel zooms.",
  },
  {
    layer: "tokens",
    tool: "target",
    icon: "target",
    caption: "Target",
    label: "Target tokens",
    hint: "Click a token to target it, or drag a box round several.",
  },
  {
    layer: "walls",
    tool: "select",
    icon: "wall",
    caption: "Walls",
    label: "Edit walls",
    hint: "Drag a wall or its end. Double-click to edit it. Drag a box to select many.",
  },
  {
    layer: "walls",
    tool: "draw",
    icon: "pencil",
    caption: "Draw",
    label: "Draw walls",
    hint: "Drag for one wall, or click from point to point. Esc ends the chain. Shift turns snapping off.",
  },
  {
    layer: "lights",
    tool: "select",
    icon: "light",
    caption: "Lights",
    label: "Edit lights",
    hint: "Drag a light to move it. Double-click to edit it.",
  },
  {
    layer: "lights",
    tool: "draw",
    icon: "addLight",
    caption: "Add light",
    label: "Place lights",
    hint: "Click to place a light, or drag out its radius.",
  },
];
const TOUCH_HINT = "Drag a token. Tap a door to open it. Drag the ground to pan, and pinch to zoom.";

function commandButtons(tabletop: Tabletop): HTMLElement[] {
  const deleteSelected = (): Promise<unknown> => {
    const layer = tabletop.activeLayer;
    return layer.edit({ delete: layer.controlled.map(({ id }) => id) });
  };
  const step = (way: "undo" | "redo") => (): unknown => {
    const history = pointerMode()?.history;
    return history ? history[way]() : tabletop.activeLayer[`${way}History`]();
  };
  return [
    iconButton("undo", "Undo", "Undo on this layer", step("undo")),
    iconButton("redo", "Redo", "Redo on this layer", step("redo")),
    iconButton("trash", "Delete", "Delete what is selected", deleteSelected),
    iconButton("fit", "Fit", "Fit the map in view", () => tabletop.fit()),
  ];
}

export function mountToolbar(toolbar: HTMLElement, hintLine: HTMLElement, playground: Playground): void {
  const { tabletop } = playground;
  const hint = element("span", { role: "status" });
  const kinds = select("Kind of wall", (kind) => (tabletop.walls.kind = kind as WallKind));
  setOptions(
    kinds,
    Object.entries(WALL_KINDS).map(([kind, { label }]): Option => [kind, label]),
    tabletop.walls.kind,
  );
  const wallOptions = element("div", { className: "options" }, kinds, lineOfSightButton(tabletop));
  hintLine.append(hint);

  const buttons = TOOLS.map(({ layer, tool, icon, caption, label }) =>
    iconButton(icon, caption, label, () => {
      endPointerMode();
      tabletop[layer].activate().tool = tool;
      refresh();
    }),
  );
  const fog = iconButton("fog", "Fog", "Reveal and hide ground", createFogMode(playground));
  const playTools = buttons.filter((_, index) => TOOLS[index].layer === "tokens");
  toolbar.append(
    ...playTools,
    fog,
    element("hr"),
    ...buttons.slice(playTools.length),
    element("hr"),
    ...commandButtons(tabletop),
  );

  function refresh(): void {
    const mode = pointerMode();
    const active =
      TOOLS.find(({ layer, tool }) => tabletop[layer].active && tabletop[layer].tool === tool) ?? TOOLS[0];
    TOOLS.forEach((tool, index) => {
      buttons[index].ariaPressed = String(tool === active && !mode);
      buttons[index].disabled = tool.layer !== "tokens" && !tabletop.user.isGM;
    });
    fog.ariaPressed = String(mode?.name === "Fog");
    fog.disabled = !tabletop.user.isGM;
    const options = mode ? mode.options : active.layer === "walls" ? wallOptions : undefined;
    kinds.hidden = active.tool !== "draw";
    if (options !== (hint.previousElementSibling ?? undefined)) hintLine.replaceChildren(options ?? "", hint);
    hintLine.classList.toggle("waiting", mode?.name === "pick");
    const isTouch = active === TOOLS[0] && matchMedia("(pointer: coarse)").matches;
    setText(hint, mode?.hint ?? (isTouch ? TOUCH_HINT : active.hint));
  }
  tabletop.activeLayer$.subscribe((layer) => layer !== "tokens" && endPointerMode());
  merge(tabletop.viewed$, tabletop.activeLayer$, pointerMode$).subscribe(refresh);
}
