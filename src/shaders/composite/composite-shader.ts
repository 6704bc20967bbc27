import { Shader, type TextureSource } from "pixi.js";
import { createScreenPrograms } from "../screen/screen.js";
import fragment from "./composite.frag?raw";
import wgsl from "./composite.wgsl?raw";

export interface CompositeSettings {
  fog: TextureSource;
  /** Where the picture lies on the fog's texture. */
  fogWindow: number[];
  size: { width: number; height: number };
  ambient: number[];
  /** Null shows no explored ground. */
  explored: number[] | null;
  unrestricted: boolean;
  isAllLit: boolean;
}

/** Combines light, vision and fog into the colour that multiplies the map. Alpha is zero where nothing is known. */
export class CompositeShader extends Shader {
  constructor(textures: Record<"still" | "animated" | "carried" | "mask" | "fog", TextureSource>) {
    super({
      ...createScreenPrograms("sightgate-composite", fragment, wgsl),
      resources: {
        composite: {
          uFogWindow: { type: "vec4<f32>", value: new Float32Array(4) },
          uTexels: { type: "vec4<f32>", value: new Float32Array(4) },
          uExplored: { type: "vec4<f32>", value: new Float32Array(4) },
          uAmbient: { type: "vec3<f32>", value: new Float32Array(3) },
          uUnrestricted: { type: "f32", value: 0 },
          uAllLit: { type: "f32", value: 0 },
        },
        uStill: textures.still,
        uAnimated: textures.animated,
        uCarried: textures.carried,
        uMask: textures.mask,
        uFog: textures.fog,
        uSampler: textures.mask.style,
      },
    });
  }

  set({ fog, fogWindow, size, ambient, explored, unrestricted, isAllLit }: CompositeSettings): void {
    const { uniforms } = this.resources.composite;
    this.resources.uFog = fog;
    uniforms.uFogWindow.set(fogWindow);
    uniforms.uTexels.set([1 / size.width, 1 / size.height, 1 / fog.width, 1 / fog.height]);
    uniforms.uExplored.set(explored ? [...explored, 1] : [0, 0, 0, 0]);
    uniforms.uAmbient.set(ambient);
    uniforms.uUnrestricted = Number(unrestricted);
    uniforms.uAllLit = Number(isAllLit);
    this.resources.composite.update();
  }
}
