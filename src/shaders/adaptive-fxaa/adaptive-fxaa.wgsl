// Filled by PixiJS.
struct GlobalFilterUniforms {
  uInputSize: vec4<f32>,
  uInputPixel: vec4<f32>,
  uInputClamp: vec4<f32>,
  uOutputFrame: vec4<f32>,
  uGlobalFrame: vec4<f32>,
  uOutputTexture: vec4<f32>,
}

struct FxaaUniforms {
  uScreenDimensions: vec2<f32>,
  uLumaMinimum: f32,
  uLumaReduction: f32,
  uSpanMax: f32,
  uTokenKnockout: f32,
}

@group(0) @binding(0) var<uniform> gfu: GlobalFilterUniforms;
@group(0) @binding(1) var uTexture: texture_2d<f32>;
@group(0) @binding(2) var uSampler: sampler;
@group(1) @binding(0) var<uniform> fxaa: FxaaUniforms;
@group(1) @binding(1) var uTokenTexture: texture_2d<f32>;

struct Varyings {
  @builtin(position) position: vec4<f32>,
  @location(0) uv: vec2<f32>,
  @location(1) screen: vec2<f32>,
}

@vertex
fn mainVertex(@location(0) aPosition: vec2<f32>) -> Varyings {
  let offset = aPosition * gfu.uOutputFrame.zw;
  let screen = offset + gfu.uOutputFrame.xy;
  let clip = 2.0 * screen / gfu.uOutputTexture.xy - 1.0;
  return Varyings(vec4(clip.x, clip.y * gfu.uOutputTexture.z, 0.0, 1.0), offset * gfu.uInputSize.zw, screen);
}

fn read(uv: vec2<f32>, pixels: vec2<f32>) -> vec4<f32> {
  let at = clamp(uv + pixels * gfu.uInputPixel.zw, gfu.uInputClamp.xy, gfu.uInputClamp.zw);
  return textureSampleLevel(uTexture, uSampler, at, 0.0);
}

fn luma(color: vec4<f32>) -> f32 {
  return dot(color.rgb, vec3(0.299, 0.587, 0.114));
}

@fragment
fn mainFragment(input: Varyings) -> @location(0) vec4<f32> {
  let uv = input.uv;
  let middle = read(uv, vec2(0.0));
  // Top left, top right, bottom left, bottom right.
  let corners = vec4(luma(read(uv, vec2(-1.0, -1.0))), luma(read(uv, vec2(1.0, -1.0))), luma(read(uv, vec2(-1.0, 1.0))), luma(read(uv, vec2(1.0, 1.0))));
  let least = min(luma(middle), min(min(corners.x, corners.y), min(corners.z, corners.w)));
  let most = max(luma(middle), max(max(corners.x, corners.y), max(corners.z, corners.w)));

  var along = vec2(dot(corners, vec4(-1.0, -1.0, 1.0, 1.0)), dot(corners, vec4(1.0, -1.0, 1.0, -1.0)));
  let damping = max(dot(corners, vec4(0.25)) * fxaa.uLumaReduction, fxaa.uLumaMinimum);
  along = clamp(along / (min(abs(along.x), abs(along.y)) + damping), vec2(-fxaa.uSpanMax), vec2(fxaa.uSpanMax));
  let narrow = 0.5 * (read(uv, along / -6.0) + read(uv, along / 6.0));
  let wide = 0.5 * narrow + 0.25 * (read(uv, along * -0.5) + read(uv, along * 0.5));
  // The wide blend has run into another edge if it leaves the neighbours' range.
  let smoothed = select(wide, narrow, luma(wide) < least || luma(wide) > most);

  let token = fxaa.uTokenKnockout * textureSampleLevel(uTokenTexture, uSampler, input.screen / fxaa.uScreenDimensions, 0.0).a;
  return select(mix(smoothed, middle, token), middle, most - least <= fxaa.uLumaMinimum);
}
