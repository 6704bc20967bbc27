import type { Finding } from "../../scene/check/finding.js";
import { windowShowing } from "../dom.js";
import { sightSceneOf } from "../scene-data.js";
import { messageOf, notify, notifyError, text } from "../text.js";
import { JobWorker } from "../workers/job-worker.js";
import { findingsList, type ListActions } from "./findings-list.js";
import { Markers } from "./markers.js";
import { applyAsOneStep, isMendLastInHistory } from "./wall-history.js";

/** An operation calls a hook for each of its walls, and a chain of walls is drawn in quick clicks. */
const RECHECK_DELAY_MS = 200;

/** Beside the controls, because Show brings a finding to the middle of the screen. */
const WINDOW_POSITION = { width: 420, left: 120, top: 80 };

/** Adds the button to the wall controls. */
export function installMapCheck(): void {
  let check: MapCheck | undefined;
  Hooks.on("getSceneControlButtons", ({ walls }) => {
    if (!walls?.tools) return;
    walls.tools.sightgateCheck = {
      name: "sightgateCheck",
      title: "SIGHTGATE.check.tool",
      icon: "fa-solid fa-magnifying-glass-location",
      order: Math.max(0, ...Object.values(walls.tools).map(({ order }) => order)) + 1,
      button: true,
      visible: game.user.isGM,
      onChange: () => void (check ??= new MapCheck()).open().catch(notifyError),
    };
  });
}

/** The check's window and markers. While it is open it follows the viewed scene's walls. */
class MapCheck {
  readonly #worker = new JobWorker();
  readonly #markers = new Markers();
  readonly #window = new (windowShowing("SIGHTGATE.check.title", WINDOW_POSITION, () => this.#list()))();
  #findings: Finding[] | undefined;
  #failure: string | undefined;
  #showsMinor = false;
  /** The window's own `rendered` may be false while it draws again. */
  #isOpen = false;
  #isEditing = false;
  /** Counts changes of the walls and the scene, and the count that the findings are for. */
  #revision = 0;
  #checkedRevision = 0;
  #timer: number | undefined;

  readonly #actions: ListActions = {
    show: ({ at }) => void canvas.animatePan({ ...at, scale: Math.max(1, canvas.stage?.scale.x ?? 1) }),
    mend: (findings) => void this.#edit(() => this.#mend(findings)),
    undo: () => void this.#edit(async () => isMendLastInHistory() && canvas.walls?.undoHistory()),
    setShowsMinor: (isShown) => (this.#showsMinor = isShown),
  };

  constructor() {
    for (const hook of ["createWall", "updateWall", "deleteWall"] as const) {
      Hooks.on(hook, (wall: WallDocument) => void (wall.parent === canvas.scene && this.#outdate()));
    }
    Hooks.on("canvasTearDown", () => this.#forget());
    Hooks.on("canvasReady", () => this.#outdate());
    this.#window.addEventListener("close", () => {
      this.#isOpen = false;
      this.#forget();
    });
  }

  async open(): Promise<void> {
    await this.#window.render({ force: true });
    this.#isOpen = true;
    this.#outdate();
  }

  #list(): HTMLElement {
    const isBusy = this.#isEditing || this.#checkedRevision !== this.#revision;
    const state = { findings: this.#findings, failure: this.#failure, showsMinor: this.#showsMinor };
    return findingsList({ ...state, isBusy, canUndo: isMendLastInHistory() }, this.#actions);
  }

  #redraw(): void {
    if (this.#isOpen) void this.#window.render();
  }

  #forget(): void {
    this.#revision++;
    this.#findings = this.#failure = undefined;
    this.#markers.clear();
    this.#redraw();
  }

  #outdate(): void {
    if (!this.#isOpen) return;
    const wasCurrent = this.#checkedRevision === this.#revision++;
    if (wasCurrent) this.#redraw();
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => void this.#check(), RECHECK_DELAY_MS);
  }

  async #check(): Promise<void> {
    const [{ scene }, revision] = [canvas, this.#revision];
    if (!scene || !canvas.ready || !this.#isOpen) return;
    const result = await this.#worker.run((jobs) => jobs.checkScene(sightSceneOf(scene))).catch(messageOf);
    if (revision !== this.#revision) return;
    this.#checkedRevision = revision;
    this.#findings = typeof result === "string" ? [] : result;
    this.#failure = typeof result === "string" ? text("check.failed", { cause: result }) : undefined;
    this.#markers.show(scene, this.#findings);
    this.#redraw();
  }

  async #mend(findings: readonly Finding[]): Promise<void> {
    const [scene, revision] = [canvas.scene as Scene, this.#checkedRevision];
    const edits = await this.#worker.run((jobs) => jobs.mendScene(sightSceneOf(scene), findings));
    if (revision !== this.#revision) return notify("warn", text("check.changed"));
    if (Object.values(edits).every((list) => list.length === 0)) return notify("warn", text("check.byHand"));
    await applyAsOneStep(scene, edits);
  }

  async #edit(action: () => Promise<unknown>): Promise<void> {
    if (this.#isEditing) return;
    this.#isEditing = true;
    this.#redraw();
    await action().catch(notifyError);
    this.#isEditing = false;
    this.#redraw();
  }
}
