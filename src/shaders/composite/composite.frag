#version 300 es
in vec2 vUv;
out vec4 finalColor;

uniform sampler2D uStill;
uniform sampler2D uAnimated;
uniform sampler2D uCarried;
uniform sampler2D uMask;
uniform sampler2D uFog;
uniform sampler2D uZones;
uniform sampler2D uGrades;
uniform vec4 uFogWindow;
// The size of a texel: of the mask in xy, and of the fog in zw.
uniform vec4 uTexels;
uniform vec4 uExplored;
// The target's height in viewports, and the viewport's in strips; 1 with darkness zones; 1 in an overview.
uniform vec4 uLayout;
// What the viewer's eyes do. The tint, and the gain of light.
uniform vec4 uLook;
// The saturation of lit and of unlit ground, the contrast, and the phase of tremors, which is negative without.
uniform vec4 uLookGrade;
uniform vec3 uAmbient;
uniform float uUnrestricted;
uniform float uAllLit;
uniform float uFogMode;
uniform float uOpaque;

// Zones, tremors and the strip of grades.
const bool EXTRAS = true;
const float FOG_EXPLORED = 1.0;
const float FOG_TINT = 2.0;
const float FOG_MANUAL = 3.0;
const vec3 UNEXPLORED_TINT = vec3(0.42, 0.42, 0.7);
const vec3 NIGHT_SIGHT = vec3(0.44, 0.47, 0.56);
const vec3 SEEN_AT_LEAST = vec3(0.25, 0.26, 0.33);
const vec3 BLACK = vec3(0.05, 0.03, 0.09);
const vec3 OVERVIEW_AT_LEAST = vec3(0.37, 0.39, 0.47);
const vec3 OVERVIEW_BLACK = vec3(0.17, 0.13, 0.22);
const float LIT = 0.125;

// 1 well inside the red channel's area, 0 on its edge and beyond: edges soften inward only.
float inset(sampler2D image, vec2 uv, vec2 reach) {
  float sum = textureLod(image, uv + reach, 0.0).r + textureLod(image, uv - reach, 0.0).r;
  reach.x = -reach.x;
  sum += textureLod(image, uv + reach, 0.0).r + textureLod(image, uv - reach, 0.0).r;
  return smoothstep(2.05, 3.95, sum);
}

float exploredShare(vec2 screen) {
  vec2 uv = uFogWindow.xy + screen * uFogWindow.zw;
  if (uv != clamp(uv, 0.0, 1.0) || textureLod(uFog, uv, 0.0).r <= 0.5) return 0.0;
  return inset(uFog, uv, uTexels.zw);
}

float peak(vec3 color) {
  return max(color.r, max(color.g, color.b));
}

// Light raises the brightness and replaces the hue apart: mixing a warm lamp with a blue night would give mauve.
vec3 illuminate(vec3 base, vec3 lightColor, float level) {
  vec3 hue = mix(base / peak(base), vec3(1.0), min(1.0, 3.0 * level));
  // Daylight washes a lamp's colour out.
  float strength = mix(0.75, 1.0, level) * (1.0 - 0.6 * base.r * base.r);
  return mix(peak(base), 1.0, level) * hue * (1.0 - strength * (peak(lightColor) - lightColor));
}

void main() {
  vec2 uv = vec2(vUv.x, vUv.y * uLayout.x);
  bool isStrip = EXTRAS && uv.y > 1.0;
  if (isStrip) uv.y = (uv.y - 1.0) * uLayout.y;
  vec4 mask = textureLod(uMask, uv, 0.0);
  float known = exploredShare(uv);
  float visible = uUnrestricted;
  if (uFogMode == FOG_MANUAL) {
    visible = known;
    mask.r = 0.0;
  }
  vec3 color = vec3(0.0);
  float lit = uAllLit;
  if (visible + mask.r > 0.0) {
    vec4 light = max(textureLod(uStill, uv, 0.0), max(textureLod(uAnimated, uv, 0.0), textureLod(uCarried, uv, 0.0)));
    vec3 base = uAmbient;
    if (EXTRAS && uLayout.z > 0.0) {
      vec4 zone = textureLod(uZones, uv, 0.0);
      if (zone.a > 0.25) {
        base = zone.rgb;
        lit = step(0.75, zone.a);
      }
    }
    lit = max(lit, min(1.0, light.a / LIT));
    if (visible == 0.0) {
      visible = inset(uMask, uv, 1.5 * uTexels.xy) * max(mask.g, lit);
      base = max(base, mix(SEEN_AT_LEAST, NIGHT_SIGHT, mask.a));
    }
    float level = clamp(uLook.a * (light.a - LIT) / (1.0 - LIT), 0.0, 1.0);
    color = illuminate(max(base, uLayout.w * OVERVIEW_AT_LEAST), light.rgb, level);
    color = mix(color, mix(BLACK, OVERVIEW_BLACK, uLayout.w), mask.b);
    if (EXTRAS && uLookGrade.w >= 0.0) {
      vec2 pixel = uv / uTexels.xy;
      color = vec3(0.5 + 0.08 * sin(0.09 * pixel.y + 1.5 * sin(0.03 * pixel.x) - uLookGrade.w));
    }
    color *= uLook.rgb;
  }
  if (isStrip) {
    vec4 lights = textureLod(uGrades, uv, 0.0);
    vec3 grade = vec3(2.0 * lights.rg - lights.a, lights.b);
    grade.xy = (1.0 + grade.xy) * (1.0 + vec2(mix(uLookGrade.y, uLookGrade.x, lit), uLookGrade.z)) - 1.0;
    grade *= visible;
    finalColor = vec4((1.0 + grade.xy) * 127.0 / 255.0, grade.z, 1.0);
    return;
  }
  if (uFogMode == FOG_TINT) color *= mix(UNEXPLORED_TINT, vec3(1.0), known);
  float explored = uFogMode == FOG_EXPLORED ? known : 0.0;
  finalColor = mix(uExplored * explored, vec4(color, 1.0), visible);
  finalColor.a = max(finalColor.a, uOpaque);
}
