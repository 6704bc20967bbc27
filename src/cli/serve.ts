import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { pipeline, Readable } from "node:stream";
import { CommandError, printable } from "./scene-file.js";
import type { ServedFile } from "./served-file.js";

const LOOPBACK = "127.0.0.1";
/** A browser stores scenes and fog by port, so the default stays the same from run to run. */
export const DEFAULT_PORT = 7447;
const SPARE_PORTS = 20;
const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

interface Resource {
  type: string;
  chunks(): Iterable<Uint8Array>;
}

/** Everything that is served, by path. Requests are only ever looked up here, and never name a path on the disk. */
function gather(folder: string, file: ServedFile | undefined): Map<string, Resource> {
  if (!existsSync(join(folder, "index.html"))) {
    throw new CommandError(`The playground is missing from ${folder}. Run "npm run build" first.`);
  }
  const resources = new Map<string, Resource>();
  for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (!statSync(join(folder, path)).isFile()) continue;
    const type = CONTENT_TYPES[extname(path)] ?? "application/octet-stream";
    const body = readFileSync(join(folder, path));
    resources.set(`/${path.replaceAll(sep, "/")}`, { type, chunks: () => [body] });
  }
  const page = resources.get("/index.html")!;
  resources.set("/", page);
  if (file) {
    // The page opens a version of the file once, so that a reload does not undo what was played since.
    const { version, chunks } = file;
    const name = encodeURIComponent(file.name);
    resources.set(`/scene/${version}`, { type: "application/octet-stream", chunks });
    const link = `<link rel="sightgate-scene" href="scene/${version}" title="${name}" /></head>`;
    const html = Buffer.concat([...page.chunks()]).toString();
    page.chunks = () => [Buffer.from(html.replace("</head>", () => link))];
  }
  return resources;
}

function answerFrom(resources: Map<string, Resource>): RequestListener {
  return (request, response) => {
    const refuse = (status: number, reason: string): void => {
      response.writeHead(status, { "content-type": "text/plain" }).end(reason);
    };
    // Another site could point its own name at this address, and then read the scene.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(request.headers.host ?? "")) {
      return refuse(403, "Open the playground at 127.0.0.1 or localhost.");
    }
    if (request.method !== "GET" && request.method !== "HEAD")
      return refuse(405, "Only GET and HEAD are served.");
    const resource = resources.get(request.url!.split("?")[0]);
    if (!resource) return refuse(404, "Not found.");
    response.writeHead(200, {
      "content-type": resource.type,
      "cache-control": "no-cache",
      "x-content-type-options": "nosniff",
    });
    pipeline(Readable.from(resource.chunks(), { objectMode: false }), response, (error) => {
      if (error && error.code !== "ERR_STREAM_PREMATURE_CLOSE")
        console.error(`sightgate: ${printable(error.message)}`);
    });
  };
}

async function listen(server: Server, port: number, spare: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === "EADDRINUSE" && spare > 0) return listen(server, port + 1, spare - 1);
    const problem = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${message})`;
    throw new CommandError(
      `Port ${port} ${problem}. Choose another with --port, or --port 0 for a free one.`,
      { cause },
    );
  }
}

/** Serves the built playground on loopback, and gives its address. */
export async function servePlayground(folder: string, file?: ServedFile, port?: number): Promise<string> {
  const server = createServer(answerFrom(gather(folder, file)));
  await listen(server, port ?? DEFAULT_PORT, port === undefined ? SPARE_PORTS : 0);
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
