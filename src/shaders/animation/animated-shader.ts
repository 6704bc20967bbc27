import { Shader } from "pixi.js";
import globals from "../globals.wgsl?raw";
import { createPrograms } from "../programs.js";
import animationGlsl from "./animation.glsl?raw";
import animationWgsl from "./animation.wgsl?raw";

/** Seconds. Beyond this a float is too coarse for a smooth flame. */
export const CLOCK_PERIOD = 3600;

/**
 * An effect that can call `animate`. It has the uniform `uClock`, the time and 1 while that runs, and the attribute
 * `aMotion`: the kind of animation, its depth, its speed and its phase.
 */
export class AnimatedShader extends Shader {
  constructor(name: string, vertex: string, fragment: string, wgsl: string) {
    const wholeFragment = fragment.replace("#include <animation>", animationGlsl);
    super({
      ...createPrograms(name, vertex, wholeFragment, globals + animationWgsl + wgsl),
      resources: { clock: { uClock: { type: "vec2<f32>", value: new Float32Array(2) } } },
    });
  }

  /** Null holds every source still. */
  setTime(seconds: number | null): void {
    const { clock } = this.resources;
    clock.uniforms.uClock.set(seconds === null ? [0, 0] : [seconds % CLOCK_PERIOD, 1]);
    clock.update();
  }
}
