// Foundry's globals as thin views of the tabletop. Only a macro sees them: nothing is put on `window`.
import jQuery from "jquery";
import type { Warpgate } from "../../../api/warpgate/index.js";
import { restoreOldCalls } from "../../../api/warpgate/old-calls/restore.js";
import { dialogsOf } from "../../../api/warpgate/tabletop/tabletop-host.js";
import { Ray } from "../../../geometry/ray.js";
import type { Point } from "../../../geometry/types.js";
import {
  ActiveEffect,
  Actor,
  BaseDocument,
  Item,
  TokenDocument,
  User,
} from "../../../main/documents/index.js";
import { Placeable } from "../../../main/layers/placeables/placeable.js";
import { Token } from "../../../main/layers/tokens/token.js";
import type { Tabletop } from "../../../main/tabletop.js";
import type { PlainData } from "../../../scene/plain-data.js";
import { CONST, MACRO_MATH } from "./constants.js";
import { dialogClass, FormDataExtended } from "./dialog.js";
import { GridView } from "./grid.js";
import { addFoundryMembers, dimensionsOf, lacking, withGetters } from "./members.js";
import { utils } from "./utils.js";

/** The generation whose names the views have, for macros that choose a branch by it. */
const GENERATION = 13;

function canvasOf(tabletop: Tabletop): object {
  const pan = ({ scale, ...view }: Partial<Point> & { scale?: number; duration?: number }): Promise<void> =>
    tabletop.panTo({ ...view, zoom: scale });
  const { tokens, walls, lights } = tabletop;
  const fixed = { tokens, walls, lighting: lights, ping: tabletop.ping.bind(tabletop) };
  return withGetters(fixed, {
    ready: () => tabletop.scene !== null,
    id: () => tabletop.scene?.id ?? null,
    scene: () => tabletop.scene,
    grid: () => tabletop.scene && new GridView(tabletop.scene.grid),
    dimensions: () => tabletop.scene && dimensionsOf(tabletop.scene),
    mousePosition: () => tabletop.pointer,
    activeLayer: () => tabletop.activeLayer,
    layers: () => tabletop.interface.children,
    pan: () => (view: object) => pan({ ...view, duration: 0 }),
    animatePan: () => (view: object) => pan({ duration: 250, ...view }),
    ...lacking("templates, drawings or sounds", "canvas.templates", "canvas.drawings", "canvas.sounds"),
  });
}

function gameOf(tabletop: Tabletop, canvas: object, macros: object): object {
  const { world } = tabletop;
  const fixed = {
    canvas,
    macros,
    actors: world.actors,
    scenes: withGetters(world.scenes, { current: () => tabletop.scene, viewed: () => tabletop.scene }),
    users: world.users,
    userId: world.userId,
    settings: world.settings,
    modules: new Map(["sightgate", "warpgate"].map((id) => [id, { id, active: true }])),
    system: { id: "sightgate" },
    version: String(GENERATION),
    release: { generation: GENERATION },
    i18n: { localize: (key: string) => key, format: (key: string) => key },
    ready: true,
    paused: false,
    combat: null,
  };
  return withGetters(fixed, {
    user: () => world.user,
    ...lacking("chat", "game.messages"),
    ...lacking("combat tracker", "game.combats"),
    ...lacking(
      "compendiums or sidebar",
      "game.packs",
      "game.items",
      "game.folders",
      "game.journal",
      "game.tables",
      "game.playlists",
    ),
    ...lacking("server", "game.socket"),
  });
}

/** `macros` becomes `game.macros`. */
export function createGlobals(tabletop: Tabletop, warpgate: Warpgate, macros: object): PlainData {
  const { world, tokens, walls } = tabletop;
  const dialogs = dialogsOf(tabletop);
  const notifier = (level: "info" | "warn" | "error") => (text: unknown) =>
    dialogs.notify(level, String(text));
  const [info, warn, error] = [notifier("info"), notifier("warn"), notifier("error")];
  const notify = (text: unknown, type = "info"): void => (({ warning: warn, error })[type] ?? info)(text);
  const fromUuidSync = (uuid: unknown): unknown => world.fromUuid(String(uuid)) ?? null;
  const fromUuid = async (uuid: unknown): Promise<unknown> => fromUuidSync(uuid);
  const testCollision = (A: Point, B: Point, config: PlainData): unknown =>
    walls.checkCollision({ A, B }, config);
  const backend = (type: string): object => ({
    testCollision: (from: Point, to: Point, config: PlainData) =>
      testCollision(from, to, { type, mode: "all", ...config }),
  });
  const canvas = canvasOf(tabletop);
  const Dialog = dialogClass({ dialogs });
  const foundry = {
    CONST,
    utils: { ...utils, fromUuid, fromUuidSync },
    canvas: { geometry: { Ray } },
    appv1: { api: { Dialog } },
  };
  const globals = {
    ...{ tabletop, warpgate, canvas, game: gameOf(tabletop, canvas, macros), fromUuid, fromUuidSync },
    ...{ CONST, Math: MACRO_MATH, Hooks: world.hooks, Ray, Dialog, FormDataExtended, $: jQuery, jQuery },
    ...{ Actor, ActiveEffect, Item, Token, TokenDocument },
    foundry: withGetters(foundry, lacking("windows but Dialog", "foundry.applications")),
    ui: withGetters({ notifications: { info, warn, error, notify } }, lacking("chat", "ui.chat")),
    CONFIG: {
      Canvas: {
        polygonBackends: { move: backend("move"), sight: backend("sight"), light: backend("light") },
      },
    },
  };
  addFoundryMembers(tabletop);
  restoreOldCalls({
    globals,
    utils: foundry.utils,
    math: MACRO_MATH,
    document: BaseDocument.prototype,
    placeable: Placeable.prototype,
    actor: Actor.prototype,
    effect: ActiveEffect.prototype,
    user: User.prototype,
    grid: GridView.prototype,
    testCollision,
    setTargets: (ids) =>
      tokens.setTargets(
        world.user,
        ids.flatMap((id) => tokens.get(id)?.document.uuid ?? []),
      ),
  });
  return withGetters(globals, {
    ...lacking("dice", "Roll", "Die", "RollTable"),
    ...lacking("chat", "ChatMessage"),
    ...lacking("combat tracker", "Combat"),
    ...lacking("audio", "AudioHelper"),
    ...lacking("file browser", "FilePicker"),
    ...lacking("templates", "MeasuredTemplate", "MeasuredTemplateDocument"),
  });
}
