import { element } from "../main/layers/ui/dom.js";
import { filePicker } from "./file-input.js";
import { openPlayerWindow } from "./player-window.js";
import { changesOf, type Playground } from "./playground.js";
import { iconButton, type Option, select, setOptions } from "./ui/controls.js";

const optionOf = ({ id, name }: { id: string; name: string }): Option => [id, name];

export function mountTopBar(bar: HTMLElement, { tabletop, library }: Playground): void {
  const { world } = tabletop;
  const scenes = select("Scene", (id) => library.view(world.scenes.get(id)!));
  const levels = select("Level", (id) => tabletop.viewLevel(id));
  const users = select("View as", (id) => tabletop.viewAs(world.users.get(id)!));
  const playerWindow = iconButton("screen", "Player window", "Open a player window", () => {
    const player = tabletop.user.isGM ? world.users.find((user) => !user.isGM) : tabletop.user;
    return openPlayerWindow(player);
  });
  bar.append(
    ...filePicker(library),
    scenes,
    levels,
    element("div", { className: "spacer" }),
    users,
    playerWindow,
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
