import { confirm } from "../../main/layers/ui/dom.js";
import type { ExportFormat } from "../../scene/export-scene.js";
import { countOf } from "../../scene/limits.js";
import { getProperty } from "../../scene/plain-data.js";
import { backupControls } from "../backup/backup-controls.js";
import { chooseMapImage } from "../pictures/map-image.js";
import { changesOf, type Playground } from "../playground.js";
import { type Vision, visionChanges, visionOf, VISIONS } from "../scene-vision.js";
import { downloadScene, FORMAT_NAMES } from "../scenes/download-scene.js";
import {
  button,
  checkbox,
  type Field,
  heading,
  labelled,
  note,
  row,
  select,
  setOptions,
  setText,
  slider,
  textField,
} from "../ui/controls.js";

const DARKNESS_STEPS = Array.from({ length: 21 }, (_, step) => step / 20);

export function mountScenePanel(section: HTMLElement, playground: Playground): void {
  const { tabletop, library } = playground;
  const refreshers: (() => void)[] = [];
  /** A control for one field of the scene on screen. */
  const setting = <Value>(
    path: string,
    create: (change: (value: Value) => unknown) => Field<Value>,
    blank?: Value,
  ): HTMLElement => {
    const field = create((value) => tabletop.scene?.update({ [path]: value }));
    refreshers.push(() => (field.value = (getProperty(tabletop.scene?.source, path) ?? blank) as Value));
    return field.node;
  };
  const onceConfirmed = (question: string, label: string, action: () => Promise<unknown>): HTMLElement =>
    button(label, async () => (await confirm(document.body, question, label)) && action());
  const showWalls = checkbox("Show walls while playing", (isOn) => (tabletop.walls.alwaysVisible = isOn));
  refreshers.push(() => (showWalls.value = tabletop.walls.alwaysVisible));
  const vision = select("Players see", (value) => tabletop.scene?.update(visionChanges(value as Vision)));
  refreshers.push(() => setOptions(vision, Object.entries(VISIONS), visionOf(tabletop.scene!)));
  const summary = note("");

  section.append(
    summary,
    setting<string>("name", (change) => textField("Name", "text", change)),
    labelled("Players see", vision),
    setting<boolean>(
      "flags.sightgate.lean",
      (change) => checkbox("Tokens see from all of their space", change),
      false,
    ),
    showWalls.node,
    heading("Light"),
    setting<number>("environment.darknessLevel", (change) => slider("Darkness", DARKNESS_STEPS, change)),
    setting<boolean>("environment.globalLight.enabled", (change) => checkbox("Global light", change)),
    setting<number>("environment.globalLight.darkness.max", (change) =>
      slider("Global light ends above darkness", DARKNESS_STEPS, change),
    ),
    heading("Fog"),
    setting<boolean>("fog.exploration", (change) => checkbox("Remember explored places", change)),
    setting<string>(
      "fog.colors.explored",
      (change) => textField("Explored colour", "color", change),
      "#000000",
    ),
    setting<string>(
      "fog.colors.unexplored",
      (change) => textField("Unexplored colour", "color", change),
      "#000000",
    ),
    row(
      onceConfirmed("Forget what everyone has explored on this scene?", "Reset fog", () =>
        tabletop.sight.resetFog(),
      ),
    ),
    heading("Export for"),
    row(
      ...Object.entries(FORMAT_NAMES).map(([format, name]) =>
        button(name, () => downloadScene(tabletop, playground.messages, format as ExportFormat), {
          ariaLabel: `Export for ${name}`,
        }),
      ),
    ),
    heading("File"),
    row(
      button("Map image…", () => chooseMapImage(playground)),
      button("Built-in dungeon", () => library.openBuiltIn()),
      onceConfirmed("Delete this scene from the browser's storage?", "Delete scene", () =>
        library.remove(tabletop.scene!),
      ),
    ),
    ...backupControls(playground),
  );

  changesOf(tabletop, "Scene").subscribe(() => {
    if (tabletop.scene) for (const refresh of refreshers) refresh();
  });
  changesOf(tabletop, "Scene", "Wall", "AmbientLight", "Token").subscribe(() => {
    if (!tabletop.scene) return;
    const { width, height, walls, lights, tokens } = tabletop.scene;
    const counts = [
      countOf(walls.size, "wall"),
      countOf(lights.size, "light"),
      countOf(tokens.size, "token"),
    ];
    const text = `${Math.round(width)} × ${Math.round(height)} px, ${counts.join(", ")}`;
    setText(summary, text);
  });
}
