/** What a file that is not C-family does with the headers that it names. */
import { fileName } from '../../paths.js';
import type { Scan } from '../../source/directives.js';
import { readable, type Span } from '../../source/text.js';
import { dialectOf, type Dialect } from './dialect.js';
import { statementsOf, type Handling, type Statement } from './statements.js';

export interface Reference {
  /** As an include's: a quote, then as much of the path as is plain. */
  spelling: string;
  at: Span;
  handling: Exclude<Handling, 'listed'>;
}

/** A script that pastes the headers into one file. */
export interface Amalgamation {
  at: Span;
  /** It finds their guards by a pattern. */
  matchesGuards?: true;
}

export interface ScriptFacts {
  references?: Reference[];
  amalgamation?: Amalgamation;
}

const EXTENSION = /\.(?:h|hh|hpp|hxx|h\+\+|cuh|inl|ipp|tpp|tcc)(?:\.cmake)?(?:\.in)?(?![\w+]|\.\w)/gi;
const PATH_CHARACTER = /[\w./\\+*-]/;
const MAX_PATH = 400;

/** Each name of a header, with what stands before it on its line. */
function namesIn(text: string, base = 0): { path: string; at: Span; before: string }[] {
  return [...text.matchAll(EXTENSION)].flatMap(({ 0: extension, index }) => {
    let start = index;
    while (start > index - MAX_PATH && PATH_CHARACTER.test(text.charAt(start - 1))) start--;
    const end = index + extension.length;
    const before = text.slice(Math.max(start - 40, 0), start).replace(/^[^]*\n/, '');
    const written = text
      .slice(start, end)
      .replace(/\\(?=\.h)/, '')
      .replaceAll('\\', '/');
    // The variable of `$srcdir/a.h` is no folder, and a flag may stick to the name.
    const path = written.replace(
      before.endsWith('$') ? /^\w*/ : /^(-include|-imacros|[-/](FI|Y[cu]))(?=.)/,
      '',
    );
    return start < index
      ? {
          path,
          at: { start: base + start, end: base + end },
          before: before + written.slice(0, -path.length),
        }
      : [];
  });
}

const C_INCLUDE = /#\s*(include|import)\s*\\?["<]$/;
const READ_BY_FLAG = /(-imacros\s*|[-/]D\s*\w+=)["'\\<]*$/;
const FORCED_INCLUDE = /(-include|[-/]FI)["'\s]*(\$[({]\w+[)}])?$/;

function handlingAt(before: string, statement: Statement): Handling {
  if (C_INCLUDE.test(before)) return 'included';
  if (FORCED_INCLUDE.test(before)) return 'forced';
  if (READ_BY_FLAG.test(before)) return 'read';
  return /precompil|pch\W*$|Y[cu]$/i.test(before) ? 'compiled' : statement.handling;
}

/** Outside scripts and build files, only these forms do something with a header. */
function handlingOutsideScripts(before: string, dialect: Dialect): Handling {
  if (dialect === 'patch') return /^(\+\+\+|---|Index:) $/.test(before) ? 'read' : 'listed';
  if (dialect === 'language' && /\b(include|incbin)\s*["'<]$/i.test(before))
    return before.includes('%i') ? 'included' : 'read';
  if (READ_BY_FLAG.test(before)) return 'read';
  return C_INCLUDE.test(before) && dialect !== 'data' ? 'included' : 'listed';
}

const SAYS_AMALGAMATION = /amalgam|single[-_ ]?(header|include)/i;
const SUGGESTS_PASTING =
  /single[-_ ]?file|one[-_ ]?(header|file)|combine|concat|flatten|bundle|merge|join|inline|fuse|unif[yi]|pack/i;
const MATCHES_INCLUDES = /#(\\s[*+]| [*+]|\[[^\]\n]{1,12}\]+[*+])?include.{0,16}(\.[*+]|\[\^|\\w|\\S|\[["<])/;
const MATCHES_GUARDS = /ifndef[^\n]{0,40}(\\w|\\S|\.[*+]|\[A-Z)/;

/** It says so, or it follows includes under a name that suggests it, or it runs `cat` over a folder's headers. */
function amalgamationIn(text: string, path: string, pastedGlob: Span | undefined): Amalgamation | undefined {
  const follows = MATCHES_INCLUDES.exec(text);
  const isOne =
    SAYS_AMALGAMATION.test(fileName(path)) ||
    (follows && (SAYS_AMALGAMATION.test(text) || SUGGESTS_PASTING.test(fileName(path))));
  const start = follows?.index ?? 0;
  const at = isOne ? { start, end: start } : pastedGlob;
  return at && (MATCHES_GUARDS.test(text) ? { at, matchesGuards: true } : { at });
}

export function outlineScript(text: string, path: string): ScriptFacts {
  const dialect = dialectOf(path, text);
  const references = new Map<string, Reference>();
  const note = (name: string, at: Span, handling: Handling): void => {
    const key = `${handling} ${name}`;
    if (handling !== 'listed' && !references.has(key))
      references.set(key, { spelling: `"${readable(name)}`, at, handling });
  };
  const facts: ScriptFacts = {};
  if (dialect === 'patch' || dialect === 'language' || dialect === 'data') {
    for (const { path: name, at, before } of namesIn(text))
      note(name, at, handlingOutsideScripts(before, dialect));
  } else {
    let pastedGlob: Span | undefined;
    const pastes = /\bcat\s.*>\s*["']?(\$@|\S+\.[ch](pp)?\b)/.test(text);
    for (const statement of text.search(EXTENSION) < 0 ? [] : statementsOf(text, dialect)) {
      for (const { path: name, at, before } of namesIn(statement.text, statement.start)) {
        if (!name.includes('*')) note(name, at, handlingAt(before, statement));
        else if (
          pastes &&
          statement.ofVariables === 'read' &&
          (statement.sets ?? /\bcat\s/.test(statement.text))
        )
          pastedGlob ??= at;
      }
    }
    facts.amalgamation = amalgamationIn(text, path, pastedGlob);
  }
  if (references.size) facts.references = [...references.values()];
  return facts;
}

/** Code that the commit will not contain is not indexed, but the headers that it includes have one more user. */
export function outlineDraft(text: string): ScriptFacts {
  const included = namesIn(text).filter(({ before }) => C_INCLUDE.test(before));
  return { references: included.map(({ path, at }) => ({ spelling: `"${path}`, at, handling: 'included' })) };
}

const EMBEDS = /(?:#[ \t]*embed|\.incbin)[ \t]*\\?["<]/;

/** The headers that C-family code takes in as bytes. */
export function embeddedIn({ text, directives }: Scan): Reference[] {
  if (!directives.some(({ name }) => name === 'embed') && !text.includes('.incbin')) return [];
  const embedded = namesIn(text).filter(({ before }) => EMBEDS.test(before));
  return embedded.map(({ path, at }) => ({ spelling: `"${path}`, at, handling: 'read' }));
}
