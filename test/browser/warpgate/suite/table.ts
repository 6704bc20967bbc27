import { vi } from "vitest";
import { capture } from "../../../support/browser.js";

const DEFAULT_SETTINGS = {
  alwaysAccept: false,
  trustOverrides: false,
  openDelete: false,
  disablePermCheck: false,
  requestTimeout: 60,
};

/** Runs in each page: `wg` finds documents, and notes what the API tells the user. */
function installHelpers() {
  const { canvas, dialogs, documents } = warpgateHost;
  window.wg = {
    toasts: [],
    scene: () => canvas.scene(),
    token: (id) => canvas.scene().tokens.get(id),
    actor: (id) => documents.fromUuid(`Actor.${id}`),
    stack: (id) => warpgate.mutationStack(wg.token(id)).stack,
  };
  const notify = dialogs.notify.bind(dialogs);
  dialogs.notify = (level, text) => {
    wg.toasts.push(`${level}: ${text}`);
    notify(level, text);
  };
}

/** Two game masters and a player. `gm` is the one whom requests go to. */
export class Table {
  #changedSettings = new Set();
  #hasPermissions;

  constructor(driver) {
    this.driver = driver;
  }

  async open() {
    const { gm, gm2, player } = await this.driver.open();
    this.pages = [gm, gm2, player];
    for (const page of this.pages) {
      await page.evaluate(installHelpers);
      await this.until(page, () => warpgate.USERS.ALL.length >= 3);
    }
    [this.gm, this.gm2] = (await gm.evaluate(() => warpgate.util.isFirstGM())) ? [gm, gm2] : [gm2, gm];
    this.player = player;
    [this.gmId, this.playerId] = await Promise.all(
      [this.gm, player].map((page) => page.evaluate(() => warpgate.USERS.SELF[0])),
    );
  }

  async clear() {
    for (const key of this.#changedSettings) await this.set(key, DEFAULT_SETTINGS[key]);
    this.#changedSettings.clear();
    await this.permit(true);
    await this.gm.evaluate(async () => {
      for (const type of ["Token", "Wall"]) {
        const ids = [...wg.scene().getEmbeddedCollection(type)].map(({ id }) => id);
        if (ids.length > 0) await wg.scene().deleteEmbeddedDocuments(type, ids);
      }
    });
    await this.everywhere(() => [...wg.scene().tokens].length === 0 && (wg.toasts = []));
  }

  until(page, condition, argument) {
    return vi.waitUntil(() => page.evaluate(condition, argument), { interval: 20, timeout: 60_000 });
  }

  async everywhere(condition, argument) {
    for (const page of this.pages) await this.until(page, condition, argument);
  }

  async set(key, value) {
    this.#changedSettings.add(key);
    await this.driver.setSetting(key, value);
    await this.everywhere(([key, value]) => warpgateHost.settings.get(key) === value, [key, value]);
  }

  async permit(granted) {
    if (this.#hasPermissions === granted) return;
    this.#hasPermissions = granted;
    await this.driver.setPermissions(granted);
    const hasArrived = ([id, granted]) =>
      [...warpgateHost.users.all()].find((user) => user.id === id).can("TOKEN_CREATE") === granted;
    await this.everywhere(hasArrived, [this.playerId, granted]);
  }

  get ownedByPlayer() {
    return { default: 0, [this.playerId]: 3 };
  }

  async actor(data) {
    const id = await this.driver.createActor({ type: "npc", ...data });
    await this.everywhere((id) => Boolean(wg.actor(id)), id);
    return id;
  }

  /** A new actor on the scene. Resolves to the token's id. */
  async token(actorData, tokenData = {}) {
    const data = { name: actorData.name, x: 100, y: 100, ...tokenData, actorId: await this.actor(actorData) };
    const id = await this.gm.evaluate(async (data) => {
      const level = warpgateHost.canvas.level();
      return (await wg.scene().createEmbeddedDocuments("Token", [{ ...data, ...(level && { level }) }]))[0]
        .id;
    }, data);
    await this.everywhere((id) => Boolean(wg.token(id)), id);
    return id;
  }

  /** The stored data of a token and its actor. */
  state(page, id) {
    return page.evaluate((id) => {
      const [{ delta, _stats, ...token }, { _stats: _, ...actor }] = [
        wg.token(id).toObject(),
        wg.token(id).actor.toObject(),
      ];
      return { token, actor };
    }, id);
  }

  toasts(page) {
    return page.evaluate(() => wg.toasts);
  }

  dialogs(page) {
    return page.locator(".warpgate-dialog");
  }

  press(page, label) {
    return this.dialogs(page).getByRole("button", { name: label, exact: true }).last().click();
  }

  async pointAt(page, point) {
    const { x, y } = await this.driver.toScreen(page, point);
    await page.mouse.move(x, y);
  }

  async untilAiming(page) {
    await this.until(page, () => warpgate.crosshairs.getTag("crosshairs") !== undefined);
  }

  /** Clicks once the crosshairs are up. */
  async place(page, point, button = "left") {
    await this.untilAiming(page);
    await this.pointAt(page, point);
    await page.mouse.down({ button });
    await page.mouse.up({ button });
  }

  /** Names the colour at each point: "red", "green", "blue", "white" or "other". */
  async colorsAt(page, points) {
    const picture = await capture(page);
    const pixels = await Promise.all(points.map((point) => this.driver.toScreen(page, point)));
    return pixels.map(({ x, y }) => {
      const channels = picture.at(x, y);
      if (Math.min(...channels) > 220) return "white";
      const strongest = channels.findIndex((level, i) =>
        channels.every((other, j) => i === j || level > other + 50),
      );
      return ["red", "green", "blue"][strongest] ?? "other";
    });
  }
}
