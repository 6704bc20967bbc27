#version 300 es
in vec2 vUv;
in vec2 vScreen;
out vec4 finalColor;

uniform sampler2D uTexture;
uniform sampler2D uPicture;
// From screen pixels to shares of the viewport: an offset and a scale.
uniform vec4 uWindow;
// The first and last rows of the grade in the picture, and the strip's start and height.
uniform vec4 uStrip;

const vec3 LUMA = vec3(0.299, 0.587, 0.114);
const float PIVOT = 0.4;

void main() {
  vec4 map = texture(uTexture, vUv);
  vec2 uv = uWindow.xy + vScreen * uWindow.zw;
  uv.y = clamp(uStrip.z + uv.y * uStrip.w, uStrip.x, uStrip.y);
  vec3 grade = textureLod(uPicture, uv, 0.0).rgb;
  // 127 stands for no change.
  grade.rg *= 255.0 / 127.0;
  vec3 color = mix(vec3(dot(map.rgb, LUMA)), map.rgb, grade.r);
  color = mix(vec3(PIVOT * map.a), color, mix(1.0, grade.g, 0.7));
  finalColor = vec4(mix(clamp(color, 0.0, map.a), vec3(map.a), grade.b), map.a);
}
