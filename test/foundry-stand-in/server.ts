// The server of a stand-in for Foundry VTT, written from its published types and documentation.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";
import { Server } from "socket.io";
import { projectRoot } from "../support/browser.js";
import { validateManifest } from "./manifest.js";
import { apply, can, complete, isGM, isPermitted } from "./records.js";

const TYPES = {
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".css": "text/css",
};
const LIBRARIES = {
  "scripts/pixi.js": "pixi7/dist/pixi.min.js",
  "scripts/jquery.js": "jquery/dist/jquery.min.js",
  "scripts/socket.io.js": "socket.io-client/dist/socket.io.min.js",
};
const ICON = `<svg xmlns="http://www.w3.org/2000/svg" width="64" height="64"><circle cx="32" cy="32" r="24" fill="#fff"/></svg>`;
const USERS = [
  { _id: "gm", name: "Game master", role: 4, color: "#cc4444" },
  { _id: "gm2", name: "Second game master", role: 4, color: "#cc8844" },
  { _id: "player", name: "Player", role: 1, color: "#44cc44" },
  { _id: "player2", name: "Second player", role: 1, color: "#4444cc" },
];

async function serve(respond) {
  const server = createServer(respond);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return server;
}

/**
 * `files` maps paths to contents: the client's script and the unpacked modules. With `assetHost`, modules come
 * from a second server, and so from another origin.
 */
export async function startServer(files, options) {
  const { generation, prefix = "", host = "127.0.0.1", assetHost, scenes = [{}], settings = {} } = options;
  const world = {
    User: USERS,
    Actor: [],
    Scene: scenes.map((scene) => complete("Scene", scene, generation)),
    FogExploration: [],
    settings: { ...settings },
  };
  const state = {
    world,
    activeModules: options.modules ?? ["sightgate", "warpgate"],
    missing: new Set(),
    /** What browsing finds. */
    images: ["icons/wolf-grey.svg", "icons/wolf-black.svg"],
    requests: [],
  };
  const manifests = () =>
    state.activeModules.map((id) =>
      validateManifest(JSON.parse(Buffer.from(files[`modules/${id}/module.json`])), generation),
    );

  // An invalid one fails here, and not unseen in a socket's handler.
  manifests();

  const contentOf = (path) => {
    if (state.missing.has(path)) return undefined;
    if (LIBRARIES[path]) return readFileSync(join(projectRoot, "node_modules", LIBRARIES[path]));
    if (path === "game") {
      const scripts = [...Object.keys(LIBRARIES), "scripts/foundry.js"];
      return `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><body style="margin:0;overflow:hidden">${scripts.map((src) => `<script src="${src}"></script>`).join("")}`;
    }
    return path.startsWith("icons/") ? ICON : files[path];
  };
  const responder = (servesModules) => (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const path = pathname.startsWith(`${prefix}/`) ? pathname.slice(prefix.length + 1) : "";
    state.requests.push(pathname);
    const content = path.startsWith("modules/") && !servesModules ? undefined : contentOf(path);
    const type = TYPES[extname(path)] ?? "text/html";
    response.writeHead(content ? 200 : 404, { "content-type": type, "access-control-allow-origin": "*" });
    response.end(content);
  };
  const server = await serve(responder(!assetHost));
  const assets = assetHost ? await serve(responder(true)) : undefined;
  const base = `http://${host}:${server.address().port}${prefix}`;
  const moduleBase = `${assets ? `http://${assetHost}:${assets.address().port}${prefix}` : base}/modules`;

  const io = new Server(server, {
    path: `${prefix}/socket.io`,
    maxHttpBufferSize: 1e8,
    pingTimeout: 600_000,
  });
  const online = () => [...io.sockets.sockets.values()].map((socket) => socket.handshake.auth.userId);
  io.on("connection", (socket) => {
    const user = USERS.find(({ _id }) => _id === socket.handshake.auth.userId);
    const answer = (event, act) =>
      socket.on(event, (request, reply) => {
        try {
          act(request);
          io.emit(event, request, user._id);
          reply({});
        } catch (error) {
          reply({ error: error.message });
        }
      });
    const requireGM = () => {
      if (!isGM(user)) throw new Error(`${user.name} is not a game master.`);
    };

    answer("modifyDocument", (operation) => {
      if (!isPermitted(world, user, operation))
        throw new Error(`${user.name} lacks permission to ${operation.action} ${operation.type}.`);
      apply(world, structuredClone(operation), generation);
    });
    answer("setSetting", ({ key, value }) => {
      requireGM();
      world.settings[key] = value;
    });
    answer("resetFog", ({ sceneId }) => {
      requireGM();
      world.FogExploration = world.FogExploration.filter(({ scene }) => scene !== sceneId);
    });
    socket.on("browseFiles", ({ pattern }, reply) => {
      if (!can(world, user, "FILES_BROWSE")) return reply({ error: `${user.name} may not browse files.` });
      reply({ result: state.images.filter((path) => posix.matchesGlob(path, pattern)) });
    });
    socket.on("shareFog", (message) => socket.broadcast.emit("shareFog", message));
    // Only modules that ask for a socket get one. The sender hears nothing, and cannot choose the id.
    for (const { id } of manifests().filter((manifest) => manifest.socket)) {
      socket.on(`module.${id}`, (message) => socket.broadcast.emit(`module.${id}`, message, user._id));
    }
    socket.on("disconnect", () => io.emit("userActivity", online()));
    socket.emit("world", { world, generation, moduleBase, modules: manifests(), online: online() });
    socket.broadcast.emit("userActivity", online());
  });

  return Object.assign(state, {
    urlFor: (userId) => `${base}/game?user=${userId}`,
    async close() {
      for (const each of [server, assets]) each?.closeAllConnections();
      assets?.close();
      await io.close();
    },
  });
}
