#version 300 es
in vec2 aPosition;
in vec3 aLocal;
in vec4 aColor;
in vec4 aFalloff;
in vec4 aMotion;
out vec3 vLocal;
out vec4 vColor;
out vec3 vFalloff;
out vec3 vMotion;

uniform mat3 uProjectionMatrix;
uniform vec2 uClock;

void main() {
  vLocal = aLocal;
  vColor = aColor;
  vFalloff = aFalloff.xyz;
  vMotion = vec3(aMotion.x * uClock.y, aMotion.y, uClock.x * aMotion.z + aMotion.w);
  gl_Position = vec4((uProjectionMatrix * vec3(aPosition, 1.0)).xy, 0.0, 1.0);
}
