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

/**
 * An effect with its constant `EXTRAS` off and on. Most scenes need none of what that guards, and are spared
 * compiling it, as well as running it on renderers that take every branch.
 */
export function createVariants(
  build: (fragment: string, wgsl: string) => Programs,
  fragment: string,
  wgsl: string,
): Record<"plain" | "full", Programs> {
  const turnOff = (source: string): string => source.replace("EXTRAS = true", "EXTRAS = false");
  return { plain: build(turnOff(fragment), turnOff(wgsl)), full: build(fragment, wgsl) };
}
