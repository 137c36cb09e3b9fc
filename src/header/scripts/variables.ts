/** What a statement does to the lists in its variables, within one file. */
import { hasCopy } from './copies.js';
import { HANDLINGS, type Handling, type Statement } from './statements.js';

function stronger(a: Handling, b: Handling = 'listed'): Handling {
  return HANDLINGS.indexOf(a) < HANDLINGS.indexOf(b) ? b : a;
}

/** No header gets through such a filter. */
const ONLY_SOURCES = /\$\(filter(\s+%\.(c|cc|cpp|cxx|S|s))+\s*,\s*\$[({]\w+[)}]\)/g;

/** Of several commands only some may copy, and then the call's `DEPENDS` may be there for the others. */
function copyingPartOf(call: string): string {
  const commands = call.split(/\bCOMMAND\b/).slice(1);
  const copying = commands.filter(hasCopy);
  if (!copying.length || copying.length === commands.length) return call;
  return copying.map((command) => command.split(/\bDEPENDS\b/)[0]).join(' ');
}

/** The text in which a statement's variables meet their fate. */
export function operandsOf({ text, ofVariables }: Statement): string {
  return (ofVariables === 'copied' ? copyingPartOf(text) : text).replace(ONLY_SOURCES, '');
}

/** A list is handled as its variable is. Uses mostly come later, so going backwards follows a chain of them. */
export function followVariables(statements: Statement[]): void {
  const fates = new Map<string, Handling>();
  for (const statement of [...statements.toReversed(), ...statements.toReversed()]) {
    const fate = fates.get(statement.sets ?? '');
    statement.handling = stronger(statement.handling, fate);
    statement.ofVariables = stronger(statement.ofVariables, fate);
    if (statement.ofVariables === 'listed' || !/\$|LISTS/.test(statement.text)) continue;
    for (const [, name = ''] of operandsOf(statement).matchAll(/(?:\$[({]?|\bLISTS\s+)(\w+)/g))
      fates.set(name, stronger(statement.ofVariables, fates.get(name)));
  }
}
