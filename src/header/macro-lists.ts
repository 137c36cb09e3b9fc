/** Unguarded files whose code is nothing but uses of macros. Each reason completes "the header ...". */
import { macrosWhose, type Body } from './body.js';

/** An X-macro list means nothing until its user defines the macro that it calls. */
export function listsMacroCalls(body: Body): string | false {
  const { outer, history } = body;
  const calls = new Map<string, number>();
  let others = 0;
  for (let index = 0; index < outer.length; index++) {
    const { kind, text } = outer[index] ?? {};
    const isCall = kind === 'word' && outer[index + 1]?.text === '(' && outer[index + 3]?.text !== '{';
    if (isCall && text && !/^_?static_assert$/i.test(text)) {
      calls.set(text, (calls.get(text) ?? 0) + 1);
      index += 2;
    } else if (text !== ',' && text !== ';') others++;
  }
  // A macro that the file defines and keeps is its own; a default, or one undefined again, is the user's.
  const open = [...calls].filter(([macro]) => !/^u?d+$/.test(history.get(macro) ?? ''));
  const [first] = open;
  // A long list may have a macro or two that open and close it.
  const total = open.reduce((sum, [, count]) => sum + count, 0);
  if (!first || others > Math.max(body.complete ? 0 : 2, Math.floor(total / 20))) return false;
  const isRepeated = open.some(([macro, count]) => count > 1 || history.has(macro));
  return (isRepeated || macrosWhose(body, /^d+$/).length === 0) && `is a list of calls to ${first[0]}`;
}

/** With no semicolon behind them, such words declare nothing that can be seen. */
function hasOnlyMacros({ outer }: Body): boolean {
  return outer.length > 0 && outer.every(({ text }) => /^(_*[A-Z][A-Z\d]*_[A-Z\d_]+|__\w+|[()])$/.test(text));
}

function hasCall({ outer }: Body): boolean {
  return outer.some(({ text }) => text === '(');
}

const SEVERAL_MACROS = 3;
/** A compiler's keyword, or a name with a word for one end of a region. */
const HALF_OF_PAIR = /^__[a-z]|(^|_)(BEGIN|END|PUSH|POP|START|STOP|(DIS|EN)ABLE|RESTORE|REGION)(_|$)/;

/** What the macros do, such as packing or turning warnings off, is meant for each place. */
export function listsBareMacros(body: Body): string | false {
  const { outer, history } = body;
  const defines = [...history.values()].some((events) => events.includes('d'));
  const isPlain =
    outer.length >= SEVERAL_MACROS ||
    outer.every(({ text }) => history.get(text) === 't' || HALF_OF_PAIR.test(text));
  return hasOnlyMacros(body) && !hasCall(body) && !defines && isPlain && 'is a list of macros to expand';
}

/** Two bare macros around its own definitions are more likely a whole pair. */
export function expandsForItsUser(body: Body): string | false {
  const [macro, other] = body.outer;
  const isHalf = hasOnlyMacros(body) && (!other || hasCall(body) || !macrosWhose(body, /d/).length);
  return isHalf && `expands ${macro?.text}, perhaps for the code that follows it`;
}
