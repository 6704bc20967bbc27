import { filter, skip, type Subscription } from "rxjs";
import { rectFromCorners, rectsOverlap } from "../../../geometry/rect.js";
import { Sight } from "../../../geometry/sight.js";
import type { Sheet as TokenSheet, HeaderButton } from "../../../main/layers/ui/sheet.js";
import type { Tabletop } from "../../../main/tabletop.js";
import { DEFAULT_ICON } from "../crosshairs/config.js";
import type { CanvasInput, Host, HostCanvas, HostDialogs, HostGrid } from "../host.js";
import { openDialog, showToast } from "./windows.js";
import { worldHost } from "./world-host.js";

/** Runs the `warpgate` API on a tabletop: `createWarpgate(tabletopHost(tabletop))`. */
export function tabletopHost(tabletop: Tabletop): Host {
  return { ...worldHost(tabletop.world), canvas: canvasOf(tabletop), dialogs: dialogsOf(tabletop) };
}

function canvasOf(tabletop: Tabletop): HostCanvas {
  const { tokens, walls, lights } = tabletop;
  const overlay = tabletop.interface.addChild(new tabletop.pixi.Container());
  whenViewEnds(tabletop, () =>
    overlay.removeChildren().forEach((child) => child.destroy({ children: true, context: true })),
  );
  const isOnCanvas = ({ uuid }: { uuid: string }): boolean => uuid.startsWith(`${tabletop.scene?.uuid}.`);
  return {
    scene: () => tabletop.scene,
    level: () => tabletop.level,
    grid: () => tabletop.grid as HostGrid,
    pointer: () => tabletop.pointer,
    view: () => tabletop.view,
    panTo: (view) => void tabletop.panTo(view),
    ping: (point, { color }) => void tabletop.ping(point, { color }),
    blocksMovement(A, B, level): boolean {
      if (!level || level === tabletop.level) return walls.checkCollision({ A, B }, { type: "move" });
      // The walls layer indexes the viewed level alone. The lines asked about are short, so few walls matter.
      const scene = tabletop.scene!.snapshot();
      const area = rectFromCorners(A.x, A.y, B.x, B.y);
      const near = scene.walls.filter(({ c }) => rectsOverlap(area, rectFromCorners(c[0], c[1], c[2], c[3])));
      return new Sight({ ...scene, walls: near }).testCollision(A, B, { type: "move", mode: "any", level });
    },
    placeableOf(document): object | undefined {
      const layer = [tokens, walls, lights].find(
        ({ documentName }) => documentName === document.documentName,
      );
      return isOnCanvas(document) ? layer?.get(document.id) : undefined;
    },
    animationOf: (token) => (isOnCanvas(token) ? tokens.get(token.id)?.animation : null),
    controlled: () => tokens.controlled.map(({ document }) => document),
    control(chosen): void {
      tokens.activate().releaseAll();
      for (const { id } of chosen) tokens.get(id)?.control({ releaseOthers: false });
    },
    captureInput: (input) => capture(tabletop, input),
    pixi: () => tabletop.pixi,
    overlay: () => overlay,
    // That image is Foundry's. Without it the crosshairs draw a mark of their own.
    loadTexture: async (source) => (source === DEFAULT_ICON ? null : tabletop.loadTexture(source)),
    requestFrame: () => tabletop.requestFrame(),
  };
}

function whenViewEnds(tabletop: Tabletop, listener: () => void): Subscription {
  return tabletop.viewed$
    .pipe(
      skip(1),
      filter((viewed) => viewed === null),
    )
    .subscribe(listener);
}

function capture(tabletop: Tabletop, input: CanvasInput): () => void {
  const release = tabletop.captureInput({
    move: input.move,
    click: input.confirm,
    rightClick: input.cancel,
    wheel: input.wheel,
    key(event): boolean {
      if (event.key === "Escape") input.cancel();
      if (event.key === "Enter") input.confirm(tabletop.pointer);
      return event.key === "Escape" || event.key === "Enter";
    },
  });
  tabletop.canvas.focus({ preventScroll: true });
  const leaving = whenViewEnds(tabletop, input.cancel);
  return () => {
    leaving.unsubscribe();
    release();
  };
}

export function dialogsOf(tabletop: Tabletop): HostDialogs {
  const { hooks } = tabletop.world;
  return {
    open: async (window) => openDialog(window),
    jQuery: async (elements) => (await import("jquery")).default(elements),
    notify: (level, text) => showToast(tabletop.canvas, level, text),
    addSheetButtons(buttonsOf): () => void {
      const hook = "getTokenConfigHeaderButtons";
      const id = hooks.on(hook, (sheet: TokenSheet, buttons: HeaderButton[]) => {
        for (const { action, label, showLabel, onClick } of buttonsOf(sheet)) {
          const onclick = (event: MouseEvent): Promise<void> => {
            // The sheet is modal, so it would lock out a list of names, and its fields are about to be outdated.
            if (action === "revert") sheet.close();
            return onClick(event);
          };
          buttons.push({ label: showLabel ? label : { dismiss: "⏏", revert: "↶" }[action], onclick });
        }
      });
      return () => hooks.off(hook, id);
    },
    minimizeSheet(actor): () => void {
      const sheets = tabletop.tokens.placeables
        .filter((token) => token.actor === actor)
        .map(({ sheet }) => sheet);
      const open = sheets.filter(({ rendered }) => rendered);
      for (const sheet of open) sheet.close();
      return () => open.filter(({ document }) => document.exists).forEach((sheet) => sheet.render());
    },
  };
}
