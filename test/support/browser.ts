import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";
import { build, preview } from "vite";
import { BUILT_PAGES } from "./built-pages.js";
import { ensureChromium } from "./chromium.js";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));

// Debian turns rasterising on the GPU on, which is slower where the GPU is itself software.
const SOFTWARE_WEBGL = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--disable-gpu-rasterization",
];
// With fewer of these flags WebGPU reports success and draws nothing.
const SOFTWARE_WEBGPU = [
  "--enable-unsafe-webgpu",
  "--use-webgpu-adapter=swiftshader",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
];

// The address bar's pop-ups are pages, which every window would load: a second of CPU each time.
const ADDRESS_BAR = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup"];
// Naming any feature replaces Playwright's own list. Of that, these keep the browser offline and predictable.
const DISTURBANCES = [
  ...["AimEnabled", "HttpsFirstBalancedModeAutoEnable", "HttpsUpgrades", "LensOverlay", "MediaRouter"],
  ...[
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PaintHolding",
    "SuppressFullscreenFromUnfocusedView",
  ],
  ...["AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose"],
];
const QUIET = ["--disable-quic", `--disable-features=${[...ADDRESS_BAR, ...DISTURBANCES]}`];

export function launchChromium({ webgpu = false, args = [] as string[] } = {}) {
  return chromium.launch({
    executablePath: ensureChromium(),
    args: [...QUIET, ...SOFTWARE_WEBGL, ...(webgpu ? SOFTWARE_WEBGPU : []), ...args],
  });
}

/**
 * Builds an HTML page of the project (a path from its root), once in a test run, and serves it on loopback.
 * The benchmark gives another commit's `sourceRoot`, which the page imports as `sightgate-source`.
 */
export async function servePage(html = "index.html", sourceRoot = projectRoot) {
  const shared = process.env[BUILT_PAGES];
  const outDir = shared
    ? join(shared, html.replaceAll("/", "-"))
    : mkdtempSync(join(tmpdir(), "sightgate-page-"));
  const config = {
    root: projectRoot,
    logLevel: "error" as const,
    configFile: join(sourceRoot, "vite.config.ts"),
    resolve: { alias: { "sightgate-source": join(sourceRoot, "src") } },
    build: { outDir, emptyOutDir: true, minify: false, rolldownOptions: { input: join(projectRoot, html) } },
    preview: { host: "127.0.0.1", port: 0 },
  };
  if (!existsSync(join(outDir, html))) await build(config);
  const server = await preview(config);
  return {
    url: new URL(html, server.resolvedUrls.local[0]).href,
    async close() {
      await server.close();
      if (!shared) rmSync(outDir, { recursive: true, force: true });
    },
  };
}

/** `newPage` would open a tab in front of the page, which then gets one frame a second. */
export async function openWindowBeside(page) {
  const opening = page.context().waitForEvent("page");
  await page.evaluate(() => void open("about:blank", "", "popup,noopener"));
  return opening;
}

/** A screenshot of a page or locator, with `at(x, y)` giving [r, g, b]. */
export async function capture(target, options = {}) {
  const { width, height, data } = PNG.sync.read(await target.screenshot({ timeout: 120_000, ...options }));
  const at = (x, y) => {
    const offset = (Math.floor(y) * width + Math.floor(x)) * 4;
    return [data[offset], data[offset + 1], data[offset + 2]];
  };
  return { width, height, data, at };
}
