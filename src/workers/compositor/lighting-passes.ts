import type { Renderer, TextureSource } from "pixi.js";
import { rectsOverlap } from "../../geometry/rect.js";
import type { Circle } from "../../geometry/types.js";
import { dataEquals } from "../../scene/plain-data.js";
import type { AnimatedShader } from "../../shaders/animation/animated-shader.js";
import { createFillShader, FILL_ATTRIBUTES } from "../../shaders/fill/fill-shader.js";
import { createLightShader, LIGHT_ATTRIBUTES } from "../../shaders/light/light-shader.js";
import { createMaskShader, MASK_ATTRIBUTES } from "../../shaders/mask/mask-shader.js";
import type { LightingZone } from "../contracts.js";
import { givesVision, isLight, type LightSource, type Source, type SourcePolygon } from "../sources.js";
import type { PictureInputs } from "./compositor-service.js";
import { gradeValues, isGrading, lightValues, maskValues, zoneValues } from "./palette.js";
import type { Drawable } from "./polygon-meshes.js";
import { type PassStyle, PolygonPass } from "./polygon-pass.js";

type Zone = Circle & LightingZone;

const moves = ({ source }: SourcePolygon): boolean => source.kind !== "vision" && source.animation !== null;

class AnimatedPass<Kind extends Source> extends PolygonPass<Kind> {
  #time: number | null = null;

  constructor(private readonly style: PassStyle<Kind> & { shader: AnimatedShader }) {
    super(style);
  }

  drawAt(renderer: Renderer, polygons: SourcePolygon<Kind>[], { viewport, time }: PictureInputs): void {
    const looks = polygons.flatMap(({ source }) => (source.kind !== "vision" && source.animation) || []);
    const shownTime = looks.length > 0 ? time : null;
    this.style.shader.setTime(
      shownTime,
      looks.some((look) => look !== "torch" && look !== "pulse"),
    );
    this.draw(renderer, polygons, viewport, shownTime !== this.#time);
    this.#time = shownTime;
  }
}

function lightPass(): AnimatedPass<LightSource> {
  const shader = createLightShader();
  return new AnimatedPass({ shader, attributes: LIGHT_ATTRIBUTES, valuesOf: lightValues, softEdges: true });
}

function fillPass<Kind extends Circle>(valuesOf: (source: Kind) => number[]): PolygonPass<Kind> {
  const shader = createFillShader();
  return new PolygonPass({
    shader,
    attributes: FILL_ATTRIBUTES,
    valuesOf,
    blendMode: "normal",
  });
}

/** The textures that the composite shader combines. One with nothing in it is a single pixel. */
export class LightingPasses {
  readonly #passes = {
    // Apart, so that neither a flame nor a step redraws the lights that stand still.
    still: lightPass(),
    animated: lightPass(),
    carried: lightPass(),
    mask: new AnimatedPass<Source>({
      shader: createMaskShader(),
      attributes: MASK_ATTRIBUTES,
      valuesOf: maskValues,
    }),
    zones: fillPass<Zone>(zoneValues),
    grades: fillPass(gradeValues),
  };
  /** Each request brings a new copy of the zones, and the pass tells changes by identity. */
  #zones: { data: LightingZone[]; drawn: Drawable<Zone>[] } = { data: [], drawn: [] };

  get textures(): Record<"still" | "animated" | "carried" | "mask" | "zones" | "grades", TextureSource> {
    const entries = Object.entries(this.#passes).map(([name, { texture }]) => [name, texture.source]);
    return Object.fromEntries(entries);
  }

  /** Says whether something that moves is seen, and whether something changes the map's own colours. */
  draw(renderer: Renderer, inputs: PictureInputs): { isAnimated: boolean; isGraded: boolean } {
    const { visibility, ambience, viewport, time } = inputs;
    const { still, animated, carried, mask, zones, grades } = this.#passes;
    const inView = [...visibility.polygons.values()].filter(
      ({ points, bounds, grounds }) =>
        points.length > 0 &&
        rectsOverlap(bounds, viewport.rect) &&
        (grounds?.some(({ area }) => area.length > 0) ?? true),
    );
    const viewers = ambience.unrestricted ? [] : inView.filter(givesVision);
    const darkness = inView.filter(({ source }) => source.kind === "darkness");
    const lights = inView.filter(isLight);
    const isSeen = ({ bounds }: SourcePolygon): boolean =>
      ambience.unrestricted ||
      ambience.fog === "manual" ||
      viewers.some((viewer) => rectsOverlap(viewer.bounds, bounds));
    const fixed = lights.filter(({ source }) => !source.carried);
    const graded = lights.filter((light) => light.source.grade && isSeen(light));

    still.drawAt(
      renderer,
      fixed.filter((light) => !moves(light)),
      inputs,
    );
    animated.drawAt(renderer, fixed.filter(moves), inputs);
    carried.drawAt(
      renderer,
      lights.filter(({ source }) => source.carried),
      inputs,
    );
    mask.drawAt(renderer, [...viewers, ...darkness], inputs);
    zones.draw(renderer, this.#drawnZones(ambience.zones ?? []), viewport);
    grades.draw(renderer, graded, viewport);

    const isMoving = (polygon: SourcePolygon): boolean => moves(polygon) && isSeen(polygon);
    return {
      isAnimated:
        time !== null &&
        (lights.some(isMoving) || darkness.some(isMoving) || ambience.look?.mode === "tremorsense"),
      isGraded: graded.length > 0 || isGrading(ambience.look),
    };
  }

  destroy(): void {
    for (const pass of Object.values(this.#passes)) pass.destroy();
  }

  #drawnZones(data: LightingZone[]): Drawable<Zone>[] {
    if (dataEquals(data, this.#zones.data)) return this.#zones.drawn;
    const drawn = data.map((zone) => ({
      source: { ...zone, x: 0, y: 0, radius: Infinity },
      points: new Float64Array(),
      grounds: [{ level: zone.level, area: zone.shown }],
    }));
    return (this.#zones = { data, drawn }).drawn;
  }
}
