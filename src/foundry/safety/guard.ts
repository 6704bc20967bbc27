import { levelOf, type SweepPolygon } from "../generations.js";
import { messageOf } from "../text.js";
import { outlinesDiffer } from "./outlines.js";

export const REASONS = ["mismatch", "error", "generation"] as const;

/** Why the module stepped aside. It is plain data: a player's client sends it to the game master. */
export interface Incident {
  reason: (typeof REASONS)[number];
  detail: string;
  sceneId?: string | null;
  query?: Record<string, unknown>;
  outlines?: { sightgate: number[]; core: number[] };
}

const FIRST_CHECKS = 20;
/** A check costs a sweep by core, so this bounds the gain. A prime, so that the same source is not always hit. */
const SAMPLE_INTERVAL = 499;

/** Decides when to compare with core, and whether the module may go on. */
export class Guard {
  /** Once set, core does everything until the page is loaded again. */
  incident: Incident | undefined;
  checks = 0;
  #checksOwed = FIRST_CHECKS;
  #sinceCheck = 0;

  constructor(private readonly onIncident: (incident: Incident) => void) {}

  get isCheckDue(): boolean {
    return this.#checksOwed > 0 || this.#sinceCheck >= SAMPLE_INTERVAL;
  }

  /** Has the next polygons compared, every one. */
  startChecking(count = FIRST_CHECKS): void {
    this.#checksOwed = count;
  }

  countPolygon(): void {
    this.#sinceCheck++;
  }

  compare(polygon: SweepPolygon, sightgate: number[], core: number[]): void {
    this.checks++;
    this.#checksOwed--;
    this.#sinceCheck = 0;
    try {
      if (!outlinesDiffer(sightgate, core)) return;
    } catch (error) {
      return this.fail(error, polygon);
    }
    const detail = `${polygon.config.type} (${polygon.origin.x}, ${polygon.origin.y})`;
    this.stepAside({ reason: "mismatch", detail, query: queryOf(polygon), outlines: { sightgate, core } });
  }

  fail(error: unknown, polygon?: SweepPolygon): void {
    console.error("Sightgate:", error);
    this.stepAside({ reason: "error", detail: messageOf(error), query: polygon && queryOf(polygon) });
  }

  stepAside(incident: Incident): void {
    if (this.incident) return;
    this.incident = { sceneId: game.canvas?.scene?.id, ...incident };
    this.onIncident(this.incident);
  }
}

function queryOf(polygon: SweepPolygon): Record<string, unknown> {
  const { x, y, elevation } = polygon.origin;
  const { type, radius, angle, rotation, externalRadius, priority, useThreshold } = polygon.config;
  const level = levelOf(polygon)?.id;
  return { x, y, elevation, level, type, radius, angle, rotation, externalRadius, priority, useThreshold };
}
