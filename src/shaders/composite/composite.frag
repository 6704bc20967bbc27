#version 300 es
in vec2 vUv;
out vec4 finalColor;

uniform sampler2D uStill;
uniform sampler2D uAnimated;
uniform sampler2D uCarried;
uniform sampler2D uMask;
uniform sampler2D uFog;
uniform vec4 uFogWindow;
// The size of a texel: of the mask in xy, and of the fog in zw.
uniform vec4 uTexels;
uniform vec4 uExplored;
uniform vec3 uAmbient;
uniform float uUnrestricted;
uniform float uAllLit;

const vec3 NIGHT_SIGHT = vec3(0.44, 0.47, 0.56);
const vec3 SEEN_AT_LEAST = vec3(0.25, 0.26, 0.33);
const vec3 BLACK = vec3(0.05, 0.03, 0.09);

// 1 well inside the red channel's area, 0 on its edge and beyond: edges soften inward only.
float inset(sampler2D image, vec2 uv, vec2 reach) {
  float sum = textureLod(image, uv + reach, 0.0).r + textureLod(image, uv - reach, 0.0).r;
  reach.x = -reach.x;
  sum += textureLod(image, uv + reach, 0.0).r + textureLod(image, uv - reach, 0.0).r;
  return smoothstep(2.05, 3.95, sum);
}

void main() {
  vec4 mask = textureLod(uMask, vUv, 0.0);
  float visible = uUnrestricted;
  vec3 color = vec3(0.0);
  if (visible + mask.r > 0.0) {
    vec4 light = max(textureLod(uStill, vUv, 0.0), max(textureLod(uAnimated, vUv, 0.0), textureLod(uCarried, vUv, 0.0)));
    vec3 base = uAmbient;
    if (visible == 0.0) {
      visible = inset(uMask, vUv, 1.5 * uTexels.xy) * max(max(mask.g, light.a), uAllLit);
      base = max(base, mix(SEEN_AT_LEAST, NIGHT_SIGHT, mask.a));
    }
    color = base * (1.0 - max(light.r, max(light.g, light.b))) + light.rgb;
    // Daylight washes a lamp's colour out.
    color = mix(mix(color, max(color, base), 0.6), BLACK, mask.b);
  }
  float explored = 0.0;
  vec2 fogUv = uFogWindow.xy + vUv * uFogWindow.zw;
  if (visible < 1.0 && uExplored.a > 0.0 && fogUv == clamp(fogUv, 0.0, 1.0) && textureLod(uFog, fogUv, 0.0).r > 0.5) {
    explored = inset(uFog, fogUv, uTexels.zw);
  }
  finalColor = mix(uExplored * explored, vec4(color, 1.0), visible);
}
