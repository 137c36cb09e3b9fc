/** What in an unguarded header could make a second reading differ from the first. */
import type { Span } from '../source/text.js';
import { directiveAt, type Block } from './blocks.js';
import type { Body } from './body.js';
import { conditionOf } from './condition.js';
import { isFeatureMacro, isPredefined } from './guard-names.js';
import { readsAsPragmaOnce } from './pragmas.js';
import { hasBody, type GuardBlock } from './sections.js';

/** Pragmas that leave nothing behind, or that hold for the next statement only. */
const STATELESS =
  /^(once|message|mark|(end)?region|comment|omp|unroll|(GCC|clang) (system_header|warning|poison))\b/;

/** Completes "the header ...". */
export function whyReadingsDiffer({ structure, pragmas, outer }: Body): string | undefined {
  const counter = /__(COUNTER|INCLUDE_LEVEL)__/.exec(structure.text)?.[0];
  if (counter) return `uses ${counter}`;
  const operator = outer.find(({ text }) => text === '_Pragma' || text === '__pragma');
  if (operator) return `may set compiler state with ${operator.text}`;
  let depth = 0;
  for (const pragma of pragmas) {
    if (/\bpush(_\w+)?\b/.test(pragma)) depth++;
    else if (/\bpop(_\w+)?\b/.test(pragma)) depth--;
    else if (depth <= 0 && !STATELESS.test(pragma) && !readsAsPragmaOnce(`pragma ${pragma}`))
      return `sets compiler state with #pragma ${pragma.split(' ')[0]}`;
  }
  return depth ? 'pushes or pops compiler state' : undefined;
}

/** A default value is no section. */
export function realSections({ structure, sections }: Body): GuardBlock[] {
  return sections.filter(
    (section) => !section.valued && !isFeatureMacro(section.macro.text) && hasBody(structure, section),
  );
}

/** A guarded section under a test of a user's macro is written to be asked for by a later inclusion. */
export function sectionOnRequest(body: Body): Span | undefined {
  const { structure } = body;
  const isAskedFor = ({ open }: Block): boolean =>
    conditionOf(structure.text, directiveAt(structure, open)).tests.some(
      ({ macro, negated }) => !negated && !isPredefined(macro.text),
    );
  const section = realSections(body).find(({ block }) => isAskedFor(block.parent ?? block));
  return section && { start: section.macro.start, end: section.macro.end };
}
