#version 300 es
in vec2 aPosition;
out vec2 vUv;
out vec2 vScreen;

uniform vec4 uInputSize;
uniform vec4 uOutputFrame;
uniform vec4 uOutputTexture;

void main() {
  vec2 offset = aPosition * uOutputFrame.zw;
  vUv = offset * uInputSize.zw;
  vScreen = offset + uOutputFrame.xy;
  vec2 clip = 2.0 * vScreen / uOutputTexture.xy - 1.0;
  gl_Position = vec4(clip.x, clip.y * uOutputTexture.z, 0.0, 1.0);
}
