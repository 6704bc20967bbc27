import { assertPoint } from "../../geometry/arguments.js";
import type { Point } from "../../geometry/types.js";
import type { PlainData } from "../../scene/plain-data.js";
import { assertObject, viewedScene } from "./arguments.js";
import type { Host, HostToken, HostUser } from "./host.js";
import { centerOf } from "./placement.js";
import type { Session } from "./session.js";
import { actingUserId, userById } from "./users.js";

export interface NoticeConfig {
  /** True, or the host's name of a style. */
  ping?: boolean | string;
  /** True, or how many milliseconds it takes. */
  pan?: boolean | number;
  zoom?: number;
  /** Whose colour the ping has. Only a game master can name another user. */
  sender?: string;
  /** User ids. Default: the caller. */
  receivers?: string[];
}

const PAN_MS = 250;

export function notice(
  { host, messenger }: Session,
  place: Point & { scene?: { id: string } | null },
  config: NoticeConfig = {},
): void {
  assertPoint(place, "The notice's place");
  assertObject(config, "The notice's config");
  const self = host.users.self();
  const { ping, pan, zoom, sender, receivers = [self.id] } = config;
  if (!Array.isArray(receivers)) throw new TypeError("receivers must be an array of user ids.");
  const body = {
    x: place.x,
    y: place.y,
    sceneId: (place.scene ?? viewedScene(host)).id,
    ping,
    pan,
    zoom,
    sender,
    receivers,
  };
  if (receivers.some((id) => id !== self.id)) messenger.announce("notice", body);
  showNotice(host, body, self);
}

export function noticeToken(session: Session, token: HostToken, config: NoticeConfig): void {
  notice(session, { ...centerOf(token), scene: token.parent }, config);
}

export function showNotice(
  host: Host,
  { x, y, sceneId, ping, pan, zoom, sender, receivers }: PlainData,
  from: HostUser,
): void {
  const { canvas } = host;
  const isForMe = Array.isArray(receivers) && receivers.includes(host.users.self().id);
  if (!isForMe || canvas.scene()?.id !== sceneId || !Number.isFinite(x) || !Number.isFinite(y)) return;
  const point = { x, y } as Point;
  const positive = (value: unknown): number | undefined =>
    Number.isFinite(value) && Number(value) > 0 ? Number(value) : undefined;
  if (pan || positive(zoom))
    canvas.panTo({ ...point, zoom: positive(zoom), duration: positive(pan) ?? PAN_MS });
  const { color } = userById(host, actingUserId(from, sender)) ?? from;
  if (ping) canvas.ping(point, { style: typeof ping === "string" ? ping : undefined, color: String(color) });
}
