/** What a file that is not C-family does with the headers that it names. */
import { once } from '../../collections.js';
import { fileName } from '../../paths.js';
import { isProse } from '../../source/kinds.js';
import { readable, spanOf, type Span } from '../../source/text.js';
import { placeholdersIn } from '../placeholders.js';
import { amalgamationIn, type Amalgamation } from './amalgamation.js';
import { dialectOf, syntaxOf, type Dialect } from './dialect.js';
import { flowsIn, type Flows } from './flows.js';
import { hasName, namesIn, type Name } from './names.js';
import { foldersCopiedIn, patternsIn, type Pattern } from './patterns.js';
import { statementsOf, type Handling, type Statement } from './statements.js';
import { followVariables } from './variables.js';

export interface Reference {
  /** As an include's: a quote, then as much of the path as is plain. */
  spelling: string;
  at: Span;
  handling: Exclude<Handling, 'listed'>;
}

export interface ScriptFacts extends Flows {
  references?: Reference[];
  patterns?: Pattern[];
  amalgamation?: Amalgamation;
  placeholders?: string[];
  /** It is a makefile, or describes a build. */
  isBuildFile?: true;
  /** Where it asks for several sources to be compiled as one unit. */
  unityBuild?: Span;
  /** Its references are the includes of a shader. */
  isShader?: true;
}

/** Rust's `include!` of a header is a bridge to C++, which turns it into a directive. */
const C_INCLUDE = /(#\s*(include|import)|\binclude!\()\s*\\?["<]$/;
const BINDING_INCLUDE = /([#%]\s*(include|import)|\bextern\s+from)\s*["'<]+$/;
/** With a flag or a quoted pattern after them, these are commands in a file of any kind, such as an RPM's recipe. */
const CUTS_TEXT = /\b(sed|g?awk|e?grep|xxd|head|tail|cut)[ \t]+['"-]/;
/** A call, an element or a key that takes a file's text, in the language of any build or package. */
const READS_TEXT =
  /(\b(read|load)(_?(all|lines|from|file|text))+\b[^<>()]{0,24}\(?|\.read\(|\$\$(cat|fromfile)\(|<Command>.*|<CustomBuild Include=|^(input|path) = (?="$))["' ]?$/i;
/** m4, under any prefix, and the languages of templates paste the text in where C would include it. */
const PASTES_TEXT = /((include|undivert)\([`'"[]*|[{<]%-?\s*include\s+(file=)?["'])$/;
const MAX_COMMAND = 200;
const READ_BY_FLAG = /(-imacros\s*|[-/]D\s*\w+=)["'\\<]*$/;
/** A line of what `sha256sum` and its like write. */
const AFTER_DIGEST = /[0-9a-f]{32} [ *]$/;
const LINE_INCLUDE = /^#include\s*["<]$/;
/** A statement of C, or a directive that a guard needs. */
const KNOWS_C = /;[ \t\r]*$|^[ \t]*#[ \t]*ifn?def\b/m;
const FORCED_INCLUDE = /(-include|[-/]FI)["'\s]*(\$[({]\w+[)}])?$/;

/** A header that Clang's modules must be able to read again. */
const TAKES_TEXT = /\btextual\s+header\s+"$/;
/** Qt and GLib embed what their resource files list. Other XML has elements of that name too. */
const RESOURCES = { root: /<[qg]resource\b/, element: /<file\b[^<>]*>$/ };
const UNITY_BUILD = /UNITY_BUILD\b(?!\s+(OFF|FALSE|NO|0)\b)|\bunity=(on|true|subprojects)/;
/** It reads every source and header, and makes only a report of them. */
const MEASURES_COVERAGE = /cover(age|alls)|[gl]cov/i;

/** What is written into the build's own folder is not the namesake among the sources. */
const BUILD_OUTPUT = /^\s*configure_file\s*\(\s*\S+\s+"?\$\{\w*BINARY_DIR\}$/i;

function takesText(before: string): boolean {
  return READS_TEXT.test(before) || PASTES_TEXT.test(before);
}

function handlingAt({ before, at }: Name, statement: Statement): Handling {
  if (BUILD_OUTPUT.test(statement.text.slice(0, at.start - statement.start).slice(-MAX_COMMAND)))
    return 'listed';
  if (C_INCLUDE.test(before)) return 'included';
  if (FORCED_INCLUDE.test(before)) return 'forced';
  if (READ_BY_FLAG.test(before) || takesText(before)) return 'read';
  return /precompil|pch\W*$|Y[cu]$/i.test(before) ? 'compiled' : statement.handling;
}

/** Outside scripts and build files, only these forms do something with a header. */
function handlingOutsideScripts(before: string, dialect: Dialect): Handling {
  if (dialect === 'patch') return /^(\+\+\+|---|Index:) $/.test(before) ? 'read' : 'listed';
  if (dialect === 'binding' && BINDING_INCLUDE.test(before)) return 'included';
  if ((dialect === 'language' || dialect === 'binding') && /\b(include|incbin)\s*["'<]$/i.test(before))
    return before.includes('%i') ? 'included' : 'read';
  if (READ_BY_FLAG.test(before) || AFTER_DIGEST.test(before) || TAKES_TEXT.test(before)) return 'read';
  return C_INCLUDE.test(before) && dialect !== 'data' ? 'included' : 'listed';
}

function isCutAt(text: string, { start }: Span): boolean {
  const before = text.slice(Math.max(start - MAX_COMMAND, 0), start);
  return CUTS_TEXT.test(before.slice(before.lastIndexOf('\n') + 1));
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
  if (dialect === 'make' || dialect === 'description' || dialect === 'script') {
    const syntax = syntaxOf(path, dialect);
    const statements = syntax || hasName(text) ? statementsOf(text, dialect) : [];
    if (syntax && !MEASURES_COVERAGE.test(fileName(path))) Object.assign(facts, flowsIn(statements, syntax));
    const joining = statements.find((statement) => UNITY_BUILD.test(statement.text));
    if (joining) facts.unityBuild = spanOf(joining);
    followVariables(statements);
    for (const statement of statements)
      for (const name of namesIn(statement.text, statement.start))
        if (!name.path.includes('*')) note(name.path, name.at, handlingAt(name, statement));
    const patterns = [...patternsIn(statements), ...(syntax ? foldersCopiedIn(statements) : [])];
    if (patterns.length) facts.patterns = patterns;
    facts.amalgamation = amalgamationIn(text, path, statements);
  } else {
    const mayHaveCommands = dialect === 'data' && !isProse(path);
    // An unknown language may borrow `#include` and `#define` from C, and nothing else.
    const isForeign = once(() => !KNOWS_C.test(text));
    const listsResources = once(() => RESOURCES.root.test(text));
    for (const { path: name, at, before } of namesIn(text)) {
      const isRead =
        mayHaveCommands &&
        (isCutAt(text, at) || takesText(before) || (LINE_INCLUDE.test(before) && isForeign()));
      const isEmbedded = RESOURCES.element.test(before) && listsResources();
      note(name, at, isRead || isEmbedded ? 'read' : handlingOutsideScripts(before, dialect));
    }
    if (dialect === 'shader' && references.size) facts.isShader = true;
  }
  const placeholders = isProse(path) ? [] : placeholdersIn(text);
  if (placeholders.length) facts.placeholders = placeholders;
  if (dialect === 'make' || dialect === 'description') facts.isBuildFile = true;
  if (references.size) facts.references = [...references.values()];
  return facts;
}

/** Code that the commit will not contain is not indexed, but the headers that it includes have one more user. */
export function outlineDraft(text: string): ScriptFacts {
  const included = namesIn(text).filter(({ before }) => C_INCLUDE.test(before));
  return { references: included.map(({ path, at }) => ({ spelling: `"${path}`, at, handling: 'included' })) };
}
