import { formatMegabytes, MAX_FILE_BYTES } from "../limits.js";
import { pastLimit, SceneFileError, type Warn } from "./scene-file-error.js";

export type SceneFileContent = string | Uint8Array | ArrayBuffer;

const FOREIGN_FILES: [RegExp, string][] = [
  [
    /^(\x89PNG|\xff\xd8\xff|GIF8|RIFF[^]{4}WEBP)/,
    "an image, which has no walls. Open the map's scene export",
  ],
  [/^PK[^ -~]{2}/, "a zip that was read as text, or a part of one. Open the whole zip"],
  [/^(7z\xbc\xaf|Rar!|.\x8b[^ -~])/, "an archive other than a zip. Unpack it and open the folder"],
  [/^%PDF/, "a PDF document"],
];
/** What Windows-1252 has at 0x80 to 0x9f. Some versions of Node decode these bytes as Latin-1. */
const WINDOWS_1252_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function assertFileSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES) {
    throw pastLimit(`The file is too large at ${formatMegabytes(bytes)}`, formatMegabytes(MAX_FILE_BYTES));
  }
}

/** Scene files start with ASCII, so the zero bytes give UTF-16 away even without a byte-order mark. */
function utf16Encoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0))
    return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth))
    return "utf-16be";
  return undefined;
}

function decodeBytes(bytes: Uint8Array, warn: Warn): string {
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  const foreign = FOREIGN_FILES.find(([signature]) => signature.test(start));
  if (foreign) throw new SceneFileError(`This is not a scene file but ${foreign[1]}.`);
  if (start.startsWith("\xff\xfe\0\0") || start.startsWith("\0\0\xfe\xff")) {
    throw new SceneFileError("The file is in UTF-32. Save it as UTF-8.");
  }
  const encoding = utf16Encoding(bytes);
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  try {
    // As a stream, a file cut off within a character still decodes, and is then refused as cut off.
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return decodeDamagedOrLegacy(bytes, warn);
  }
}

function decodeDamagedOrLegacy(bytes: Uint8Array, warn: Warn): string {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  let surplusOfSound = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 0x7f) surplusOfSound += code === 0xfffd ? -1 : 1;
  }
  if (surplusOfSound > 0 || text.startsWith("\ufeff")) {
    warn("Some bytes of the file are not valid UTF-8. They show as \ufffd.");
    return text;
  }
  warn("The file is not in UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8.");
  return new TextDecoder("windows-1252")
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252_EXTRAS[character.charCodeAt(0) - 0x80]);
}

export function toBytes(content: Uint8Array | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(content))
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  if (typeof content?.byteLength === "number") return new Uint8Array(content);
  throw new TypeError(
    "readScenes needs a file's content (a string, a Uint8Array or an ArrayBuffer), or a Map of them.",
  );
}

/** The text of a file, in whichever encoding it was saved, without a byte-order mark. */
export function decodeText(content: SceneFileContent, warn: Warn): string {
  let text: string;
  if (typeof content === "string") {
    assertFileSize(content.length);
    text = content;
  } else {
    assertFileSize(content.byteLength);
    text = decodeBytes(toBytes(content), warn);
  }
  if (!/\S/.test(text)) throw new SceneFileError("The file is empty.");
  if (text.slice(0, 4096).includes("\0")) {
    throw new SceneFileError(
      "This is not a scene file but binary data. If it is from a LevelDB compendium, open its whole folder.",
    );
  }
  return text.replace(/^\ufeff+/, "");
}
