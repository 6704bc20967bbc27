import { asRecord } from "../../scene/plain-data.js";
import { broadcast, listen } from "../socket.js";
import { paragraphs, text } from "../text.js";
import { type Incident, REASONS } from "./guard.js";
import { downloadReport } from "./report.js";

const MAX_DETAIL_LENGTH = 300;

/** Tells the game masters when the module steps aside, on their own client or on anyone else's. */
export class Alerts {
  /** The newest that this client has heard of. */
  latest: Incident | undefined;
  #own: Incident | undefined;
  /** One dialog for a user and scene: a client must not be able to bury the game master in more. */
  readonly #shownFor = new Set<string>();

  /** Call when the game is ready. */
  start(): void {
    listen("stepped-aside", (payload, senderId) => {
      const sender = game.users.get(senderId);
      const incident = readIncident(payload);
      if (sender && incident) this.#show(incident, sender);
    });
    // A game master counts as connected some time before that page can listen.
    listen("game-master-ready", (_, senderId) => {
      if (game.users.get(senderId)?.isGM) this.#tell();
    });
    if (game.user.isGM) broadcast("game-master-ready", {});
    this.#tell();
  }

  announce(incident: Incident): void {
    console.warn(`Sightgate has stepped aside (${incident.reason}): ${incident.detail}`);
    this.latest = this.#own = incident;
    if (game.ready) this.#tell();
  }

  #tell(): void {
    if (!this.#own) return;
    this.#show(this.#own, game.user);
    // Every client meets an unknown generation, so each game master knows already.
    if (this.#own.reason !== "generation") broadcast("stepped-aside", this.#own);
  }

  #show(incident: Incident, user: User): void {
    const key = `${user.uuid} ${game.scenes.get(incident.sceneId ?? "")?.id}`;
    if (!game.user.isGM || this.#shownFor.has(key)) return;
    this.#shownFor.add(key);
    this.latest = incident;
    void offerReport(incident, user.name);
  }
}

async function offerReport(incident: Incident, user: string): Promise<void> {
  const cause = text(`aside.${incident.reason}`, { detail: incident.detail });
  const scene = incident.isSceneOnly ? game.scenes.get(incident.sceneId ?? "")?.name : undefined;
  const consequence = scene ? text("aside.onScene", { user, scene }) : text("aside.everywhere", { user });
  await foundry.applications.api.DialogV2.wait({
    window: { title: text("aside.title") },
    position: { width: 480 },
    content: paragraphs(cause, consequence, text("aside.report")),
    buttons: [
      { action: "download", label: text("aside.download"), callback: () => downloadReport(incident) },
      { action: "dismiss", label: text("close") },
    ],
    rejectClose: false,
  });
}

function readIncident(payload: unknown): Incident | undefined {
  const { reason, detail, sceneId, isSceneOnly, query, outlines } = asRecord(payload);
  const known = REASONS.find((candidate) => candidate === reason);
  if (!known || typeof detail !== "string") return undefined;
  return {
    reason: known,
    detail: detail.slice(0, MAX_DETAIL_LENGTH),
    sceneId: typeof sceneId === "string" ? sceneId : null,
    isSceneOnly: isSceneOnly === true,
    query: asRecord(query),
    outlines: outlines as Incident["outlines"],
  };
}
