struct CompositeUniforms {
  uFogWindow: vec4<f32>,
  uTexels: vec4<f32>,
  uExplored: vec4<f32>,
  uLayout: vec4<f32>,
  uLook: vec4<f32>,
  uLookGrade: vec4<f32>,
  uAmbient: vec3<f32>,
  uUnrestricted: f32,
  uAllLit: f32,
  uFogMode: f32,
  uOpaque: f32,
}

@group(1) @binding(0) var<uniform> composite: CompositeUniforms;
@group(1) @binding(1) var uStill: texture_2d<f32>;
@group(1) @binding(2) var uAnimated: texture_2d<f32>;
@group(1) @binding(3) var uCarried: texture_2d<f32>;
@group(1) @binding(4) var uMask: texture_2d<f32>;
@group(1) @binding(5) var uFog: texture_2d<f32>;
@group(1) @binding(6) var uZones: texture_2d<f32>;
@group(1) @binding(7) var uGrades: texture_2d<f32>;
@group(1) @binding(8) var uSampler: sampler;

// Zones, tremors and the strip of grades.
const EXTRAS = true;
const FOG_EXPLORED = 1.0;
const FOG_TINT = 2.0;
const FOG_MANUAL = 3.0;
const UNEXPLORED_TINT = vec3(0.42, 0.42, 0.7);
const NIGHT_SIGHT = vec3(0.44, 0.47, 0.56);
const SEEN_AT_LEAST = vec3(0.25, 0.26, 0.33);
const BLACK = vec3(0.05, 0.03, 0.09);
const OVERVIEW_AT_LEAST = vec3(0.37, 0.39, 0.47);
const OVERVIEW_BLACK = vec3(0.17, 0.13, 0.22);
const LIT = 0.125;

fn read(image: texture_2d<f32>, uv: vec2<f32>) -> vec4<f32> {
  return textureSampleLevel(image, uSampler, uv, 0.0);
}

// 1 well inside the red channel's area, 0 on its edge and beyond: edges soften inward only.
fn inset(image: texture_2d<f32>, uv: vec2<f32>, reach: vec2<f32>) -> f32 {
  let across = vec2(-reach.x, reach.y);
  let sum = read(image, uv + reach).r + read(image, uv - reach).r + read(image, uv + across).r + read(image, uv - across).r;
  return smoothstep(2.05, 3.95, sum);
}

fn exploredShare(screen: vec2<f32>) -> f32 {
  let uv = composite.uFogWindow.xy + screen * composite.uFogWindow.zw;
  if (any(uv != saturate(uv)) || read(uFog, uv).r <= 0.5) {
    return 0.0;
  }
  return inset(uFog, uv, composite.uTexels.zw);
}

fn peak(color: vec3<f32>) -> f32 {
  return max(color.r, max(color.g, color.b));
}

// Light raises the brightness and replaces the hue apart: mixing a warm lamp with a blue night would give mauve.
fn illuminate(base: vec3<f32>, lightColor: vec3<f32>, level: f32) -> vec3<f32> {
  let hue = mix(base / peak(base), vec3(1.0), min(1.0, 3.0 * level));
  // Daylight washes a lamp's colour out.
  let strength = mix(0.75, 1.0, level) * (1.0 - 0.6 * base.r * base.r);
  return mix(peak(base), 1.0, level) * hue * (1.0 - strength * (peak(lightColor) - lightColor));
}

@fragment
fn mainFragment(@location(0) screen: vec2<f32>) -> @location(0) vec4<f32> {
  let overview = composite.uLayout.w;
  let lookGrade = composite.uLookGrade;
  var uv = vec2(screen.x, screen.y * composite.uLayout.x);
  let isStrip = EXTRAS && uv.y > 1.0;
  if (isStrip) {
    uv.y = (uv.y - 1.0) * composite.uLayout.y;
  }
  var mask = read(uMask, uv);
  let known = exploredShare(uv);
  var visible = composite.uUnrestricted;
  if (composite.uFogMode == FOG_MANUAL) {
    visible = known;
    mask.r = 0.0;
  }
  var color = vec3(0.0);
  var lit = composite.uAllLit;
  if (visible + mask.r > 0.0) {
    let light = max(read(uStill, uv), max(read(uAnimated, uv), read(uCarried, uv)));
    var base = composite.uAmbient;
    if (EXTRAS && composite.uLayout.z > 0.0) {
      let zone = read(uZones, uv);
      if (zone.a > 0.25) {
        base = zone.rgb;
        lit = step(0.75, zone.a);
      }
    }
    lit = max(lit, min(1.0, light.a / LIT));
    if (visible == 0.0) {
      visible = inset(uMask, uv, 1.5 * composite.uTexels.xy) * max(mask.g, lit);
      base = max(base, mix(SEEN_AT_LEAST, NIGHT_SIGHT, mask.a));
    }
    let level = saturate(composite.uLook.a * (light.a - LIT) / (1.0 - LIT));
    color = illuminate(max(base, overview * OVERVIEW_AT_LEAST), light.rgb, level);
    color = mix(color, mix(BLACK, OVERVIEW_BLACK, overview), mask.b);
    if (EXTRAS && lookGrade.w >= 0.0) {
      let pixel = uv / composite.uTexels.xy;
      color = vec3(0.5 + 0.08 * sin(0.09 * pixel.y + 1.5 * sin(0.03 * pixel.x) - lookGrade.w));
    }
    color *= composite.uLook.rgb;
  }
  if (isStrip) {
    let lights = read(uGrades, uv);
    let eyes = vec2(mix(lookGrade.y, lookGrade.x, lit), lookGrade.z);
    let grade = visible * vec3((1.0 + 2.0 * lights.rg - lights.a) * (1.0 + eyes) - 1.0, lights.b);
    return vec4((1.0 + grade.xy) * 127.0 / 255.0, grade.z, 1.0);
  }
  if (composite.uFogMode == FOG_TINT) {
    color *= mix(UNEXPLORED_TINT, vec3(1.0), known);
  }
  let explored = select(0.0, known, composite.uFogMode == FOG_EXPLORED);
  let result = mix(composite.uExplored * explored, vec4(color, 1.0), visible);
  return vec4(result.rgb, max(result.a, composite.uOpaque));
}
