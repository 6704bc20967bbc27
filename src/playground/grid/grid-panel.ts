import { combineLatest, distinctUntilChanged, map } from "rxjs";
import { GRID_TYPES } from "../../geometry/grid/index.js";
import type { Scene } from "../../main/documents/index.js";
import { confirm, element } from "../../main/layers/ui/dom.js";
import { dataEquals } from "../../scene/plain-data.js";
import type { Playground } from "../playground.js";
import { endPointerMode, type PointerMode, startPointerMode } from "../pointer-mode.js";
import {
  button,
  heading,
  labelled,
  numberField,
  row,
  run,
  select,
  setOptions,
  setText,
  slider,
  textField,
} from "../ui/controls.js";
import { type Alignment, alignmentOf, MIN_CELL_SIZE, realign } from "./alignment.js";
import { GridTool } from "./grid-tool.js";

const TYPES = ["None", "Squares", "Hex rows, odd", "Hex rows, even", "Hex columns, odd", "Hex columns, even"];
const LINE_STRENGTHS = [0, 0.1, 0.2, 0.3, 0.5, 0.75, 1];
const GUIDES = {
  squares: "Drag over a few cells of the map, from corner to corner.",
  hexes: "Drag from the middle of one hex straight to the middle of another, a few cells away.",
  found:
    "The blue grid has snapped to the map's own lines. If its cells are the wrong size, correct their number.",
  counted: "Does the blue grid fit? If not, correct the number of cells, or zoom in and drag again.",
  "too small": `That makes a cell smaller than ${MIN_CELL_SIZE} px. Drag further, or lower the number of cells.`,
};

/** The map moves against the canvas, and the fog, which lies on the canvas, cannot go with it. */
async function applyAlignment({ tabletop }: Playground, scene: Scene, alignment: Alignment): Promise<void> {
  if (dataEquals(alignment, alignmentOf(scene))) return;
  const question =
    "Change the grid? Walls, lights and tokens stay where they are on the map, but explored fog is forgotten.";
  const hasFog = (await tabletop.sight.exportFog()).some(({ key }) => key[0] === scene.id);
  if (hasFog && !(await confirm(document.body, question, "Change the grid"))) return;
  const { level } = tabletop;
  if (tabletop.scene !== scene) return;
  // Before, so that no player sees old fog over the moved map; and after, for what tokens saw in between.
  await tabletop.sight.resetFog();
  await tabletop.load(realign(scene.snapshot(), alignment), { level });
  await tabletop.sight.resetFog();
}

/** While it is open, the pointer lays a grid. However it is left, that grid is kept, unless by Cancel. */
export function mountGridPanel(section: HTMLElement, playground: Playground): void {
  const { tabletop, panels } = playground;
  let tool: GridTool | undefined;
  let mode: PointerMode | undefined;
  const setGrid = (key: string) => (value: unknown) => tool?.scene.update({ [`grid.${key}`]: value });
  const guide = element("p", { role: "status", className: "lead" });
  const type = select("Type", (value) => tool?.setType(Number(value)));
  const cells = numberField("Cells dragged over", { min: 1, max: 500 }, (value) => tool?.fit(value));
  const size = numberField("Cell size (px)", { min: MIN_CELL_SIZE, max: 10_000 }, (size) =>
    tool?.set({ size }),
  );
  const offsetX = numberField("Offset across (px)", { min: -1e5, max: 1e5 }, (offsetX) =>
    tool?.set({ offsetX }),
  );
  const offsetY = numberField("Offset down (px)", { min: -1e5, max: 1e5 }, (offsetY) =>
    tool?.set({ offsetY }),
  );
  const distance = numberField("Distance of a cell", { min: 0.001, max: 1e6 }, setGrid("distance"));
  const units = textField("Units", "text", setGrid("units"));
  const color = textField("Colour", "color", setGrid("color"));
  const alpha = slider("Strength", LINE_STRENGTHS, setGrid("alpha"));
  const cancel = (): void => {
    tool?.set(alignmentOf(tool.scene));
    panels.show(null);
  };
  section.append(
    guide,
    cells.node,
    row(
      button("Done", () => panels.show(null), { className: "primary" }),
      button("Cancel", cancel),
    ),
    heading("By numbers"),
    labelled("Type", type),
    ...[size, offsetX, offsetY, distance, units].map(({ node }) => node),
    heading("Lines drawn in play"),
    color.node,
    alpha.node,
  );

  function refresh(): void {
    if (!tool) return;
    const { alignment, outcome, scene } = tool;
    setText(
      guide,
      GUIDES[outcome !== "none" ? outcome : alignment.type > GRID_TYPES.SQUARE ? "hexes" : "squares"],
    );
    setOptions(
      type,
      TYPES.map((label, value) => [String(value), label]),
      String(alignment.type),
    );
    cells.value = tool.cells;
    size.value = alignment.size;
    offsetX.value = alignment.offsetX;
    offsetY.value = alignment.offsetY;
    distance.value = scene.grid.distance;
    units.value = scene.grid.units;
    color.value = scene.grid.color;
    alpha.value = scene.grid.alpha;
  }

  function begin(scene: Scene): void {
    const begun = (tool = new GridTool(tabletop, scene, refresh));
    mode = {
      name: "Grid",
      hint: "Drag over a few cells. The arrow keys nudge the grid. Right-drag pans, the wheel zooms.",
      input: begun,
      end() {
        begun.destroy();
        tool = mode = undefined;
        if (tabletop.scene !== scene) return;
        if (panels.shown === "Grid") panels.show(null);
        void run(() => applyAlignment(playground, scene, begun.alignment), undefined);
      },
    };
    startPointerMode(tabletop, mode);
    tabletop.tokens.releaseAll();
    refresh();
  }

  combineLatest([panels.shown$, tabletop.viewed$])
    .pipe(
      // A change of level or user hides the scene for a moment, and is no reason to start again.
      map(([shown]) => (shown === "Grid" ? tabletop.scene : null)),
      distinctUntilChanged(),
    )
    .subscribe((scene) => {
      if (mode) endPointerMode(mode);
      if (scene) begin(scene);
    });
}
