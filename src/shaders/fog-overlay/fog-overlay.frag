#version 300 es
in vec2 vUv;
out vec4 finalColor;

uniform sampler2D uPicture;
uniform vec4 uWindow;
uniform vec4 uUnknown;
// The share of the texture's height that the picture takes, and where its last row lies.
uniform vec2 uRows;

void main() {
  vec2 uv = uWindow.xy + vUv * uWindow.zw;
  vec4 picture = uv == clamp(uv, 0.0, 1.0) ? textureLod(uPicture, vec2(uv.x, min(uv.y * uRows.x, uRows.y)), 0.0) : vec4(0.0);
  finalColor = vec4(mix(picture.rgb, uUnknown.rgb * (1.0 - picture.a), uUnknown.a), 1.0);
}
