#version 300 es
in vec2 vUv;
in vec2 vScreen;
out vec4 finalColor;

uniform sampler2D uTexture;
uniform sampler2D uTokenTexture;
uniform vec4 uInputPixel;
uniform vec4 uInputClamp;
uniform vec2 uScreenDimensions;
uniform float uLumaMinimum;
uniform float uLumaReduction;
uniform float uSpanMax;
uniform float uTokenKnockout;

vec4 read(vec2 pixels) {
  return textureLod(uTexture, clamp(vUv + pixels * uInputPixel.zw, uInputClamp.xy, uInputClamp.zw), 0.0);
}

float luma(vec4 color) {
  return dot(color.rgb, vec3(0.299, 0.587, 0.114));
}

void main() {
  vec4 middle = read(vec2(0.0));
  // Top left, top right, bottom left, bottom right.
  vec4 corners = vec4(luma(read(vec2(-1.0, -1.0))), luma(read(vec2(1.0, -1.0))), luma(read(vec2(-1.0, 1.0))), luma(read(vec2(1.0, 1.0))));
  float least = min(luma(middle), min(min(corners.x, corners.y), min(corners.z, corners.w)));
  float most = max(luma(middle), max(max(corners.x, corners.y), max(corners.z, corners.w)));

  vec2 along = vec2(dot(corners, vec4(-1.0, -1.0, 1.0, 1.0)), dot(corners, vec4(1.0, -1.0, 1.0, -1.0)));
  float damping = max(dot(corners, vec4(0.25)) * uLumaReduction, uLumaMinimum);
  along = clamp(along / (min(abs(along.x), abs(along.y)) + damping), -uSpanMax, uSpanMax);
  vec4 narrow = 0.5 * (read(along / -6.0) + read(along / 6.0));
  vec4 wide = 0.5 * narrow + 0.25 * (read(along * -0.5) + read(along * 0.5));
  // The wide blend has run into another edge if it leaves the neighbours' range.
  vec4 smoothed = luma(wide) < least || luma(wide) > most ? narrow : wide;

  float token = uTokenKnockout * textureLod(uTokenTexture, vScreen / uScreenDimensions, 0.0).a;
  finalColor = most - least <= uLumaMinimum ? middle : mix(smoothed, middle, token);
}
