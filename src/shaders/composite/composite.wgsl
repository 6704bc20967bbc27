struct CompositeUniforms {
  uFogWindow: vec4<f32>,
  uTexels: vec4<f32>,
  uExplored: vec4<f32>,
  uAmbient: vec3<f32>,
  uUnrestricted: f32,
  uAllLit: f32,
}

@group(1) @binding(0) var<uniform> composite: CompositeUniforms;
@group(1) @binding(1) var uStill: texture_2d<f32>;
@group(1) @binding(2) var uAnimated: texture_2d<f32>;
@group(1) @binding(3) var uCarried: texture_2d<f32>;
@group(1) @binding(4) var uMask: texture_2d<f32>;
@group(1) @binding(5) var uFog: texture_2d<f32>;
@group(1) @binding(6) var uSampler: sampler;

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

@fragment
fn mainFragment(@location(0) uv: vec2<f32>) -> @location(0) vec4<f32> {
  let mask = read(uMask, uv);
  var visible = composite.uUnrestricted;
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
  var explored = 0.0;
  let fogUv = composite.uFogWindow.xy + uv * composite.uFogWindow.zw;
  if (visible < 1.0 && composite.uExplored.a > 0.0 && all(fogUv == saturate(fogUv)) && read(uFog, fogUv).r > 0.5) {
    explored = inset(uFog, fogUv, composite.uTexels.zw);
  }
  return mix(composite.uExplored * explored, vec4(color, 1.0), visible);
}
