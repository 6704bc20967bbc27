import type { LightData, TileData, TokenData, WallData } from "../../scene/types.js";
import type { EffectData, ItemData } from "./actor.js";

/**
 * Some of a document's fields, to create or update it with. Those that Sightgate knows must be of a kind that it
 * accepts. Any other key, such as `"light.dim"` or `"-=mood"`, may have any value.
 */
export type DataInput<Data> = {
  readonly [Key in keyof Data as string extends Key ? never : Key]?:
    FieldInput<Data[Key]> | "" | null | undefined;
    // Unlike `unknown`, it also admits interfaces and classes, which have no index signature.
    // eslint-disable-next-line @typescript-eslint/no-explicit-any
} & { readonly [key: string]: any; readonly [Symbol.iterator]?: never };

/** What `Fields` converts. */
type FieldInput<Value> = unknown extends Value
  ? unknown
  : Value extends number
    ? number | `${number}`
    : Value extends boolean
      ? boolean | 0 | 1 | `${boolean | 0 | 1}`
      : Value extends string
        ? string | number
        : Value extends readonly (infer Element)[]
          ? readonly FieldInput<Element>[] | ReadonlySet<FieldInput<Element>>
          : Value extends object
            ? DataInput<Value> & object
            : Value;

interface EmbeddedData {
  Wall: WallData;
  AmbientLight: LightData;
  Token: TokenData;
  Tile: TileData;
  Item: ItemData;
  ActiveEffect: EffectData;
}

export type EmbeddedInput<Name extends string> = Name extends keyof EmbeddedData
  ? DataInput<EmbeddedData[Name]>
  : object;

/** For a document such as `TokenDocument`. */
export type InputFor<Doc extends { source: unknown }> = DataInput<Doc["source"]>;
