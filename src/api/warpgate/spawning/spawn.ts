import { assertPoint } from "../../../geometry/arguments.js";
import type { Point } from "../../../geometry/types.js";
import { combineChanges, mergeData } from "../../../scene/merge.js";
import {
  asRecord,
  copyData,
  getProperty,
  isRecord,
  randomId,
  type PlainData,
} from "../../../scene/plain-data.js";
import { actorOf, assertCallbacks, viewedScene } from "../arguments.js";
import { showCrosshairs, type CrosshairsCallbacks, type CrosshairsConfig } from "../crosshairs/crosshairs.js";
import { actorDataOf, EVENT } from "../events.js";
import type { Host, HostActor, HostScene, HostToken } from "../host.js";
import { modernize } from "../mutation/legacy.js";
import {
  copyShorthandOptions,
  copyUpdates,
  splitChanges,
  type Shorthand,
  type ShorthandOptions,
  type Updates,
} from "../mutation/shorthand.js";
import type { Overrides } from "../mutation/stored-stack.js";
import { noticeToken, type NoticeConfig } from "../notice.js";
import type { Session } from "../session.js";
import { firstGM, missingPermissions, warnOfMissingPermissions } from "../users.js";
import { baseActorOf, createToken } from "./create-token.js";
import { PlaceableFit } from "./placeable-fit.js";

/** A world actor's name, an actor, or a token's unsaved document or data. */
export type SpawnSource = string | object;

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

const MOST_DUPLICATES = 1000;

/** One call of `spawn` or `spawnAt`, with checked arguments. */
interface Summons {
  scene: HostScene;
  /** The token data for the duplicate with this number. */
  sourceFor(iteration: number): PlainData;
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
    icon: getProperty(tokenData, "texture.src") as string,
    ...options.crosshairs,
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
  location: Point,
  source: SpawnSource,
  updates: Updates,
  callbacks: SpawnCallbacks,
  options: SpawnOptions,
): Promise<string[]> {
  assertPoint(location, "The location");
  const summons = await prepare(session.host, source, updates, callbacks, options);
  return summons && maySpawn(session.host) ? place(session, { x: location.x, y: location.y }, summons) : [];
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
  const duplicates = Number(options.duplicates ?? 1);
  if (!Number.isInteger(duplicates) || duplicates < 0 || duplicates > MOST_DUPLICATES) {
    throw new RangeError(`options.duplicates must be a whole number from 0 to ${MOST_DUPLICATES}.`);
  }
  const origin =
    typeof source === "string" ? [...host.documents.actors()].find(({ name }) => name === source) : source;
  if (typeof source === "string" && !origin) {
    host.dialogs.notify("error", `There is no actor named "${source}" to spawn.`);
    return undefined;
  }
  const sourceFor = await tokenSources(host, origin);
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

/** Every duplicate starts from the same data. Only art that came from a wildcard is chosen anew. */
async function tokenSources(host: Host, origin: unknown): Promise<Summons["sourceFor"]> {
  if (!isRecord(origin))
    throw new TypeError("What to spawn must be an actor's name, an actor or a token's data.");
  const source =
    origin.documentName === "Actor" ? await (origin as unknown as HostActor).getTokenDocument() : origin;
  const { _id, ...data } = copyData(source as PlainData, "token");
  // A prototype token has no actorId, but knows its actor.
  data.actorId ??= ((origin.actor ?? origin.parent) as HostActor | undefined)?.id;
  const modern = {
    ...modernize("Token", { ...data, delta: undefined }),
    delta: data.delta ?? data.actorData,
  };
  const actor = baseActorOf(host, modern);
  const prototype = asRecord(actor.toObject().prototypeToken);
  const images = prototype.randomImg ? await actor.getTokenImages() : [];
  const art = getProperty(modern, "texture.src");
  const withRandomArt = (): PlainData =>
    mergeData(modern, { texture: { src: images[Math.floor(Math.random() * images.length)] } });
  const isPattern = images.length > 0 && art === getProperty(prototype, "texture.src");
  const first = isPattern ? withRandomArt() : modern;
  return (iteration) =>
    iteration > 0 && (isPattern || images.includes(art as string)) ? withRandomArt() : first;
}

function tokenDataFor({ sourceFor, updates }: Summons, iteration: number): PlainData {
  return mergeData(sourceFor(iteration), splitChanges(copyUpdates(updates)).token);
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
    const tokenData = positioned(
      host,
      tokenDataFor(summons, iteration),
      location,
      options.collision ?? duplicates > 1,
    );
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

function positioned(host: Host, tokenData: PlainData, center: Point, avoidsCollisions: boolean): PlainData {
  assertPoint(center, "The location");
  const size = host.canvas.grid().tokenSize(Number(tokenData.width ?? 1), Number(tokenData.height ?? 1));
  const wanted = { x: center.x - size.width / 2, y: center.y - size.height / 2, ...size };
  const { x, y } = (avoidsCollisions && new PlaceableFit(host, wanted).find()) || wanted;
  const level = host.canvas.level();
  return { ...tokenData, x: Math.round(x), y: Math.round(y), ...(level && { level }) };
}
