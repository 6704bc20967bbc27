import { formatCount, MAX_CONTAINERS, MAX_NESTING, MAX_RECORDS, MAX_VALUES } from "../limits.js";
import { pastLimit, SceneFileError } from "./scene-file-error.js";

const QUOTE = 0x22;
const COMMA = 0x2c;
const OPEN_LIST = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

/** What has been parsed so far. The files of a pack share one. */
export interface JsonTally {
  values: number;
  containers: number;
}

export const tooDeep = (): SceneFileError =>
  pastLimit("The file is nested too deeply", `${MAX_NESTING} levels`);

export const tooManyRecords = (): SceneFileError =>
  pastLimit("The file has too many lines of JSON or documents of YAML", formatCount(MAX_RECORDS));

export function countValue(tally: JsonTally, isContainer: boolean): void {
  if (isContainer && ++tally.containers > MAX_CONTAINERS) {
    throw pastLimit("The file holds too many lists and objects", formatCount(MAX_CONTAINERS));
  }
  if (!isContainer && ++tally.values > MAX_VALUES)
    throw pastLimit("The file holds too many values", formatCount(MAX_VALUES));
}

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < position; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** Where the string that opens at `start` closes, or the text's length if it never does. */
function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let escapes = 0;
    while (text.charCodeAt(end - escapes - 1) === BACKSLASH) escapes++;
    if (escapes % 2 === 0) return end;
  }
  return text.length;
}

/** Finds where each top-level value ends, and refuses what is past a limit before it takes any memory. */
function findEnds(text: string, tally: JsonTally, maxDepth: number): { ends: number[]; isCutOff: boolean } {
  const ends: number[] = [];
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) {
      i = endOfString(text, i);
    } else if (code === COMMA) {
      countValue(tally, false);
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (++depth > maxDepth) throw tooDeep();
      countValue(tally, true);
    } else if ((code === CLOSE_LIST || code === CLOSE_OBJECT) && --depth === 0) {
      if (ends.push(i + 1) > MAX_RECORDS) throw tooManyRecords();
    }
  }
  return { ends, isCutOff: depth > 0 };
}

/** Engines state a position, or quote the text round the fault, or do neither. */
function positionOf(message: string, span: string): number | undefined {
  const stated = /position (\d+)/.exec(message);
  if (stated) return Number(stated[1]);
  const [, token, excerpt] = /token '(.)', (?:\.\.\.)?"(.*)"/s.exec(message) ?? [];
  return excerpt ? span.indexOf(excerpt) + excerpt.indexOf(token, excerpt.length / 2 - 1) : undefined;
}

function parseSpan(text: string, start: number, end: number): unknown {
  const span = text.slice(start, end);
  try {
    return JSON.parse(span);
  } catch (cause) {
    const { message } = cause as Error;
    const position = positionOf(message, span);
    const place = position === undefined ? "" : ` at line ${lineAt(text, start + position)}`;
    const problem = message.replace(/( in JSON| at position| is not valid JSON).*/s, "").replace(/\s+/g, " ");
    throw new SceneFileError(`The file is not valid JSON${place}: ${problem}.`, { cause });
  }
}

/** The one value of a JSON file, or the many of a JSON-lines file. `depth` is how deep they will be nested in others. */
export function parseJsonValues(
  text: string,
  tally: JsonTally = { values: 0, containers: 0 },
  depth = 0,
): unknown[] {
  const { ends, isCutOff } = findEnds(text, tally, MAX_NESTING - depth);
  if (isCutOff) {
    const line = lineAt(text, text.trimEnd().length);
    throw new SceneFileError(
      `The file is cut off: it ends at line ${line} with a bracket or quote still open.`,
    );
  }
  // The last value takes the rest of the text along, so that anything stray there is noticed.
  ends.splice(-1, 1, text.length);
  return ends.map((end, index) => parseSpan(text, ends[index - 1] ?? 0, end));
}
