import { levelOf, type Ray, type SweepPolygon } from "../generations.js";
import { messageOf } from "../text.js";

export const REASONS = ["mismatch", "error", "generation"] as const;

/** Why the module stepped aside. It is plain data: a player's client sends it to the game master. */
export interface Incident {
  reason: (typeof REASONS)[number];
  detail: string;
  sceneId?: string | null;
  /** Whether it holds for that scene alone. */
  isSceneOnly?: boolean;
  query?: Record<string, unknown>;
  /** For a ray, its collisions. */
  outlines?: { sightgate: number[]; core: number[] };
}

/** Knows where the module has stepped aside. Core does everything there until the page is loaded again. */
export class Guard {
  #everywhere: Incident | undefined;
  readonly #byScene = new Map<Incident["sceneId"], Incident>();

  constructor(private readonly onIncident: (incident: Incident) => void) {}

  /** The one that holds for the viewed scene. */
  get incident(): Incident | undefined {
    return this.#everywhere ?? (this.#byScene.size > 0 ? this.#byScene.get(viewedSceneId()) : undefined);
  }

  mismatch(ours: SweepPolygon, core: SweepPolygon, ray?: Ray): void {
    const place = ({ x, y }: { x: number; y: number }): string => `(${x}, ${y})`;
    this.stepAside({
      reason: "mismatch",
      detail: `${ours.config.type} ${place(ours.origin)}${ray ? ` → ${place(ray.B)}` : ""}`,
      isSceneOnly: true,
      query: { ...queryOf(ours), destination: ray && { x: ray.B.x, y: ray.B.y } },
      outlines: { sightgate: ours.points, core: core.points },
    });
  }

  failOnScene(error: unknown, polygon: SweepPolygon): void {
    this.fail(error, { isSceneOnly: true, query: queryOf(polygon) });
  }

  fail(error: unknown, context?: Partial<Incident>): void {
    console.error("Sightgate:", error);
    this.stepAside({ reason: "error", detail: messageOf(error), ...context });
  }

  stepAside(cause: Incident): void {
    if (cause.isSceneOnly ? this.incident : this.#everywhere) return;
    const incident = { sceneId: viewedSceneId(), ...cause };
    if (incident.isSceneOnly) this.#byScene.set(incident.sceneId, incident);
    else this.#everywhere = incident;
    this.onIncident(incident);
  }
}

function viewedSceneId(): Incident["sceneId"] {
  return game.canvas?.scene?.id;
}

function queryOf(polygon: SweepPolygon): Record<string, unknown> {
  const { x, y, elevation } = polygon.origin;
  const { type, radius, angle, rotation, externalRadius, priority, useThreshold } = polygon.config;
  const level = levelOf(polygon)?.id;
  return { x, y, elevation, level, type, radius, angle, rotation, externalRadius, priority, useThreshold };
}
