struct OverlayUniforms {
  uWindow: vec4<f32>,
  uUnknown: vec4<f32>,
  uRows: vec2<f32>,
}

@group(1) @binding(0) var<uniform> overlay: OverlayUniforms;
@group(1) @binding(1) var uPicture: texture_2d<f32>;
@group(1) @binding(2) var uSampler: sampler;

@fragment
fn mainFragment(@location(0) screen: vec2<f32>) -> @location(0) vec4<f32> {
  let uv = overlay.uWindow.xy + screen * overlay.uWindow.zw;
  let texel = vec2(uv.x, min(uv.y * overlay.uRows.x, overlay.uRows.y));
  let picture = select(vec4(0.0), textureSampleLevel(uPicture, uSampler, texel, 0.0), all(uv == saturate(uv)));
  return vec4(mix(picture.rgb, overlay.uUnknown.rgb * (1.0 - picture.a), overlay.uUnknown.a), 1.0);
}
