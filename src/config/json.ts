/** JSON as people write it: with comments, and commas at the end. */
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';

export function parseJson(text: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return value;
  const problem = printParseErrorCode(first.error)
    .replace(/(?<!^)[A-Z]/g, ' $&')
    .toLowerCase();
  throw new Error(`bad JSON on line ${text.slice(0, first.offset).split('\n').length}: ${problem}`);
}
