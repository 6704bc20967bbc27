struct CompositeUniforms {
  uFogWindow: vec4<f32>,
  uTexels: vec4<f32>,
  uExplored: vec4<f32>,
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
@group(1) @binding(6) var uSampler: sampler;

const FOG_EXPLORED = 1.0;
const FOG_TINT = 2.0;
const FOG_MANUAL = 3.0;
const UNEXPLORED_TINT = vec3(0.42, 0.42, 0.7);
const NIGHT_SIGHT = vec3(0.44, 0.47, 0.56);
const SEEN_AT_LEAST = vec3(0.25, 0.26, 0.33);
const BLACK = vec3(0.05, 0.03, 0.09);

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

@fragment
fn mainFragment(@location(0) uv: vec2<f32>) -> @location(0) vec4<f32> {
  var mask = read(uMask, uv);
  var visible = composite.uUnrestricted;
  if (composite.uFogMode == FOG_MANUAL) {
    visible = exploredShare(uv);
    mask.r = 0.0;
  }
  var color = vec3(0.0);
  if (visible + mask.r > 0.0) {
    let light = max(read(uStill, uv), max(read(uAnimated, uv), read(uCarried, uv)));
    var base = composite.uAmbient;
    if (visible == 0.0) {
      visible = inset(uMask, uv, 1.5 * composite.uTexels.xy) * max(max(mask.g, light.a), composite.uAllLit);
      base = max(base, mix(SEEN_AT_LEAST, NIGHT_SIGHT, mask.a));
    }
    color = base * (1.0 - max(light.r, max(light.g, light.b))) + light.rgb;
    // Daylight washes a lamp's colour out.
    color = mix(mix(color, max(color, base), 0.6), BLACK, mask.b);
  }
  if (composite.uFogMode == FOG_TINT) {
    color *= mix(UNEXPLORED_TINT, vec3(1.0), exploredShare(uv));
  }
  var explored = 0.0;
  if (visible < 1.0 && composite.uFogMode == FOG_EXPLORED) {
    explored = exploredShare(uv);
  }
  let result = mix(composite.uExplored * explored, vec4(color, 1.0), visible);
  return vec4(result.rgb, max(result.a, composite.uOpaque));
}
