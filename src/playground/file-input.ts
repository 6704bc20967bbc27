import { element } from "../main/layers/ui/dom.js";
import type { Library } from "./scenes/library.js";
import { fromDrop, fromInput, pickFiles } from "./scenes/picked-files.js";
import { button, iconButton } from "./ui/controls.js";

/** It accepts any name: phones grey out the files whose endings they do not know. */
export function filePicker(library: Library): HTMLElement[] {
  const input = element("input", { type: "file", hidden: true, multiple: true });
  input.onchange = () => {
    library.openFiles(fromInput(input.files ?? []));
    // Otherwise choosing the same file again would do nothing.
    input.value = "";
  };
  const open = iconButton("open", "Open", "Open a scene file", () => input.click());
  open.className = "primary";
  const label = "Open the folder of a module or world";
  const openFolder = (): void => library.openFiles(pickFiles({ webkitdirectory: true }));
  return [
    input,
    open,
    button("Folder", openFolder, { title: label, ariaLabel: label, className: "open-folder" }),
  ];
}

export function acceptDroppedFiles(library: Library, highlighted: HTMLElement): void {
  const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    highlighted.classList.add("dropping");
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) highlighted.classList.remove("dropping");
  });
  addEventListener("drop", (event) => {
    if (!carriesFiles(event)) return;
    highlighted.classList.remove("dropping");
    // A token or an actor has taken it as art.
    if (event.defaultPrevented) return;
    event.preventDefault();
    library.openFiles(fromDrop(event.dataTransfer!));
  });
}
