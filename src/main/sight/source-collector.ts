import type { PictureSettings, Targets } from "../../pipeline/round-inputs.js";
import type { Ambience, Trail, Viewport } from "../../workers/contracts.js";
import type { LightSource, Source } from "../../workers/sources.js";
import type { LayerContext, PlacedDoor, PlacedToken, TokenMove, Viewed } from "../layers/context.js";
import { ambienceOf, ambientLights, type Audience, hasManualFog, playersOf, seesThrough } from "./sources.js";
import { tokenLight, tokenVision, visionTokensOf } from "./sources.js";
import { viewportFor } from "./viewport.js";

/** A token is seen when any of the middle half of it is. */
export function toleranceOf({ externalRadius }: PlacedToken): number {
  return externalRadius / 2;
}

/** The tokens of the level, and whom those with sight serve. */
interface TokenRoles {
  tokens: readonly PlacedToken[];
  audiences: Map<PlacedToken, Audience>;
  hasVisionTokens: boolean;
  /** Everyone whose fog is being explored. */
  explorers: string[];
}

/** Collects the pipeline's inputs from the documents and the other layers. */
export class SourceCollector {
  #lights: { sources: LightSource[]; explorers: string } | null = null;
  #roles: TokenRoles | null = null;
  #doors: { list: readonly PlacedDoor[]; targets: Targets } | null = null;
  #viewport: Viewport | null = null;

  constructor(
    private readonly context: LayerContext,
    readonly viewed: Viewed,
    private readonly showsExplored: () => boolean,
  ) {}

  get ambience(): Ambience {
    return ambienceOf(this.viewed, this.#readRoles().hasVisionTokens, this.showsExplored());
  }

  /** The tokens that are seen or not by where they are. Those that the viewer sees through always show. */
  get others(): PlacedToken[] {
    const { tokens, audiences } = this.#readRoles();
    return tokens.filter((token) => !audiences.get(token)?.vision);
  }

  outdateLights(): void {
    this.#lights = null;
  }

  outdateTokens(): void {
    this.#roles = null;
  }

  sources(): Source[] {
    const { tokens, explorers } = this.#readRoles();
    if (this.#lights?.explorers !== explorers.join())
      this.#lights = { sources: ambientLights(this.viewed, explorers), explorers: explorers.join() };
    const sources: Source[] = this.#lights.sources.slice();
    for (const token of tokens) sources.push(...this.#sourcesOf(token));
    return sources;
  }

  settings(): PictureSettings {
    const { context, ambience } = this;
    const others = ambience.unrestricted ? [] : this.others;
    const points = others.flatMap((token) => [token.center.x, token.center.y, toleranceOf(token)]);
    return {
      ambience,
      viewport: (this.#viewport = viewportFor(context.view, context.renderer.resolution, this.#viewport)),
      tokens: { ids: others.map(({ id }) => id), points: new Float64Array(points) },
      doors: this.#readDoors(),
    };
  }

  /** Null if the move explores nothing. A light explores for whoever sees what it shines on. */
  trailOf({ token, path }: TokenMove): Trail | null {
    if (this.#readRoles().explorers.length === 0) return null;
    const { globalLight, litGround } = this.ambience;
    const isAllLit = globalLight !== "off" && !litGround;
    const sources = this.#sourcesOf(token).filter(({ kind, explorers }) =>
      kind === "light" ? !isAllLit : explorers.length > 0,
    );
    return sources.length > 0 ? { sources, path: path.slice() } : null;
  }

  #sourcesOf(token: PlacedToken): Source[] {
    const { viewed } = this;
    const audience = this.#readRoles().audiences.get(token);
    const light = tokenLight(token, viewed);
    const sources: Source[] = audience ? [tokenVision(token, viewed, audience)] : [];
    if (light) sources.push(light);
    return sources;
  }

  #readRoles(): TokenRoles {
    if (this.#roles) return this.#roles;
    const { scene, user } = this.viewed;
    const tokens = this.context.tokens.placeables;
    const visionTokens = new Set(visionTokensOf(tokens, this.viewed));
    const isExploring = scene.tokenVision && scene.fog.exploration && !hasManualFog(scene);
    const players = isExploring ? playersOf(scene) : [];
    const gameMaster = isExploring && user.isGM && visionTokens.size > 0 ? [user.id] : [];
    const audiences = new Map<PlacedToken, Audience>();
    for (const token of tokens) {
      const vision = visionTokens.has(token);
      const owners = players.filter((player) => seesThrough(player, token)).map(({ id }) => id);
      // Tokens share the list where they can, so that a message holds it once.
      const explorers = !vision ? owners : owners.length > 0 ? [...gameMaster, ...owners] : gameMaster;
      if (vision || explorers.length > 0) audiences.set(token, { vision, explorers });
    }
    const explorers = [...gameMaster, ...players.map(({ id }) => id)];
    return (this.#roles = { tokens, audiences, explorers, hasVisionTokens: visionTokens.size > 0 });
  }

  #readDoors(): Targets {
    const list = this.context.walls.doors;
    if (this.#doors?.list === list) return this.#doors.targets;
    const ids = list.flatMap(({ id, testPoints }) => testPoints.map(() => id));
    const points = new Float64Array(3 * ids.length);
    let at = 0;
    for (const { testPoints } of list) for (const { x, y } of testPoints) points.set([x, y], 3 * at++);
    this.#doors = { list, targets: { ids, points } };
    return this.#doors.targets;
  }
}
