/** Naming patterns: literal text and fields such as `{PATH}`. */
import { memoize } from '../collections.js';
import { GuardlintError } from '../errors.js';
import { splitWords } from '../header/guard-names.js';
import { folderOf, splitName, within } from '../paths.js';
import { SPELLINGS, type Spelling } from './spelling.js';

const FIELDS = ['PATH', 'DIR', 'NAME', 'EXT', 'UUID'] as const;

interface Field {
  name: (typeof FIELDS)[number];
  letterCase: 'upper' | 'lower' | 'kept';
  snake: boolean;
  /** For `{DIR:n}`. */
  folders: number | undefined;
}

function parseField(written: string): Field {
  const [word = '', ...modifiers] = written.slice(1, -1).split(':');
  const name = FIELDS.find((field) => field === word.toUpperCase());
  if (!name) {
    throw new GuardlintError(
      `${written} is not a field; use ${FIELDS.map((field) => `{${field}}`).join(', ')}`,
    );
  }
  const count = modifiers.find((modifier) => name === 'DIR' && /^[1-9]\d*$/.test(modifier));
  if (modifiers.some((modifier) => modifier !== 'snake' && modifier !== count)) {
    throw new GuardlintError(`${written} has an unknown modifier; use ":snake", or a count as in {DIR:2}`);
  }
  const letterCase = word === name ? 'upper' : word === name.toLowerCase() ? 'lower' : 'kept';
  return { name, letterCase, snake: modifiers.includes('snake'), folders: count ? Number(count) : undefined };
}

/** Throws when the pattern cannot give a macro. */
export const parsePattern = memoize((pattern: string): (string | Field)[] => {
  const pieces = pattern.split(/(\{[^{}]*\})/);
  const parts = pieces.map((piece, index) => (index % 2 ? parseField(piece) : piece));
  const stray = /\W/u.exec(parts.filter((part) => typeof part === 'string').join(''))?.[0];
  if (stray) throw new GuardlintError(`"${stray}" cannot be part of a macro's name`);
  if (!parts.some((part) => typeof part !== 'string' && part.name !== 'EXT' && part.name !== 'DIR')) {
    throw new GuardlintError('it needs {PATH}, {NAME} or {UUID}, or headers would share one name');
  }
  return parts;
});

export function hasUuidField(pattern: string): boolean {
  return /\{uuid\}/i.test(pattern);
}

function valueOf({ name, folders }: Field, path: string): string {
  if (name === 'UUID') return crypto.randomUUID();
  if (name === 'DIR') return folders ? folderOf(path).split('/').slice(-folders).join('/') : folderOf(path);
  const { stem, extension } = splitName(path);
  if (name === 'PATH') return within(folderOf(path), extension ? `${stem}.${extension}` : stem);
  return name === 'NAME' ? stem : extension;
}

function spell(field: Field, path: string, spelling: Spelling): string {
  const value = valueOf(field, path);
  const spelled = SPELLINGS[spelling](field.snake ? splitWords(value) : value);
  if (field.letterCase === 'kept') return spelled;
  return field.letterCase === 'upper' ? spelled.toUpperCase() : spelled.toLowerCase();
}

/** Fills in a pattern for a path below its root. */
export function expandPattern(pattern: string, path: string, spelling: Spelling = 'standard'): string {
  let name = '';
  let dropsSeparator = false;
  for (const part of parsePattern(pattern)) {
    if (typeof part === 'string') {
      name += dropsSeparator ? part.replace(/^_+/, '') : part;
      continue;
    }
    const spelled = spell(part, path, spelling);
    // An empty field, such as {DIR} at the root, takes one of its separators with it.
    dropsSeparator = spelled === '' && part.name !== 'EXT' && (name === '' || name.endsWith('_'));
    name = spelled === '' && part.name === 'EXT' ? name.replace(/_$/, '') : name + spelled;
  }
  return name;
}

/** The longest run of the prefix's last words that a name starts with. */
function overlapOf(prefix: string, name: string): string {
  for (let at = prefix.indexOf('_') + 1; at > 0 && at < prefix.length; at = prefix.indexOf('_', at) + 1) {
    const tail = prefix.slice(at);
    // A name that is no more than that and an ending would lose its file's name.
    if (/^[^_].*_$/.test(tail) && name.startsWith(tail) && /[^_]_+[^_]/.test(name.slice(tail.length)))
      return tail;
  }
  return '';
}

/** Puts the prefix before a name, and makes sure that the result can start an identifier. */
export function withPrefix(prefix: string, name: string, mayStutter = false): string {
  const whole = name.startsWith(prefix)
    ? name
    : prefix + name.slice(mayStutter ? 0 : overlapOf(prefix, name).length);
  return /^[A-Za-z_]/.test(whole) ? whole : `H_${whole}`;
}
