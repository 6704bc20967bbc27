import { Shader } from "pixi.js";
import globals from "../globals.wgsl?raw";
import { createPrograms, createVariants } from "../programs.js";
import animationGlsl from "./animation.glsl?raw";
import animationWgsl from "./animation.wgsl?raw";

/** Seconds. Beyond this a float is too coarse for a smooth flame. */
export const CLOCK_PERIOD = 3600;

/**
 * An effect that can call `animate`. It has the uniform `uClock`, the time and 1 while that runs, and the attribute
 * `aMotion`: the kind of animation, its depth, its speed and its phase.
 */
export class AnimatedShader extends Shader {
  readonly #variants: ReturnType<typeof createVariants>;

  constructor(name: string, vertex: string, fragment: string, wgsl: string) {
    const variants = createVariants(
      (...sources) => createPrograms(name, vertex, ...sources),
      fragment.replace("#include <animation>", animationGlsl),
      globals + animationWgsl + wgsl,
    );
    super({
      ...variants.plain,
      resources: { clock: { uClock: { type: "vec2<f32>", value: new Float32Array(2) } } },
    });
    this.#variants = variants;
  }

  /** Null holds every source still. Without `hasPatterns` it can draw only the torch and the pulse. */
  setTime(seconds: number | null, hasPatterns: boolean): void {
    Object.assign(this, this.#variants[hasPatterns && seconds !== null ? "full" : "plain"]);
    const { clock } = this.resources;
    clock.uniforms.uClock.set(seconds === null ? [0, 0] : [seconds % CLOCK_PERIOD, 1]);
    clock.update();
  }
}
