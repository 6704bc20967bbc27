import { expect, test } from "vitest";
import { capture, launchChromium } from "../../support/browser.js";
import { BACKENDS, hallAndVault, hero, useTable } from "./table.js";

const table = useTable();
const HALL = hallAndVault({ tokens: [hero(200, 200, 5)] });

/** In a page or a worker: spoils each shader that holds the text. */
function breakShaders(text) {
  const spoil = (code) => (code.includes(text) ? `${code}\nbroken` : code);
  const { shaderSource } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.shaderSource = function (shader, code) {
    shaderSource.call(this, shader, spoil(code));
  };
  const { createShaderModule } = GPUDevice.prototype;
  GPUDevice.prototype.createShaderModule = function ({ code }) {
    return createShaderModule.call(this, { code: spoil(code) });
  };
}

const brightest = async (page) =>
  (await capture(page)).data.reduce((most, value, i) => (i % 4 < 3 ? Math.max(most, value) : most), 0);

test("without WebGL2 there is an error and no map", async () => {
  const browser = await launchChromium({ args: ["--disable-webgl2"] });
  const page = await browser.newPage();
  await page.goto(table.url);
  await expect(page.evaluate(() => start({}))).rejects.toThrow(/needs WebGL2/);
  expect(await page.locator("canvas").count()).toBe(0);
  await browser.close();
});

test("a fog shader that does not link gives an error and no map", async () => {
  await table.page.evaluate(breakShaders, "uUnknown");
  await expect(table.page.evaluate(() => start({}))).rejects.toThrow(
    /needs WebGL2, and a shader does not work/,
  );
  await table.page.reload();
});

test("so does any other shader of the page, once the map is loaded", async () => {
  await table.page.evaluate(() =>
    start({ fogDatabase: null }).then(() => (document.body.style.background = "#000")),
  );
  await table.page.evaluate(breakShaders, "uTextures");
  await table.page.evaluate((scene) => show(scene), HALL);
  expect(await table.errors()).toEqual([expect.stringMatching(/a shader does not work/)]);
  expect(await brightest(table.page)).toBe(0);
  await table.page.reload();
});

test.each(BACKENDS)("and one of the compositor's, on %s", async (backend) => {
  await table.page.route(/sightgate-worker/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${breakShaders})("uFogWindow");${await response.text()}` });
  });
  await table.page.evaluate(
    ([backend, scene]) => start({ backend, workers: 1 }).then(() => show(scene)),
    [backend, HALL],
  );
  expect(await table.errors()).toEqual([expect.stringMatching(/stays hidden.*shader does not work/)]);
  expect([(await table.look()).level(250, 250), await table.visible([250, 250])]).toEqual([0, [false]]);
  await table.page.evaluate(() => tabletop.destroy());
  await table.page.unrouteAll();
});
