import { AnimatedShader } from "../animation/animated-shader.js";
import fragment from "./light.frag?raw";
import vertex from "./light.vert?raw";
import wgsl from "./light.wgsl?raw";

/**
 * `aColor`: the colour less its grey, and the strength. `aFalloff`: the bright radius, the attenuation and the rim's
 * width, with lengths in radii.
 */
export const LIGHT_ATTRIBUTES = ["aColor", "aFalloff", "aMotion"];

/**
 * Writes a light's colour without its grey, so that blending by the maximum keeps hues: a white lamp adds none.
 * The lowest eighth of alpha says whether the place is lit, which animation never changes; the rest is the level.
 */
export function createLightShader(): AnimatedShader {
  return new AnimatedShader("sightgate-light", vertex, fragment, wgsl);
}
