import { Composer, CST, Lexer, LineCounter, Parser } from "yaml";
import {
  formatCount,
  formatMegabytes,
  MAX_NESTING,
  MAX_YAML_ALIASES,
  MAX_YAML_BYTES,
  MAX_YAML_VALUES,
  MAX_RECORDS,
} from "../limits.js";
import { tooDeep, tooManyRecords } from "./json.js";
import { pastLimit, SceneFileError } from "./scene-file-error.js";

/** Plain data only. Merge keys and the check for repeated keys can each take far more than linear time. */
const OPTIONS = {
  schema: "core",
  merge: false,
  resolveKnownTags: false,
  stringKeys: true,
  uniqueKeys: false,
  logLevel: "silent",
} as const;
/** The parser's stack also holds the document and the scalar being read. */
const MAX_STACK = MAX_NESTING + 2;
const PIECES_PER_VALUE = 5;

/** Counts without building anything, so that a refusal takes no memory. */
function assertWithinLimits(text: string): void {
  if (text.length > MAX_YAML_BYTES) {
    throw pastLimit("The file is not JSON, and too large for YAML", formatMegabytes(MAX_YAML_BYTES));
  }
  const counts = { pieces: 0, values: 0, aliases: 0, documents: 0 };
  for (const lexeme of new Lexer().lex(text)) {
    const type = CST.tokenType(lexeme) ?? "";
    if (/scalar|-start$|item/.test(type)) counts.values++;
    // Blank lines, comments and punctuation take memory too.
    if (counts.values > MAX_YAML_VALUES || ++counts.pieces > PIECES_PER_VALUE * MAX_YAML_VALUES) {
      throw pastLimit("The file holds too many values for YAML", formatCount(MAX_YAML_VALUES));
    }
    if (type === "alias" && ++counts.aliases > MAX_YAML_ALIASES) {
      throw pastLimit("The file has too many YAML aliases", formatCount(MAX_YAML_ALIASES));
    }
    if (type === "doc-start" && ++counts.documents > MAX_RECORDS) throw tooManyRecords();
  }
}

function* tokensOf(text: string, lines: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      if (token.type === "error") throw invalid(token.message, lines, token.offset);
      yield token;
    }
    if (parser.stack.length > MAX_STACK) throw tooDeep();
  }
  yield* parser.end();
}

function invalid(problem: string, lines: LineCounter, offset: number): SceneFileError {
  const { line } = lines.linePos(offset);
  return new SceneFileError(
    `The file is neither JSON nor valid YAML: ${problem.slice(0, 200)} at line ${line}.`,
  );
}

/** The documents of a YAML file. An alias shares its anchor's value, so nothing is multiplied yet. */
export function parseYamlValues(text: string): unknown[] {
  assertWithinLimits(text);
  const lines = new LineCounter();
  const documents = new Composer(OPTIONS).compose(tokensOf(text.replace(/\r(?!\n)/g, "\n"), lines));
  return Array.from(documents, (document) => {
    const [error] = document.errors;
    if (error) throw invalid(error.message, lines, error.pos[0]);
    try {
      return document.toJS({ maxAliasCount: -1 });
    } catch (cause) {
      throw new SceneFileError(`The file is not valid YAML: ${(cause as Error).message}.`, { cause });
    }
  });
}
