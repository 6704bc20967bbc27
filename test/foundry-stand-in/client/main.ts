// The page of the stand-in: Foundry's globals, and its order of starting up.
import { OPERATOR } from "../records.js";
import { ActorSheet, ActorSheetV2, ApplicationV2, DialogV2, notifications } from "./applications.js";
import { Canvas } from "./canvas.js";
import { Collection, collectionOf, fromUuidSync, modify, receiveOperation } from "./documents.js";
import { CanvasEdges, Edge } from "./edges.js";
import { FogManager } from "./fog.js";
import { Hooks } from "./hooks.js";
import { defineMacroGlobals } from "./macro-globals.js";
import { Settings } from "./settings.js";
import { LimitedAnglePolygon, Ray } from "./shapes.js";
import { ClockwiseSweepPolygon, lostEdges } from "./sweep.js";
import { GlobalLightSource } from "./visibility.js";
import { controls } from "./walls-layer.js";

const getProperty = (object, path) => path.split(".").reduce((value, key) => value?.[key], object);
const translations = {};

const utils = {
  getProperty,
  fromUuidSync,
  escapeHTML: (text) => Object.assign(document.createElement("p"), { textContent: text }).innerHTML,
  saveDataToFile(data, type, download) {
    const href = URL.createObjectURL(new Blob([data], { type }));
    Object.assign(document.createElement("a"), { href, download }).click();
  },
};

const i18n = {
  localize: (key) => getProperty(translations, key) ?? key,
  format: (key, values) => i18n.localize(key).replace(/{(\w+)}/g, (_, name) => values[name]),
};

function defineGlobals(generation) {
  const senses = ["sight", "light", "darkness", "sound", "move"];
  const polygonBackends = Object.fromEntries(senses.map((sense) => [sense, ClockwiseSweepPolygon]));
  // Foundry replaces Graphics with an unrelated class, and keeps the original under another name.
  window.PIXI = { ...PIXI, LegacyGraphics: PIXI.Graphics, Graphics: class SmoothGraphics {} };
  Object.assign(window, {
    Hooks,
    canvas: new Canvas(),
    ui: { notifications, controls },
    /** What tests steer and read, which Foundry does not have. */
    standIn: { lostEdges, clipboard: "" },
    Actor: { create: async (data) => (await modify("create", "Actor", null, [data]))[0] },
    CONFIG: {
      Canvas: { polygonBackends, fogManager: FogManager },
      Wall: { thresholdAttenuationMultiplier: 1 },
    },
    foundry: {
      utils,
      appv1: { sheets: { ActorSheet } },
      applications: { api: { ApplicationV2, DialogV2 }, sheets: { ActorSheetV2 } },
      canvas: {
        geometry: { ClockwiseSweepPolygon, LimitedAnglePolygon, Ray, edges: { Edge, CanvasEdges } },
        perception: { FogManager },
        sources: { GlobalLightSource },
        loadTexture: (source) => PIXI.Assets.load(source).catch(() => null),
      },
    },
    ...(generation >= 14 && { _del: Object.freeze({ [OPERATOR]: "ForcedDeletion" }) }),
  });
}

function setOnline(ids) {
  for (const user of collectionOf("User")) {
    if (user.active === ids.includes(user.id)) continue;
    user.active = !user.active;
    Hooks.callAll("userConnected", user, user.active);
  }
}

function connect() {
  const userId = new URLSearchParams(location.search).get("user");
  const path = location.pathname.replace(/game$/, "socket.io");
  const socket = io({ path, auth: { userId }, transports: ["websocket"], reconnection: false });
  socket.on("modifyDocument", receiveOperation);
  socket.on("setSetting", (setting) => game.settings.receive(setting));
  socket.on("userActivity", setOnline);
  socket.on("shareFog", ({ explored }) => canvas.fog._applySharedExploration(explored));
  socket.on("resetFog", ({ sceneId }) => {
    game.data.FogExploration = game.data.FogExploration.filter(({ scene }) => scene !== sceneId);
    canvas.fog._handleReset();
  });
  return new Promise((resolve) => {
    socket.once("world", ({ world, generation, modules, moduleBase, online }) => {
      defineGlobals(generation);
      defineMacroGlobals(generation);
      const packages = modules.map((manifest) => ({ flags: {}, ...manifest, active: true }));
      window.game = {
        ...{
          socket,
          canvas,
          i18n,
          data: world,
          ready: false,
          clipboard: { copyPlainText: async (text) => void (standIn.clipboard = text) },
          settings: new Settings(),
          version: `${generation}.350`,
        },
        ...{ userId, release: { generation }, modules: new Collection(() => packages) },
      };
      setOnline(online);
      resolve(moduleBase);
    });
  });
}

async function start() {
  const moduleBase = await connect();
  game.settings.register("core", "permissions", { scope: "world", type: Object, default: {} });
  window.beforeModules?.();
  for (const { id, esmodules = [], styles = [] } of game.modules) {
    for (const src of styles) {
      const link = { rel: "stylesheet", href: `${moduleBase}/${id}/${src}` };
      document.head.append(Object.assign(document.createElement("link"), link));
    }
    for (const path of esmodules) await import(/* @vite-ignore */ `${moduleBase}/${id}/${path}`);
  }

  Hooks.callAll("init");

  for (const { id, languages = [] } of game.modules) {
    for (const { path } of languages)
      Object.assign(translations, await (await fetch(`${moduleBase}/${id}/${path}`)).json());
  }
  Hooks.callAll("i18nInit");
  await window.beforeSetup?.();
  // Until here there are no documents, although the socket delivers messages.
  const [users, actors, scenes] = ["User", "Actor", "Scene"].map((type) => collectionOf(type));
  Object.assign(game, { users, actors, scenes, user: users.get(game.userId) });
  Hooks.callAll("setup");
  canvas.initialize();
  await canvas.draw(game.scenes.contents[0]);
  game.ready = true;
  Hooks.callAll("ready");
}

window.started = start();
