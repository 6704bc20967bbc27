// Filled by PixiJS.
struct GlobalUniforms {
  uProjectionMatrix: mat3x3<f32>,
  uWorldTransformMatrix: mat3x3<f32>,
  uWorldColorAlpha: vec4<f32>,
  uResolution: vec2<f32>,
}

@group(0) @binding(0) var<uniform> globalUniforms: GlobalUniforms;

fn project(pixel: vec2<f32>) -> vec4<f32> {
  return vec4((globalUniforms.uProjectionMatrix * vec3(pixel, 1.0)).xy, 0.0, 1.0);
}
