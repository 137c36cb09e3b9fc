/** Tells the uses of a macro from its mentions in comments and literals. */
import { scanDirectives, type Directive } from '../source/directives.js';
import type { Span } from '../source/text.js';
import { argumentsOf } from '../source/tokens.js';
import type { WordHit } from '../source/word-search.js';
import { isConditional, opensBlock } from './blocks.js';

export type Role =
  | 'test'
  | 'define'
  /** Defined as something other than a flag. */
  | 'define-value'
  | 'undefine'
  /** In another macro's body. */
  | 'macro'
  | 'code'
  /** In the comment on an `#else` or `#endif`; no use, but it should follow a rename. */
  | 'label'
  /** Named in a `push_macro` or `pop_macro` pragma. */
  | 'pragma'
  /** In a file that is not C-family, or in a literal that reads as a directive or a flag: we cannot tell. */
  | 'text';

export interface Mention extends WordHit {
  role: Role;
}

/** Gives each hit its role, and drops those that are no use. The hits are in order. */
export function classifyHits(text: string, hits: WordHit[]): Mention[] {
  const skipped = new Map<number, string>();
  let next = 0;
  const onSkipped = (kind: string, start: number, end: number): void => {
    for (let hit = hits[next]; hit && hit.offset < end; hit = hits[++next]) {
      if (hit.offset >= start) skipped.set(hit.offset, kind);
    }
  };
  const { directives } = scanDirectives(text, { onSkipped, until: hits.at(-1)?.offset ?? 0 });

  let index = 0;
  return hits.flatMap((hit) => {
    while ((directives[index]?.end ?? Infinity) <= hit.offset) index++;
    const directive = directives[index];
    const around = directive && contains(directive, hit.offset) ? directive : undefined;
    const role = roleOf(text, hit.offset, around, skipped.get(hit.offset));
    return role ? [{ role, ...hit }] : [];
  });
}

/** Whether a word after this text is a macro in a directive or in a compiler's flag. */
export function isMeantForCompiler(before: string): boolean {
  return /(#\s*(ifn?def|define|undef)\s+|#\s*(el)?if\b.*|\bdefined[\s(]+|(^|\W)[-/][DU]\s*)$/.test(before);
}

function contains({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

function roleOf(
  text: string,
  offset: number,
  directive: Directive | undefined,
  inside: string | undefined,
): Role | undefined {
  const before = text.slice(Math.max(offset - 80, 0), offset);
  if (inside === 'literal') {
    if (/(push|pop)_macro\s*\(\s*\\?"$/.test(before)) return 'pragma';
    return isMeantForCompiler(before) ? 'text' : undefined;
  }
  // What looks like the end of -DNAME is only a longer word here.
  if (/\w$/.test(before)) return undefined;
  if (inside) return directive && isConditional(directive) && !opensBlock(directive) ? 'label' : undefined;
  if (!directive) return 'code';
  if (directive.name === 'endif' || directive.name === 'else') return 'label';
  if (isConditional(directive)) return 'test';
  if (directive.name === 'undef') return 'undefine';
  if (directive.name === 'error' || directive.name === 'warning') return undefined;
  if (directive.name !== 'define') return 'code';
  const [name, ...value] = argumentsOf(text, directive, 5);
  if (name?.start !== offset) return 'macro';
  return /^(1|\(1\))?$/.test(value.map((token) => token.text).join('')) ? 'define' : 'define-value';
}
