#version 300 es
in vec2 aPosition;
in vec3 aLocal;
in vec4 aFill;
in vec4 aFade;
out vec3 vLocal;
out vec4 vFill;

uniform mat3 uProjectionMatrix;

void main() {
  vLocal = vec3(aLocal.xy, aFade.x);
  vFill = aFill;
  gl_Position = vec4((uProjectionMatrix * vec3(aPosition, 1.0)).xy, 0.0, 1.0);
}
