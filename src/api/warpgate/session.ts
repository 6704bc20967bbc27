import type { Events } from "./events.js";
import type { Host } from "./host.js";
import type { Messenger } from "./messenger.js";
import type { ActorLocks } from "./mutation/actor-locks.js";

/** One client's running API. */
export interface Session {
  host: Host;
  messenger: Messenger;
  events: Events;
  locks: ActorLocks;
}
