import { assertPoint } from "../../../geometry/arguments.js";
import type { Point } from "../../../geometry/types.js";
import { combineChanges, mergeData } from "../../../scene/merge.js";
import { asRecord, copyData, getProperty, randomId, type PlainData } from "../../../scene/plain-data.js";
import { actorOf, assertCallbacks, fromForm, viewedScene } from "../arguments.js";
import { givenFields } from "../crosshairs/config.js";
import { showCrosshairs } from "../crosshairs/crosshairs.js";
import type { CrosshairsCallbacks, CrosshairsConfig } from "../crosshairs/types.js";
import { actorDataOf, EVENT } from "../events.js";
import type { Host, HostScene, HostToken } from "../host.js";
import {
  copyShorthandOptions,
  copyUpdates,
  splitChanges,
  type Shorthand,
  type ShorthandOptions,
  type Updates,
} from "../mutation/shorthand.js";
import type { Overrides } from "../mutation/stored-stack.js";
import { castLike } from "../mutation/token-fields.js";
import { noticeToken, type NoticeConfig } from "../notice.js";
import { baseElevationOf, tokenBoundsAround } from "../placement.js";
import type { Session } from "../session.js";
import { firstGM, missingPermissions, warnOfMissingPermissions } from "../users.js";
import { createToken } from "./create-token.js";
import { PlaceableFit } from "./placeable-fit.js";
import { tokenSourceOf, withChosenArt, type TokenSource } from "./token-source.js";

/** A world actor's name, an actor, or a token's unsaved document or data. */
export type SpawnSource = string | object;

/** A token's centre. Default: on the ground of the viewed level. */
export interface SpawnLocation extends Point {
  elevation?: number;
  level?: string;
}

export interface SpawnOptions extends ShorthandOptions {
  /** Recorded in the control flag. Its sheet is minimised during placement. */
  controllingActor?: object | null;
  duplicates?: number;
  /** Looks for free space nearby. Default: when there are duplicates. */
  collision?: boolean;
  crosshairs?: CrosshairsConfig;
  notice?: NoticeConfig;
  overrides?: Overrides;
}

/** `location` and `updates` are shared by all calls, so edits to them last. */
export interface SpawnCallbacks extends CrosshairsCallbacks {
  /** Returning `false` skips this token. */
  pre?(location: Point, updates: Shorthand, iteration: number): unknown;
  /** Returning `false` stops the rest. */
  post?(location: Point, token: HostToken, updates: Shorthand, iteration: number): unknown;
}

const MAX_DUPLICATES = 1000;

/** One call of `spawn` or `spawnAt`, with checked arguments. */
interface Summons {
  scene: HostScene;
  sourceFor: TokenSource;
  updates: Shorthand;
  callbacks: SpawnCallbacks;
  options: SpawnOptions & Required<ShorthandOptions> & { duplicates: number };
}

export async function spawn(
  session: Session,
  source: SpawnSource,
  updates: Updates,
  callbacks: SpawnCallbacks,
  options: SpawnOptions,
): Promise<string[] | undefined> {
  const { host, events } = session;
  const summons = await prepare(host, source, updates, callbacks, options);
  if (!summons) return undefined;
  if (!maySpawn(host)) return [];
  const tokenData = tokenDataFor(summons, 0);
  const { width = 1, height = 1, rotation = 0 } = tokenData as Record<string, number>;
  const config = {
    size: width,
    icon: getProperty(await withChosenArt(host, tokenData), "texture.src") as string,
    ...givenFields(options.crosshairs ?? {}),
  };
  const controller = actorOf(options.controllingActor);
  const restoreSheet = controller && host.dialogs.minimizeSheet(controller);
  try {
    const placed = await showCrosshairs(
      host,
      { ...config, direction: rotation + (config.direction ?? 0) },
      callbacks,
    );
    const { scene, ...templateData } = placed;
    const shape = { rotation: placed.direction, width: placed.size, height: (height * placed.size) / width };
    await events.notify(EVENT.PLACEMENT, {
      templateData,
      tokenData: { ...tokenData, ...shape },
      options: forEvent(summons),
    });
    if (placed.cancelled) return undefined;
    Object.assign(summons.updates.token, shape);
    return await place(session, { x: placed.x, y: placed.y }, summons);
  } finally {
    restoreSheet?.();
  }
}

export async function spawnAt(
  session: Session,
  location: SpawnLocation,
  source: SpawnSource,
  updates: Updates,
  callbacks: SpawnCallbacks,
  options: SpawnOptions,
): Promise<string[]> {
  const { x, y, elevation, level } = asRecord(location);
  const center = { x: fromForm(x), y: fromForm(y) } as Point;
  assertPoint(center, "The location");
  const summons = await prepare(session.host, source, updates, callbacks, options);
  if (!summons || !maySpawn(session.host)) return [];
  const { token } = summons.updates;
  if (typeof elevation === "number") token.elevation ??= elevation;
  if (typeof level === "string") token.level ??= level;
  return place(session, center, summons);
}

function maySpawn(host: Host): boolean {
  warnOfMissingPermissions(host, "spawn");
  return missingPermissions(host, host.users.self(), "spawn").length === 0 || firstGM(host) !== undefined;
}

async function prepare(
  host: Host,
  source: SpawnSource,
  updates: Updates,
  callbacks: SpawnCallbacks,
  options: SpawnOptions,
): Promise<Summons | undefined> {
  const scene = viewedScene(host);
  const copy = copyUpdates(updates);
  const shorthandOptions = copyShorthandOptions(options);
  assertCallbacks(callbacks, ["pre", "post", "show"]);
  // A menu's blank number field gives NaN.
  const duplicates = Object.is(options.duplicates, NaN) ? 1 : Number(fromForm(options.duplicates) ?? 1);
  if (!Number.isInteger(duplicates) || duplicates < 0 || duplicates > MAX_DUPLICATES) {
    throw new RangeError(`options.duplicates must be a whole number from 0 to ${MAX_DUPLICATES}.`);
  }
  const origin =
    typeof source === "string" ? [...host.documents.actors()].find(({ name }) => name === source) : source;
  if (typeof source === "string" && !origin) {
    host.dialogs.notify("error", `There is no actor named "${source}" to spawn.`);
    return undefined;
  }
  const sourceFor = await tokenSourceOf(host, origin);
  const { token = {}, actor = {}, embedded = {} } = updates;
  const shared = options.overrides?.preserveData ? Object.assign(updates, { token, actor, embedded }) : copy;
  const control = { user: host.users.self().id, actor: actorOf(options.controllingActor)?.uuid };
  shared.actor.flags = combineChanges(asRecord(shared.actor.flags), {
    warpgate: { control: copyData(control) },
  });
  return {
    scene,
    sourceFor,
    updates: shared,
    callbacks,
    options: { ...options, ...shorthandOptions, duplicates },
  };
}

function tokenDataFor({ sourceFor, updates }: Summons, iteration: number): PlainData {
  const source = sourceFor(iteration);
  return castLike(source, mergeData(source, splitChanges(copyUpdates(updates)).token));
}

function forEvent({ options }: Summons): PlainData {
  return {
    ...options,
    controllingActor: actorOf(options.controllingActor)?.uuid,
    crosshairs: { ...options.crosshairs, tag: undefined },
  };
}

async function place(session: Session, location: Point, summons: Summons): Promise<string[]> {
  const { host, events } = session;
  const { scene, updates, callbacks, options } = summons;
  const { duplicates, comparisonKeys, updateOpts } = options;
  const series = { id: randomId(), count: duplicates };
  const ids: string[] = [];
  for (let iteration = 0; iteration < duplicates; iteration++) {
    if ((await callbacks.pre?.(location, updates, iteration)) === false) continue;
    if (host.canvas.scene()?.id !== scene.id) throw new Error("The viewed scene changed during the spawn.");
    const tokenData = positioned(host, summons, iteration, location);
    const token = await createToken(session, scene, {
      tokenData,
      updates: copyUpdates(updates),
      comparisonKeys,
      updateOpts,
      series,
    });
    if (!token) break;
    ids.push(token.id);
    if (options.notice) noticeToken(session, token, options.notice);
    await events.notify(EVENT.SPAWN, {
      uuid: token.uuid,
      actorData: actorDataOf(token),
      updates,
      options: forEvent(summons),
      iteration,
    });
    if ((await callbacks.post?.(location, token, updates, iteration)) === false) break;
  }
  return ids;
}

function positioned(host: Host, summons: Summons, iteration: number, center: Point): PlainData {
  assertPoint(center, "The location");
  const { scene, updates, options } = summons;
  const { level: given, ...tokenData } = tokenDataFor(summons, iteration);
  const viewed = host.canvas.level();
  const level = viewed && String(given ?? viewed);
  const ground = level ? baseElevationOf(scene, level) : 0;
  // A new token's elevation is 0 unless someone has set it.
  const elevation = updates.token.elevation == null && !tokenData.elevation ? ground : tokenData.elevation;
  const wanted = tokenBoundsAround(scene, tokenData, center);
  const avoidsCollisions = options.collision ?? options.duplicates > 1;
  const { x, y } = (avoidsCollisions && new PlaceableFit(host, wanted, { level }).find()) || wanted;
  return { ...tokenData, x: Math.round(x), y: Math.round(y), elevation, ...(level && { level }) };
}
