import { element, showModal } from "../../main/layers/ui/dom.js";
import { countOf, formatCount, formatMegabytes } from "../../scene/limits.js";
import { button, row } from "../ui/controls.js";

export interface SceneSummary {
  id: string;
  name: string;
  walls: number;
  hasMap: boolean;
  /** The sizes in bytes of the images that come with it, by their `src`. */
  images: Map<string, number>;
}

/** Asks which scenes of a pack to keep. None if the user cancels. */
export async function chooseScenes(title: string, scenes: readonly SceneSummary[]): Promise<SceneSummary[]> {
  const order = new Intl.Collator(undefined, { numeric: true });
  const items = scenes
    .toSorted((a, b) => +b.hasMap - +a.hasMap || order.compare(a.name, b.name))
    .map((scene) => {
      const box = element("input", { type: "checkbox", checked: true, ariaLabel: scene.name });
      const facts = element(
        "small",
        {},
        countOf(scene.walls, "wall") + (scene.hasMap ? "" : ", no map image"),
      );
      return {
        scene,
        box,
        node: element("li", {}, element("label", {}, box, element("span", {}, scene.name), facts)),
      };
    });
  // What the filter hides is not kept: the user cannot see that it is ticked.
  const chosen = (): SceneSummary[] =>
    items.filter(({ box, node }) => box.checked && !node.hidden).map(({ scene }) => scene);
  const keep = element("button", { value: "keep", className: "primary", autofocus: true });
  const size = element("small");
  const refresh = (): void => {
    const images = new Map(chosen().flatMap((scene) => [...scene.images]));
    const bytes = [...images.values()].reduce((sum, each) => sum + each, 0);
    keep.textContent = `Keep ${countOf(chosen().length, "scene")}`;
    keep.disabled = chosen().length === 0;
    size.textContent = bytes > 0 ? `${formatMegabytes(bytes)} of images` : "";
  };
  const tickAll = (isTicked: boolean): void => {
    for (const { box } of items) box.checked = isTicked;
    refresh();
  };
  const filter = element("input", {
    type: "text",
    placeholder: "Filter by name",
    ariaLabel: "Filter by name",
  });
  filter.oninput = () => {
    const words = filter.value.trim().toLowerCase();
    for (const { scene, node } of items) node.hidden = !scene.name.toLowerCase().includes(words);
  };

  const question = `${title}: which of the ${formatCount(scenes.length)} scenes do you want to keep?`;
  const dialog = element("dialog", { ariaLabel: question, className: "scene-choice" });
  const form = element(
    "form",
    { method: "dialog", oninput: refresh },
    element("p", {}, question),
    row(
      filter,
      button("All", () => tickAll(true)),
      button("None", () => tickAll(false)),
    ),
    element("ul", { className: "list" }, ...items.map(({ node }) => node)),
    element(
      "footer",
      {},
      size,
      button("Cancel", () => dialog.close()),
      keep,
    ),
  );
  dialog.append(form);
  refresh();
  return (await showModal(document.body, dialog)) === "keep" ? chosen() : [];
}
