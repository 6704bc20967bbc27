import { Shader, type TextureSource } from "pixi.js";
import { createVariants } from "../programs.js";
import { createScreenPrograms } from "../screen/screen.js";
import fragment from "./composite.frag?raw";
import wgsl from "./composite.wgsl?raw";

/** The values of `uFogMode`. */
const FOG_MODES = { off: 0, explored: 1, tint: 2, manual: 3 };

export interface CompositeSettings {
  fog: TextureSource;
  /** Where the picture lies on the fog's texture. */
  fogWindow: number[];
  size: { width: number; height: number };
  /** The rows under the picture that hold the map's grade; 0 if nothing changes the map's own colours. */
  stripRows: number;
  ambient: number[];
  hasZones: boolean;
  isOverview: boolean;
  /** For `uLook` and `uLookGrade`. */
  look: number[];
  explored: number[];
  fogMode: keyof typeof FOG_MODES;
  isOpaque: boolean;
  unrestricted: boolean;
  isAllLit: boolean;
}

/** Combines light, vision and fog into the colour that multiplies the map. Alpha is zero where nothing is known. */
export class CompositeShader extends Shader {
  readonly #variants: ReturnType<typeof createVariants>;

  constructor(
    textures: Record<"still" | "animated" | "carried" | "mask" | "fog" | "zones" | "grades", TextureSource>,
  ) {
    const variants = createVariants(
      (...sources) => createScreenPrograms("sightgate-composite", ...sources),
      fragment,
      wgsl,
    );
    super({
      ...variants.plain,
      resources: {
        composite: {
          uFogWindow: { type: "vec4<f32>", value: new Float32Array(4) },
          uTexels: { type: "vec4<f32>", value: new Float32Array(4) },
          uExplored: { type: "vec4<f32>", value: new Float32Array(4) },
          uLayout: { type: "vec4<f32>", value: new Float32Array(4) },
          uLook: { type: "vec4<f32>", value: new Float32Array(4) },
          uLookGrade: { type: "vec4<f32>", value: new Float32Array(4) },
          uAmbient: { type: "vec3<f32>", value: new Float32Array(3) },
          uUnrestricted: { type: "f32", value: 0 },
          uAllLit: { type: "f32", value: 0 },
          uFogMode: { type: "f32", value: 0 },
          uOpaque: { type: "f32", value: 0 },
        },
        uStill: textures.still,
        uAnimated: textures.animated,
        uCarried: textures.carried,
        uMask: textures.mask,
        uFog: textures.fog,
        uZones: textures.zones,
        uGrades: textures.grades,
        uSampler: textures.mask.style,
      },
    });
    this.#variants = variants;
  }

  set(settings: CompositeSettings): void {
    const { fog, fogWindow, fogMode, size, ambient, explored, unrestricted, isAllLit, isOpaque } = settings;
    const { uniforms } = this.resources.composite;
    this.resources.uFog = fog;
    uniforms.uFogWindow.set(fogWindow);
    uniforms.uTexels.set([1 / size.width, 1 / size.height, 1 / fog.width, 1 / fog.height]);
    uniforms.uExplored.set([...explored, 1]);
    const { stripRows, hasZones, isOverview, look } = settings;
    Object.assign(this, this.#variants[hasZones || stripRows > 0 ? "full" : "plain"]);
    const strips = size.height / (stripRows || 1);
    uniforms.uLayout.set([1 + stripRows / size.height, strips, Number(hasZones), Number(isOverview)]);
    uniforms.uLook.set(look.slice(0, 4));
    uniforms.uLookGrade.set(look.slice(4));
    uniforms.uAmbient.set(ambient);
    uniforms.uUnrestricted = Number(unrestricted);
    uniforms.uAllLit = Number(isAllLit);
    uniforms.uFogMode = FOG_MODES[fogMode];
    uniforms.uOpaque = Number(isOpaque);
    this.resources.composite.update();
  }
}
