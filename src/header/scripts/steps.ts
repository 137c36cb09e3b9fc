/** What each statement of a build file takes from variables, and what it hands on to variables and routines. */
import type { Span } from '../../source/text.js';
import type { Syntax } from './dialect.js';
import type { Handling, Statement } from './statements.js';
import { operandsOf } from './variables.js';

/** A statement, or one argument of a call. A routine's parameters are variables named like `copy:0` or `copy:FILES`. */
export interface Step extends Span {
  text: string;
  uses: string[];
  /** What it does with them itself. */
  handling: Handling;
  into: string[];
  /** What the variable held before is gone. */
  replaces?: boolean;
}

function stepOf(
  { start, end, text, ofVariables }: Statement,
  uses: string[],
  into: string[],
  assigns = false,
): Step {
  const replaces = assigns && !into.some((name) => uses.includes(name));
  return { start, end, text, uses, handling: ofVariables, into, replaces };
}

function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map(([, name = '']) => name);
}

interface Routine {
  name: string;
  /** Each with its place. */
  parameters: Map<string, number>;
  /** Of the variables that `cmake_parse_arguments` makes. */
  prefix?: string;
}

/** All later arguments count as this one. */
const LAST_PLACE = 8;
const COMMAND = /^\s*(\w+)\s*\(/;
const ARGUMENT = /"[^"]*"|[^\s"()]+/g;
const CMAKE_VARIABLE = /\$\{((?:\w|\$\{\w+\})+)/g;
/** After the slot of an argument that is a list's name, and not its value. */
const BY_NAME = '&';
/** `cmake -D NAME=VALUE -P script.cmake` gives the script a variable. */
const DEFINITION = /-D\s*"?(\w+)(?::\w+)?=\S+/g;
/** Their results go to variables that are named by bare words. */
const CONVERTS = /^(list|string|file|cmake_path|get_filename_component)$/;
const MAX_BEFORE_RESULT = 5;
/** These are no routines of the project, and their arguments are many. */
const BUILT_IN =
  /^(add_(library|executable|subdirectory|test|dependencies|custom_\w+)|(target|set|find|check)_\w+|install|(else)?if|else|end\w+|message|include|source_group|option)$/;

/** `${NAME}_FILES` is one variable, whatever the name. */
function withoutInnerVariables(written: string): string {
  return written.replace(/\$\{\w+\}/g, '*');
}

/** A variable of a routine may be one of its parameters. */
function cmakeNamesOf(written: string, routine: Routine | undefined): string[] {
  const variable = withoutInnerVariables(written);
  if (variable === '*') {
    const slots = cmakeNamesOf(written.slice(2, -1), routine).filter((name) => name.includes(':'));
    return slots.map((slot) => slot + BY_NAME);
  }
  if (!routine) return [variable];
  const { name, parameters, prefix } = routine;
  const placesFrom = (first: number): string[] =>
    Array.from({ length: Math.max(LAST_PLACE - first, 0) + 1 }, (_, back) => `${name}:${LAST_PLACE - back}`);
  const place = Number(/^ARGV(\d)$/.exec(variable)?.[1] ?? parameters.get(variable) ?? -1);
  if (place >= 0) return [`${name}:${Math.min(place, LAST_PLACE)}`];
  if (variable === 'ARGV') return placesFrom(0);
  if (variable === 'ARGN' || variable.endsWith('_UNPARSED_ARGUMENTS')) return placesFrom(parameters.size);
  return [
    prefix && variable.startsWith(`${prefix}_`) ? `${name}:${variable.slice(prefix.length + 1)}` : variable,
  ];
}

/** Each argument of a call goes to the routine's parameter at its place, and to that of the keyword before it. */
function argumentSteps(
  command: string,
  args: { text: string; start: number }[],
  handling: Handling,
  usesIn: (text: string) => string[],
): Step[] {
  let keyword: string | undefined;
  return args.map(({ text, start }, place): Step => {
    if (/^[A-Z][A-Z_]+$/.test(text)) keyword = text;
    const into = [Math.min(place, LAST_PLACE), keyword ?? []].flat().map((slot) => `${command}:${slot}`);
    const end = start + text.length;
    return /^\w+$/.test(text)
      ? { start, end, text, uses: [text], handling: 'listed', into: into.map((slot) => slot + BY_NAME) }
      : { start, end, text, uses: usesIn(text), handling, into };
  });
}

function cmakeSteps(statements: Statement[]): Step[] {
  let routine: Routine | undefined;
  /** Many loops have a variable of one name. */
  const loops = new Map<string, string[]>();
  const namesOf = (written: string): string[] => loops.get(written) ?? cmakeNamesOf(written, routine);
  const usesIn = (text: string): string[] => captures(text, CMAKE_VARIABLE).flatMap(namesOf);
  return statements.flatMap((statement) => {
    const { 0: opening = '', 1: written = '' } = COMMAND.exec(statement.text) ?? [];
    const command = written.toLowerCase();
    const matches = opening ? [...statement.text.slice(opening.length).matchAll(ARGUMENT)] : [];
    const words = matches.map(([word]) => word.replaceAll('"', ''));
    const [first = '', second = '', third = ''] = words;
    if (/^(end)?(macro|function)$/.test(command)) {
      loops.clear();
      routine = command.startsWith('end')
        ? undefined
        : {
            name: first.toLowerCase(),
            parameters: new Map(words.slice(1).map((word, place) => [word, place])),
          };
      return [];
    }
    if (routine && command === 'cmake_parse_arguments') {
      routine.prefix = withoutInnerVariables(first === 'PARSE_ARGV' ? third : first);
      return [];
    }
    const uses = usesIn(operandsOf(statement));
    if (command === 'foreach') {
      if (third === 'LISTS') uses.push(...words.slice(3).flatMap(namesOf));
      loops.set(first, [`${first}@${statement.start}`]);
    }
    if (command === 'set' || command === 'foreach') {
      return stepOf(statement, uses, namesOf(first), second !== '');
    }
    if (CONVERTS.test(command)) {
      const results = words
        .slice(Number(command !== 'get_filename_component'), MAX_BEFORE_RESULT + 1)
        .filter((word) => /^(\$\{\w+\})?\w+$/.test(word));
      return stepOf(statement, uses, results.flatMap(namesOf), command !== 'list' && first !== 'APPEND');
    }
    if (BUILT_IN.test(command) || command === 'execute_process') {
      const definitions = words.includes('-P') ? [...statement.text.matchAll(DEFINITION)] : [];
      const handedOn = definitions.map(({ 0: text, 1: name = '' }) =>
        stepOf({ ...statement, text, ofVariables: 'listed' }, usesIn(text), [name]),
      );
      return [stepOf(statement, uses, []), ...handedOn];
    }
    // What it renders is a copy too.
    const copies = command === 'configure_file' && statement.ofVariables === 'read' ? usesIn(first) : [];
    const args = matches.map(({ 0: text, index }) => ({
      text,
      start: statement.start + opening.length + index,
    }));
    return [
      ...argumentSteps(command, args, statement.ofVariables, usesIn),
      stepOf({ ...statement, ofVariables: 'copied' }, copies, []),
    ];
  });
}

const MAKE_VARIABLE = /\$[({]?([\w.-]+)/g;

/** Of different routines in one line. Each takes all of the line, so more would make the work quadratic. */
const MAX_CALLS = 16;

/** The parameters of a `define` are not told apart. */
function makeSteps(statements: Statement[]): Step[] {
  let routine: string | undefined;
  return statements.map((statement) => {
    const { text, sets } = statement;
    if (/^(define|endef)\b/.test(text)) routine = /^define\s+([\w.-]+)/.exec(text)?.[1];
    const uses = captures(operandsOf(statement), MAKE_VARIABLE).flatMap((name) =>
      /^\d/.test(name) ? (routine ? `${routine}:0` : []) : name,
    );
    const called = captures(text, /\$[({]call\s+([\w.-]+)/g).map((name) => `${name}:0`);
    const assigns = /^[^=]*[^+?=]=\s*\S/.test(text);
    return stepOf(
      statement,
      uses,
      [...new Set(sets ? [sets, ...called] : called)].slice(0, MAX_CALLS),
      assigns,
    );
  });
}

const MESON_VARIABLE = /(?<![\w.])([A-Za-z_]\w*)\b(?!\s*[(:]|\s*\+?=[^=])/g;

/** What such a call gives is no longer the files that went in. */
const MAKES_TARGET = /(library|libraries|executable|module|dependency|target)\s*\(/;

function mesonSteps(statements: Statement[]): Step[] {
  return statements.map((statement) => {
    const { text, sets } = statement;
    const uses = captures(text.replace(/'[^'\n]*'/g, ''), MESON_VARIABLE);
    const assigns = !/^\s*\w+\s*(\+=|=\s*\[\s*\])/.test(text);
    return stepOf(statement, uses, sets && !MAKES_TARGET.test(text) ? [sets] : [], assigns);
  });
}

export const STEPS: Record<Syntax, (statements: Statement[]) => Step[]> = {
  cmake: cmakeSteps,
  make: makeSteps,
  meson: mesonSteps,
};
