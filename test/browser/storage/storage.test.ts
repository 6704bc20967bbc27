import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { capture, launchChromium, servePage } from "../../support/browser.js";

let site, browser, context, page;
const servers = [];

async function openPage(url = site.url) {
  const opened = await context.newPage();
  await opened.goto(url);
  return opened;
}

/** Runs a script that ends by reloading the page. */
async function untilReload(script, argument) {
  const loaded = page.waitForEvent("load");
  await page.evaluate(`void (${script})(${JSON.stringify(argument)})`);
  await loaded;
}

async function serve(answer) {
  const server = createServer(answer);
  servers.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

async function colorIn(window) {
  await window.evaluate(() => tabletop.settled());
  return (await capture(window)).at(100, 100);
}

beforeAll(async () => {
  [site, browser] = await Promise.all([servePage("test/browser/storage/page.html"), launchChromium()]);
});
beforeEach(async () => {
  context = await browser.newContext({ viewport: { width: 200, height: 200 } });
  context.setDefaultTimeout(60_000);
  page = await openPage();
});
afterEach(async () => {
  const errors = await page.evaluate(() => errors);
  await context.close();
  for (const server of servers.splice(0)) server.close().closeAllConnections();
  expect(errors).toEqual([]);
});
afterAll(() => Promise.all([browser?.close(), site?.close()]));

test("a change that was awaited survives a reload at once, every time", async () => {
  await page.evaluate(async () => void (await (await openWorld()).scenes.create({ tokens: [{}] })));
  for (let reload = 0; reload < 10; reload++) {
    await untilReload(async () => {
      const [[token]] = (await openWorld()).scenes.map(({ tokens }) => tokens);
      await token.update({ x: token.x + 1 });
      location.reload();
    });
  }
  expect(await page.evaluate(async () => (await openWorld()).scenes.contents[0].tokens.contents[0].x)).toBe(
    10,
  );
});

test("a replacement that is cut short leaves the old scene or the new, whole", async () => {
  const replace = async (how) => {
    const tabletop = await openTabletop({ world: {} });
    const walls = Array.from({ length: 5000 }, (_, i) => ({ c: [i, 0, i, 9], flags: { how } }));
    const loading = tabletop.load(sceneOf({ _id: "cave", name: how, walls })).catch(() => undefined);
    if (how === "first") await loading;
    else if (how === "destroy") await tabletop.destroy();
    else {
      // Not before its write has begun.
      await new Promise((resolve) => tabletop.world.hooks.once("createScene", resolve));
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    location.reload();
  };
  for (const how of ["first", "destroy", "reload"]) {
    await untilReload(replace, how);
    const counts = await page.evaluate(async () =>
      (await openWorld()).scenes.map(
        ({ name, walls }) => walls.filter(({ flags }) => flags.how === name).length,
      ),
    );
    expect(counts).toEqual([5000]);
  }
});

test("an edit of several parts, and its undo, leave no moment at which a frame could show half", async () => {
  const lengths = await page.evaluate(async () => {
    const { walls, world } = await openTabletop({ world: {} });
    const scene = await tabletop.load(sceneOf({ walls: [{ _id: "w", c: [0, 0, 200, 0] }] }));
    const lengths = [];
    // A transaction takes several tasks, so whatever is stored could have been drawn.
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      if (key === "state") lengths.push(scene.walls.map(({ c }) => c[2] - c[0]));
      return put.call(this, value, key);
    };
    await walls.edit({ update: [{ _id: "w", c: [0, 0, 80, 0] }], create: [{ c: [80, 0, 200, 0] }] });
    await walls.undoHistory();
    await world.saved();
    return [...new Set(lengths.map(String))];
  });
  expect(lengths).toEqual(["80,120", "200"]);
});

test("a stored image shows in another window, and outlasts a reload and a clearing of storage", async () => {
  const other = await openPage();
  await other.evaluate(async () => void (await openTabletop({ world: await openWorld() })));
  await page.evaluate(async () => {
    const { images, scenes } = await openWorld();
    await scenes.create(sceneOf({ background: { src: await images.add(await square("#00f")) } }));
  });
  await other.waitForFunction(() => world.scenes.size > 0);
  await other.evaluate(async () => void (await tabletop.load(world.scenes.contents[0])));
  expect(await colorIn(other)).toEqual([0, 0, 255]);
  await other.close();

  const readImage = async () => {
    const { images, scenes } = await openWorld();
    const [{ name, background }] = scenes;
    const blob = images.get(background.src);
    return [name, blob && (await images.add(blob)) === background.src];
  };
  await page.reload();
  await page.evaluate(async () => void (await openWorld()));
  const session = await context.newCDPSession(page);
  await session.send("Storage.clearDataForOrigin", {
    origin: new URL(site.url).origin,
    storageTypes: "indexeddb",
  });
  await page.evaluate(async () => void (await world.scenes.contents[0].update({ name: "Kept" })));
  expect(await page.evaluate(() => errors)).toEqual([]);
  await page.reload();
  expect(await page.evaluate(readImage)).toEqual(["Kept", true]);
});

test("an image is not followed to another origin, and one that never answers holds up no later scene", async () => {
  const asked = [];
  const elsewhere = await serve((request, response) => {
    asked.push(request.url);
    response.writeHead(404, { "access-control-allow-origin": "*" }).end();
  });
  const home = await serve(async ({ url }, response) => {
    if (url.endsWith(".png")) asked.push(url);
    if (url === "/silent.png") return;
    if (url === "/moved.png") return void response.writeHead(302, { location: `${elsewhere}/far.png` }).end();
    const built = await fetch(new URL(url, site.url));
    response.writeHead(built.status, { "content-type": built.headers.get("content-type") ?? "" });
    response.end(await built.text());
  });
  await page.goto(home + new URL(site.url).pathname);
  const showMoved = async (remoteImages) => {
    await window.tabletop?.destroy();
    await (await openTabletop({ remoteImages })).load(sceneOf({ background: { src: "/moved.png" } }));
    await tabletop.settled();
  };
  await page.evaluate(showMoved, false);
  expect(asked.splice(0)).toEqual(["/moved.png"]);
  await page.evaluate(showMoved, true);
  expect(asked.splice(0)).toEqual(["/moved.png", "/far.png"]);

  const texture = { src: "/silent.png" };
  await page.evaluate(async (data) => void (await tabletop.load(sceneOf(data))), {
    background: texture,
    tokens: [{ texture }],
  });
  await expect.poll(() => asked).toContain("/silent.png");
  await page.evaluate(async () => {
    const src = await tabletop.world.images.add(await square("#0f0"));
    await tabletop.load(sceneOf({ background: { src } }));
  });
  expect(await colorIn(page)).toEqual([0, 255, 0]);
});

test("a tabletop that refuses an option closes the world that it opened", async () => {
  const outcome = await page.evaluate(async () => {
    const sync = { postMessage() {}, close: () => (sync.isClosed = true) };
    const message = await openTabletop({ world: { sync }, sight: { workers: -1 } }).catch(
      (error) => error.message,
    );
    return [message, sync.isClosed];
  });
  expect(outcome).toEqual([expect.stringContaining("workers"), true]);
});
