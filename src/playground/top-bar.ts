import { element } from "../main/layers/ui/dom.js";
import { filePicker } from "./file-input.js";
import { changesOf, type Playground } from "./playground.js";
import { tvBar } from "./tv/tv-controls.js";
import { labelled, type Option, optionOf, select, setOptions } from "./ui/controls.js";

export function mountTopBar(bar: HTMLElement, playground: Playground): void {
  const { tabletop, library } = playground;
  const { world } = tabletop;
  const scenes = select("Scene", (id) => library.view(world.scenes.get(id)!));
  const levels = select("Level", (id) => tabletop.viewLevel(id));
  const users = select("View as", (id) => tabletop.viewAs(world.users.get(id)!));
  bar.append(
    ...filePicker(library),
    scenes,
    levels,
    labelled("View as", users),
    element("div", { className: "spacer" }),
    ...tvBar(playground),
  );

  changesOf(tabletop, "Scene", "User").subscribe(() => {
    const { scene } = tabletop;
    const levelOptions = scene?.levels.map(({ _id, name }): Option => [_id, name]) ?? [];
    setOptions(scenes, world.scenes.map(optionOf), scene?.id ?? "");
    setOptions(users, world.users.map(optionOf), tabletop.user.id);
    if (scene) setOptions(levels, levelOptions, tabletop.level ?? "");
    levels.hidden = levels.length < 2;
    document.title = scene ? `${scene.name} · Sightgate` : "Sightgate";
  });
}
