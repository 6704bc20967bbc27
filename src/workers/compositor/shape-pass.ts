import {
  Buffer,
  BufferUsage,
  Container,
  Geometry,
  Mesh,
  type Renderer,
  RenderTexture,
  type Shader,
} from "pixi.js";
import { PolygonMesher, type PolygonMesh } from "../../geometry/mesher/polygon-mesher.js";
import type { Frame } from "../contracts.js";
import type { Shape, Source } from "../sources.js";

/** In world pixels. */
const SOFT_EDGE = 10;
const MOST_SOFT_VERTICES = 500;
/** Stands in for an unlimited range. */
const FAR = 1e9;
/** Position; then the offset from the source in radii, and the depth. */
const BASE_FLOATS = 5;

export interface PassStyle<Kind extends Source> {
  shader: Shader;
  /** Attributes of four floats each, the same for all of a shape's vertices. */
  attributes: readonly string[];
  valuesOf(source: Kind): number[];
  /** With more shapes than this in view, edges are hard: offsetting costs far more than a fan. */
  mostSoftShapes: number;
}

const softMeshes = new WeakMap<Shape, PolygonMesh>();

function softMesh(shape: Shape): PolygonMesh {
  const mesh =
    softMeshes.get(shape) ?? new PolygonMesher(shape.points, { offset: -SOFT_EDGE, passes: 2 }).triangulate();
  softMeshes.set(shape, mesh);
  return mesh;
}

/** A source's polygon is star-shaped round it. */
function fan({ source, points }: Shape): Pick<PolygonMesh, "vertices" | "indices"> {
  const count = points.length / 2;
  const vertices = new Float64Array(points.length + 2);
  vertices.set(points);
  vertices.set([source.x, source.y], points.length);
  const indices = new Uint32Array(3 * count);
  for (let i = 0; i < count; i++) {
    indices[3 * i] = count;
    indices[3 * i + 1] = i;
    indices[3 * i + 2] = (i + 1) % count;
  }
  return { vertices, indices };
}

/** Draws many shapes from one buffer in one call, into a texture that is kept until they or the frame change. */
export class ShapePass<Kind extends Source> {
  readonly texture = RenderTexture.create({ width: 1, height: 1, antialias: false });
  readonly #style: PassStyle<Kind>;
  readonly #floats: number;
  readonly #vertices = new Buffer({
    data: new Float32Array(64),
    usage: BufferUsage.VERTEX | BufferUsage.COPY_DST,
  });
  readonly #indices = new Buffer({
    data: new Uint32Array(3),
    usage: BufferUsage.INDEX | BufferUsage.COPY_DST,
  });
  readonly #mesh: Mesh<Geometry, Shader>;
  readonly #root = new Container();
  #shapes: readonly Shape[] = [];
  #framing = "";

  constructor(style: PassStyle<Kind>) {
    this.#style = style;
    this.#floats = BASE_FLOATS + 4 * style.attributes.length;
    const shared = { buffer: this.#vertices, stride: 4 * this.#floats };
    const geometry = new Geometry({
      indexBuffer: this.#indices,
      attributes: {
        aPosition: { ...shared, format: "float32x2", offset: 0 },
        aLocal: { ...shared, format: "float32x3", offset: 8 },
        ...Object.fromEntries(
          style.attributes.map((name, i) => [
            name,
            { ...shared, format: "float32x4", offset: 4 * BASE_FLOATS + 16 * i },
          ]),
        ),
      },
    });
    this.#mesh = new Mesh({ geometry, shader: style.shader });
    // A render's root container has no blend mode of its own.
    this.#root.addChild(this.#mesh).blendMode = "max";
  }

  /** `isAnimated` draws again although the shapes are the same. */
  draw(renderer: Renderer, shapes: readonly Shape<Kind>[], frame: Frame, isAnimated = false): void {
    const framing = shapes.length > 0 ? JSON.stringify(frame) : "empty";
    const isSame =
      framing === this.#framing &&
      shapes.length === this.#shapes.length &&
      shapes.every((shape, i) => shape === this.#shapes[i]);
    if (isSame && !isAnimated) return;
    if (!isSame) this.#pack(shapes, frame);
    this.#shapes = shapes;
    this.#framing = framing;
    this.texture.source.resize(shapes.length > 0 ? frame.width : 1, shapes.length > 0 ? frame.height : 1);
    renderer.render({ container: this.#root, target: this.texture, clear: true, clearColor: [0, 0, 0, 0] });
  }

  destroy(): void {
    const { geometry } = this.#mesh;
    this.#root.destroy({ children: true });
    geometry.destroy(true);
    this.#style.shader.destroy();
    this.texture.destroy(true);
  }

  /** Positions become picture pixels here, in doubles, so that a far corner of a huge map is as exact as any. */
  #pack(shapes: readonly Shape<Kind>[], { rect, width }: Frame): void {
    const scale = width / rect.width;
    const isSoft = shapes.length <= this.#style.mostSoftShapes && SOFT_EDGE * scale >= 1;
    const meshes: (ReturnType<typeof fan> & Partial<PolygonMesh>)[] = shapes.map((shape) =>
      isSoft && shape.points.length <= 2 * MOST_SOFT_VERTICES ? softMesh(shape) : fan(shape),
    );
    // Buffers may not be empty.
    const data = new Float32Array(
      meshes.reduce((sum, { vertices }) => sum + vertices.length / 2, 1) * this.#floats,
    );
    const order = new Uint32Array(meshes.reduce((sum, { indices }) => sum + indices.length, 3));
    let at = 0;
    let indexAt = 0;
    meshes.forEach(({ vertices, depths, indices }, shape) => {
      const { source } = shapes[shape];
      const values = this.#style.valuesOf(source);
      const radius = Math.min(Math.max(source.radius, 1), FAR);
      const first = at / this.#floats;
      for (let i = 0; i < indices.length; i++) order[indexAt++] = first + indices[i];
      for (let i = 0; i < vertices.length; i += 2) {
        data[at++] = (vertices[i] - rect.x) * scale;
        data[at++] = (vertices[i + 1] - rect.y) * scale;
        data[at++] = (vertices[i] - source.x) / radius;
        data[at++] = (vertices[i + 1] - source.y) / radius;
        data[at++] = depths ? depths[i / 2] : 1;
        for (let j = 0; j < values.length; j++) data[at++] = values[j];
      }
    });
    this.#vertices.data = data;
    this.#indices.data = order;
  }
}
