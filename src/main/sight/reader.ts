import type { Ambience, Frame, Trail } from "../../workers/contracts.js";
import type { LightSource, Source } from "../../workers/sources.js";
import type { LayerContext, PlacedDoor, PlacedToken, TokenMove, Viewed } from "../layers/context.js";
import { prefersReducedMotion } from "../layers/stage/frames.js";
import type { Inputs, Targets } from "../pipeline/session.js";
import { frameFor } from "./framing.js";
import { ambienceOf, ambientLights, seersOf, tokenLight, tokenVision } from "./sources.js";

/** A token is seen when any of the middle half of it is. */
export function toleranceOf({ externalRadius }: PlacedToken): number {
  return externalRadius / 2;
}

/** Reads the pipeline's inputs from the documents and the other layers. */
export class Reader {
  #lights: LightSource[] | null = null;
  #cast: { tokens: readonly PlacedToken[]; seers: Set<PlacedToken> } | null = null;
  #doors: { list: readonly PlacedDoor[]; targets: Targets } | null = null;
  #frame: Frame | null = null;

  constructor(
    private readonly context: LayerContext,
    readonly viewed: Viewed,
  ) {}

  get ambience(): Ambience {
    return ambienceOf(this.viewed, this.#readCast().seers.size > 0);
  }

  /** The tokens that are seen or not by where they are. The viewer's own seers always show. */
  get others(): PlacedToken[] {
    const { tokens, seers } = this.#readCast();
    return tokens.filter((token) => !seers.has(token));
  }

  outdateLights(): void {
    this.#lights = null;
  }

  outdateTokens(): void {
    this.#cast = null;
  }

  read(): Inputs {
    // A jump would otherwise cost two rounds: one for the place, and one for the trail that the next frame reports.
    this.context.tokens.flushMoves();
    const { context, viewed, ambience } = this;
    const { tokens, seers } = this.#readCast();
    const sources: Source[] = (this.#lights ??= ambientLights(viewed)).slice();
    for (const token of tokens) {
      const light = tokenLight(token, viewed.scene);
      if (light) sources.push(light);
      if (seers.has(token)) sources.push(tokenVision(token, viewed.scene));
    }
    const others = ambience.unrestricted ? [] : this.others;
    const points = others.flatMap((token) => [token.center.x, token.center.y, toleranceOf(token)]);
    return {
      sources,
      ambience,
      frame: (this.#frame = frameFor(context.view, context.renderer.resolution, this.#frame)),
      time: prefersReducedMotion() ? null : performance.now() / 1000,
      tokens: { ids: others.map(({ id }) => id), points: new Float64Array(points) },
      doors: this.#readDoors(),
    };
  }

  /** Null if the move explores nothing for this viewer. */
  trailOf({ token, path }: TokenMove): Trail | null {
    const { scene } = this.viewed;
    if (!scene.fog.exploration || !this.#readCast().seers.has(token)) return null;
    const light = tokenLight(token, scene);
    return {
      vision: tokenVision(token, scene),
      light: light?.kind === "light" ? light : null,
      path: path.slice(),
    };
  }

  #readCast(): { tokens: readonly PlacedToken[]; seers: Set<PlacedToken> } {
    if (this.#cast) return this.#cast;
    const tokens = this.context.tokens.placeables;
    return (this.#cast = { tokens, seers: new Set(seersOf(tokens, this.viewed)) });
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
