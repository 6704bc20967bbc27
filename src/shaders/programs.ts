import { GlProgram, GpuProgram } from "pixi.js";

export interface Programs {
  glProgram: GlProgram;
  gpuProgram: GpuProgram;
}

/** One effect for both back ends. The WGSL holds `mainVertex` and `mainFragment`. */
export function createPrograms(name: string, vertex: string, fragment: string, wgsl: string): Programs {
  return {
    glProgram: GlProgram.from({ name, vertex, fragment, preferredFragmentPrecision: "highp" }),
    gpuProgram: GpuProgram.from({
      name,
      vertex: { source: wgsl, entryPoint: "mainVertex" },
      fragment: { source: wgsl, entryPoint: "mainFragment" },
    }),
  };
}
