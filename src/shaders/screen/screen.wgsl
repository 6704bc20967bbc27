struct Corner {
  @builtin(position) position: vec4<f32>,
  @location(0) uv: vec2<f32>,
}

// Covers the whole target, whatever the transforms above the mesh are.
@vertex
fn mainVertex(@location(0) aPosition: vec2<f32>) -> Corner {
  let flip = vec2(1.0, sign(globalUniforms.uProjectionMatrix[1][1]));
  return Corner(vec4((2.0 * aPosition - 1.0) * flip, 0.0, 1.0), aPosition);
}
