/** Splits a build file into statements, and says what each does with the files that it names. */
import type { Span } from '../../source/text.js';
import { copiesIntoBuild, hasCopy } from './copies.js';
import type { Dialect } from './dialect.js';

/** In rising order of what can go wrong. */
export const HANDLINGS = ['listed', 'included', 'forced', 'copied', 'compiled', 'read'] as const;
export type Handling = (typeof HANDLINGS)[number];

interface Piece extends Span {
  /** Without comments. */
  text: string;
}

interface Meaning {
  handling: Handling;
  /** What it does with the files in the variables that it uses. Lists go to linters and archivers, too. */
  ofVariables: Handling;
  /** The variable that it sets. */
  sets?: string;
  /** A rule of make that hands its prerequisites to a program. */
  isRule?: true;
}

export type Statement = Piece & Meaning;

const COMPILES =
  /precompil|[\W_]pch(\b(?!\.)|_(src|source|header|file|h)\b)|pc(h|xx)?header|-x\s*c(\+\+)?-header|\.(gch|pch)\b|[-/]Y[cu]|PREFIX_HEADER/i;
const INSTALLS = /install|destdir|(?<!add)prefix/i;
/** All other calls run while the project is configured or built, whatever their variables are called. */
const INSTALLING_CALL = /^\s*\w*install\w*\s*\(|destdir|install_(prefix|command)/i;
/** What is copied into a release's archive is not compiled beside its original either. */
const RELEASE = {
  target: /^(\s*add_custom_target\s*\(\s*s?dist\s|(s?dist(dir|-\w+)?|tarball)\s*:(?!=))/i,
  archiver: /\b(tar|zip|TAR)\b/,
};
const LIST_NAME = /\b\w{0,60}(HEADERS|HDRS|FILES)\b/gi;
const TEXT_TOOLS = /(?<![\w.$-])(cat|sed|g?awk|e?grep|cut|head|tail|tr|xxd|m4|m4_esyscmd\w*|patch)\s/i;
const REDIRECTED_SCRIPT = /\b(python3?|perl|node|ruby)\b.*[^2]>\s*[^\s&/]/i;
const READING_CALLS =
  /^\s*(file\s*\(\s*(READ|STRINGS|GENERATE|CONFIGURE|MD5|SHA)|(execute_process|add_custom_command)\b)|\b(configure_file|custom_target|run_command|genrule|expand_template|(?<=\.)process|fs\.read|AC_CONFIG_FILES|AC_EGREP_HEADER)\s*\(/i;
const TELLING_CALLS =
  /^\s*\w*(embed|version|amalgam|generate|parse|extract|read_|stringi[fz]|bin2|to_?(string|array|bytes|hex))\w*\s*\(/i;
/** These make nothing of a file's text. */
const IDLE_COMMAND =
  /^[\s@-]*(\$\(\w+\))?(rm|del|touch|ls|wc|chmod|clang-format|echo|printf?|install|\$[({](RM|INSTALL\w*)[)}]|\$\(call(?=\s+\w*install))\s[^|`>;]*$/i;

/** In a workflow, these say which changes start it. */
const TRIGGER = /^\s*(paths(-ignore)?:|-\s+["']?[\w./*!-]+["']?\s*$)/;
const SMALL_WORD = /(?<!\S)(the|an?|of|for|is|are|to|from|with|that|this|see)(?!\S)/gi;
const MIN_SMALL_WORDS = 3;

/** As in a script's help or in Python's documentation, which no comment sign marks. */
function isSentence(line: string): boolean {
  const isCode = /[$=&|<>;"'{}[\]]|\w\(/.test(line.replaceAll('"""', ''));
  return !isCode && (line.match(SMALL_WORD)?.length ?? 0) >= MIN_SMALL_WORDS;
}

/** What is installed is not compiled beside its original. `INSTALL_HEADERS` does not say where they go this time. */
function installs(command: string): boolean {
  return INSTALLS.test(command.replace(LIST_NAME, ''));
}

function packsRelease(statement: string, commands = (): string[] => [statement]): boolean {
  return RELEASE.target.test(statement) && commands().some((command) => RELEASE.archiver.test(command));
}

function handlingOfCommand(command: string): Handling {
  if (TEXT_TOOLS.test(command)) return 'read';
  if (COMPILES.test(command)) return 'compiled';
  if (copiesIntoBuild(command)) return 'copied';
  if (hasCopy(command)) return installs(command) ? 'listed' : 'copied';
  return IDLE_COMMAND.test(command) ? 'listed' : 'read';
}

function asCommand(command: string, sets?: string): Meaning {
  const handling = handlingOfCommand(command);
  const isSure = handling !== 'read' || TEXT_TOOLS.test(command) || REDIRECTED_SCRIPT.test(command);
  // The flags of a precompiled header stand in every compiler's command, beside all other variables.
  return { handling, ofVariables: isSure && handling !== 'compiled' ? handling : 'listed', sets };
}

const LISTED = { handling: 'listed', ofVariables: 'listed' } as const;
const COMPILED_RULE = { handling: 'compiled', ofVariables: 'compiled', isRule: true } as const;
const COMMENT = /(?:^|(?<=\s))(?:#(?!\s*(?:include|import|embed)\b)|\/\/\s|(?:dnl|rem|REM|::|^--)\s).*/gm;
/** It asks only whether the file is there. */
const EXISTENCE_TEST = /(?<=(\btest|\[) (! )?-[efrs] )[^\s;`]+/g;

/** Logical lines. In a description, one goes on for as long as a parenthesis or a bracket is open. */
function split(source: string, dialect: Dialect): Piece[] {
  const blank = (idle: string): string => idle.replace(/./g, ' ');
  const text = source.replace(COMMENT, blank).replace(EXISTENCE_TEST, blank);
  const pieces: Piece[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: mark, index } of `${text}\n`.matchAll(/\\\r?\n|\n[\w]?|[()[\]]/g)) {
    if (mark[0] === '\\') continue;
    if (mark[0] !== '\n')
      depth = dialect === 'description' ? Math.max(depth + (/[([]/.test(mark) ? 1 : -1), 0) : 0;
    // A bracket in a string must not swallow the rest: a call in the first column starts afresh.
    else if (!depth || /^\w+\s*\(/.test(text.slice(index + 1, index + 60))) {
      pieces.push({ start, end: index, text: text.slice(start, index) });
      [start, depth] = [index + 1, 0];
    }
  }
  return pieces;
}

function inDescription(text: string): Meaning {
  const sets = /^\s*(?:(?:set|foreach|list\s*\(\s*APPEND|file\s*\(\s*GLOB\w*)[\s(]+(\w+)|(\w+)\s*\+?=)/i.exec(
    text,
  );
  const isActive = READING_CALLS.test(text) || TELLING_CALLS.test(text) || TEXT_TOOLS.test(text);
  let handling: Handling = isActive ? 'read' : 'listed';
  // One call may run several commands, and copy what it has cut or pasted.
  if ((hasCopy(text) || copiesIntoBuild(text)) && !TEXT_TOOLS.test(text))
    handling = INSTALLING_CALL.test(text) || packsRelease(text) ? 'listed' : 'copied';
  else if (COMPILES.test(text.slice(0, 80))) handling = 'compiled';
  const runsUnknownTool = handling === 'read' && /COMMAND|custom_target/.test(text) && !TEXT_TOOLS.test(text);
  return { handling, ofVariables: runsUnknownTool ? 'listed' : handling, sets: sets?.[1] ?? sets?.[2] };
}

/** `.h.checked:` is the old way to write `%.checked: %.h`. */
export const SUFFIX_RULE = /^(\.h(?:h|pp|xx)?)\.[\w.-]+\s*:/;
/** `$(COPIES): out/%: src/%`, whose targets come from a list that may have headers. */
const ANY_TO_ANY = /^[^:]*:[^:]*%(\.h\w*)?\s*:\s*\S*%(\.h\w*)?(\s|$)/;
const SUBSTITUTION = /:[^\s:=]{0,200}=/g;
/** Unless the rule's target lies in the system's folders, this stages a header for the build. */
const INSTALLS_TARGET = /(\binstall|\$[({]INSTALL\w*[)}])\s.*\$@/;
const SYSTEM_FOLDER = /^\/|inc(lude)?_?dir|hdrdir/i;
/** Such a recipe uses the header's name, and not its text. */
const USES_NAME = /\b(echo|printf)\s[^;|&`(]{0,200}\$</g;
/** It gives the compiler every prerequisite, and so the headers among them too. */
const COMPILES_ALL = /^[\s@-]*(\$[({](CC|CXX)[)}]|g?cc|[gc]\+\+|clang(\+\+)?)\s(.*\s)?\$\^(?!\))/;

function compilesAll(line: string): boolean {
  return COMPILES_ALL.test(line) && !/\s-E\s|\$[({]filter/.test(line);
}

/** A script that writes code may find the rule's prerequisites by itself. */
function generatesCode(target: string, recipe: string[]): boolean {
  return (
    /\.(c|cc|cpp|h|hpp|inc)\s*$/.test(target) &&
    recipe.some((line) => /\.(sh|p[ly]|rb|awk|lua|tcl|m4)\b/.test(line))
  );
}

function inMakefile(text: string, recipe: string[]): Meaning {
  const sets = /^\s*(?:export\s+|override\s+)?([\w.-]+)\s*[:+?!]*=/.exec(text)?.[1];
  if (/\$[({](shell|file)\s|^[^=]*!=|`/.test(text)) return asCommand(text);
  if (sets)
    return { handling: COMPILES.test(`_${sets}`) ? 'compiled' : 'listed', ofVariables: 'listed', sets };
  if (text.startsWith('\t') || /^[^:\n]*:.*;/m.test(text)) return asCommand(text);
  if (/^[^:]*\.[gp]ch\s*:/.test(text)) return COMPILED_RULE;
  // A rule hands its prerequisites to its recipe, unless that makes an object file of them.
  const takesAny = ANY_TO_ANY.test(text.replace(SUBSTITUTION, ''));
  const makesObject = !takesAny && /^[^:]*(\.(o|obj|lo|a|so|d)|[)}])\s*:/.test(text);
  const isFirst = takesAny || /:\s*\S{1,400}\.h\w*(\s|$)/.test(text) || SUFFIX_RULE.test(text);
  const users = recipe
    .map((line) => line.replace(USES_NAME, ''))
    .filter((line) => line.includes('$^') || (isFirst && line.includes('$<')));
  const active = users.filter((line) => !IDLE_COMMAND.test(line));
  if (active.length && active.every(compilesAll)) return COMPILED_RULE;
  const [target = ''] = text.split(':');
  const stages = (line: string): boolean =>
    INSTALLS_TARGET.test(line) && !installs(target) && !SYSTEM_FOLDER.test(target);
  if (!makesObject && users.some(stages)) return { handling: 'copied', ofVariables: 'copied', isRule: true };
  if (!active.length && generatesCode(target, recipe)) return { handling: 'read', ofVariables: 'listed' };
  if (makesObject || !active.length) return LISTED;
  const commands = users.join(' ');
  return {
    handling: handlingOfCommand(text + commands),
    ofVariables: asCommand(commands).ofVariables,
    isRule: true,
  };
}

const MAX_RECIPE = 20;

function recipeBelow(pieces: Piece[], index: number): string[] {
  const following = pieces.slice(index + 1, index + 1 + MAX_RECIPE).map(({ text }) => text);
  const end = following.findIndex((text) => !text.startsWith('\t'));
  return following.slice(0, end < 0 ? undefined : end);
}

const INSTALL_RULE = /^install[\w-]*\s*:(?!=)/;
const SHELL_SETS = /^\s*(?:for\s+(?=\w+\s+in\s)|(?=\w+=))(\w+)/;

export function statementsOf(source: string, dialect: 'make' | 'description' | 'script'): Statement[] {
  const pieces = split(source, dialect);
  let isInstalling = false;
  const meaningOf = (text: string, index: number): Meaning => {
    if (dialect === 'description') return inDescription(text);
    if (dialect === 'script')
      return TRIGGER.test(text) || isSentence(text) ? LISTED : asCommand(text, SHELL_SETS.exec(text)?.[1]);
    if (/^\S/.test(text))
      isInstalling = INSTALL_RULE.test(text) || packsRelease(text, () => recipeBelow(pieces, index));
    else if (isInstalling && handlingOfCommand(text) === 'copied') return LISTED;
    return inMakefile(text, text.includes(':') ? recipeBelow(pieces, index) : []);
  };
  return pieces.map(({ start, end, text }, index): Statement => {
    const { handling, ofVariables, sets, isRule } = meaningOf(text, index);
    // No spread: V8 would give each statement a shape of its own, which makes every later use slow.
    return { start, end, text, handling, ofVariables, sets, isRule };
  });
}
