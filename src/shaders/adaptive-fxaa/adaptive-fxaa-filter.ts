import { type Container, Filter, type FilterSystem, type RenderSurface, Texture } from "pixi.js";
// A renderer made with `skipExtensionImports`, as the tabletop's is, would know no filters otherwise.
import "pixi.js/filters";
import { assertFinite } from "../../geometry/arguments.js";
import { createPrograms } from "../programs.js";
import fragment from "./adaptive-fxaa.frag?raw";
import vertex from "../filter.vert?raw";
import wgsl from "./adaptive-fxaa.wgsl?raw";

export interface AdaptiveFXAAOptions {
  /** The container whose scale on screen is the zoom. Without it the zoom counts as 1. */
  stage?: Container | null;
  /** Covers the screen. Where it is opaque, the picture is left alone. */
  tokenTexture?: Texture | null;
  /** Whether `tokenTexture` applies. Default `true`. */
  tokenKnockout?: boolean;
  /** The least contrast that counts as an edge. Default 1/128. */
  lumaMinimum?: number;
  /** The farthest it blends along an edge, in pixels. Default 8. */
  spanMax?: number;
}

const LUMA_REDUCTION = { zoomedOut: 0.6, zoomedIn: 0.02 };

/** Fast approximate anti-aliasing that eases off when zoomed out, where it would blur fine detail. */
export class AdaptiveFXAAFilter extends Filter {
  stage: Container | null;
  tokenTexture: Texture | null;
  tokenKnockout: boolean;

  constructor(options: AdaptiveFXAAOptions = {}) {
    const {
      stage = null,
      tokenTexture = null,
      tokenKnockout = true,
      lumaMinimum = 1 / 128,
      spanMax = 8,
    } = options;
    for (const [name, value] of Object.entries({ lumaMinimum, spanMax })) {
      assertFinite(value, name);
      if (value <= 0) throw new RangeError(`${name} must be above zero, not ${value}.`);
    }
    super({
      ...createPrograms("sightgate-adaptive-fxaa", vertex, fragment, wgsl),
      resolution: "inherit",
      antialias: "inherit",
      resources: {
        fxaa: {
          uScreenDimensions: { type: "vec2<f32>", value: new Float32Array(2) },
          uLumaMinimum: { type: "f32", value: lumaMinimum },
          uLumaReduction: { type: "f32", value: 0 },
          uSpanMax: { type: "f32", value: spanMax },
          uTokenKnockout: { type: "f32", value: 0 },
        },
        uTokenTexture: Texture.EMPTY.source,
      },
    });
    this.stage = stage;
    this.tokenTexture = tokenTexture;
    this.tokenKnockout = tokenKnockout;
  }

  static create(options?: AdaptiveFXAAOptions): AdaptiveFXAAFilter {
    return new AdaptiveFXAAFilter(options);
  }

  /** From 0.6 when zoomed far out, which smooths little, to 0.02 at a zoom of 1 or more. */
  get lumaReduction(): number {
    const { c = 0, d = 1 } = this.stage?.worldTransform ?? {};
    const { zoomedOut, zoomedIn } = LUMA_REDUCTION;
    return zoomedOut + (zoomedIn - zoomedOut) * Math.min(1, Math.hypot(c, d));
  }

  override apply(filters: FilterSystem, input: Texture, output: RenderSurface, clear: boolean): void {
    const { uniforms } = this.resources.fxaa;
    const { width, height } = filters.renderer.screen;
    uniforms.uScreenDimensions.set([width, height]);
    uniforms.uLumaReduction = this.lumaReduction;
    uniforms.uTokenKnockout = Number(this.tokenKnockout && this.tokenTexture !== null);
    this.resources.uTokenTexture = (this.tokenTexture ?? Texture.EMPTY).source;
    filters.applyFilter(this, input, output, clear);
  }
}
