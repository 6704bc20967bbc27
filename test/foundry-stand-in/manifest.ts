// A module's manifest by the published types. Foundry warns of a key that it does not know; this refuses it.
import * as v from "valibot";

const text = v.pipe(v.string(), v.nonEmpty());
const id = v.pipe(text, v.regex(/^[\w-]+$/));
const address = v.pipe(text, v.url());
const optional = (entries) => v.partial(v.strictObject(entries)).entries;
const compatibility = v.strictObject(optional({ minimum: text, verified: text, maximum: text }));
const related = v.array(
  v.strictObject({
    id,
    ...optional({
      type: v.picklist(["module", "system", "world"]),
      manifest: address,
      compatibility,
      reason: text,
    }),
  }),
);

const V13 = {
  id,
  title: text,
  version: text,
  ...optional({
    ...{ description: v.string(), license: text, readme: text, bugs: text, changelog: text },
    ...{ url: address, manifest: address, download: address },
    compatibility,
    ...{ scripts: v.array(text), esmodules: v.array(text), socket: v.boolean(), library: v.boolean() },
    styles: v.array(text),
    languages: v.array(v.strictObject({ lang: text, path: text, ...optional({ name: text }) })),
    relationships: v.strictObject(
      optional({ systems: related, requires: related, recommends: related, conflicts: related }),
    ),
    flags: v.record(v.string(), v.unknown()),
  }),
};
const V14 = { ...V13, type: v.optional(v.literal("module")) };

export function validateManifest(manifest, generation) {
  const { success, issues } = v.safeParse(v.strictObject(generation >= 14 ? V14 : V13), manifest);
  if (!success) throw new Error(`The manifest of ${manifest.id} is invalid: ${v.summarize(issues)}`);
  return manifest;
}
