import { Shader } from "pixi.js";
import globals from "../globals.wgsl?raw";
import { createPrograms } from "../programs.js";
import fragment from "./light.frag?raw";
import vertex from "./light.vert?raw";
import wgsl from "./light.wgsl?raw";

/**
 * `aColor`: the tint, and the strength. `aFalloff`: the bright radius, the attenuation and the rim's width,
 * with lengths in radii. `aMotion`: the depth of flicker and of pulse, the speed and the phase.
 */
export const LIGHT_ATTRIBUTES = ["aColor", "aFalloff", "aMotion"];

/** Seconds. Beyond this a float is too coarse for a smooth flame. */
const CLOCK_PERIOD = 3600;

/** Writes a light's colour, and in alpha whether the place is lit. Animation never changes the latter. */
export class LightShader extends Shader {
  constructor() {
    super({
      ...createPrograms("sightgate-light", vertex, fragment, globals + wgsl),
      resources: { lightUniforms: { uClock: { type: "vec2<f32>", value: new Float32Array(2) } } },
    });
  }

  /** Null holds every light still. */
  setTime(seconds: number | null): void {
    const { lightUniforms } = this.resources;
    lightUniforms.uniforms.uClock.set(seconds === null ? [0, 0] : [seconds % CLOCK_PERIOD, 1]);
    lightUniforms.update();
  }
}
