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
uniform float uFogMode;
uniform float uOpaque;

const float FOG_EXPLORED = 1.0;
const float FOG_TINT = 2.0;
const float FOG_MANUAL = 3.0;
const vec3 UNEXPLORED_TINT = vec3(0.42, 0.42, 0.7);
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

float exploredShare() {
  vec2 uv = uFogWindow.xy + vUv * uFogWindow.zw;
  if (uv != clamp(uv, 0.0, 1.0) || textureLod(uFog, uv, 0.0).r <= 0.5) return 0.0;
  return inset(uFog, uv, uTexels.zw);
}

void main() {
  vec4 mask = textureLod(uMask, vUv, 0.0);
  float visible = uUnrestricted;
  if (uFogMode == FOG_MANUAL) {
    visible = exploredShare();
    mask.r = 0.0;
  }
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
  if (uFogMode == FOG_TINT) color *= mix(UNEXPLORED_TINT, vec3(1.0), exploredShare());
  float explored = 0.0;
  if (visible < 1.0 && uFogMode == FOG_EXPLORED) explored = exploredShare();
  finalColor = mix(uExplored * explored, vec4(color, 1.0), visible);
  finalColor.a = max(finalColor.a, uOpaque);
}
