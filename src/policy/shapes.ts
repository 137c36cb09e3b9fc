/** Reads a guard backwards: which patterns would have given it for its path? */
import { below, folderOf, isWithin, splitName } from '../paths.js';
import { expandPattern, withPrefix } from './pattern.js';

export interface Shape {
  prefix: string;
  pattern: string;
  /** Only for patterns that spell the whole path. */
  root?: string;
}

const CASES = [
  { dir: '{DIR', name: '{NAME', ext: '{EXT}', path: '{PATH}' },
  { dir: '{Dir', name: '{Name', ext: '{Ext}', path: '{Path}' },
  { dir: '{dir', name: '{name', ext: '{ext}', path: '{path}' },
];
/** What may follow the file's name in a convention: an extension, `_INCLUDED`, underscores. */
const SUFFIX = /^(_+(h|hh|hpp|hxx|cuh|inl|included?|guard|header|inc|defined))*_*$/i;

/** The shapes that fit, those that spell more of the path first. */
export function shapesOf(path: string, guard: string): Shape[] {
  const { extension } = splitName(path);
  const shapes: Shape[] = [];
  for (const fields of /[a-z]/.test(guard) ? CASES : CASES.slice(0, 1)) {
    const ending = `_${expandPattern(`${fields.name}}_${fields.ext}`, `x.${extension}`).slice(2)}`;
    const tryCore = (core: string, root: string | undefined): void => {
      const spelled = expandPattern(core, below(root ?? '', path));
      const inner = spelled ? guard.lastIndexOf(spelled, guard.length - spelled.length - 1) : -1;
      // With no ending, only a prefix makes it a guard's name: HEADER_Panel.
      const at =
        inner < 0 && spelled && guard.endsWith(`_${spelled}`) ? guard.length - spelled.length : inner;
      const [prefix, suffix] = [guard.slice(0, at), guard.slice(at + spelled.length)];
      if (at < 0 || !SUFFIX.test(suffix) || !/^$|_$/.test(prefix)) return;
      const hasExtension = extension !== '' && (suffix === ending || suffix.startsWith(`${ending}_`));
      const pattern = hasExtension ? `${core}_${fields.ext}${suffix.slice(ending.length)}` : core + suffix;
      const short = pattern.replace(`${fields.dir}}_${fields.name}}_${fields.ext}`, fields.path);
      // A prefix is not put before a name that starts with it, so only literal text gives KIT_KIT_IO_H.
      const isDoubled = /[^_]/.test(prefix) && spelled.startsWith(prefix);
      shapes.push(
        isDoubled ? { prefix: '', pattern: prefix + short, root } : { prefix, pattern: short, root },
      );
    };
    const plain = `${fields.name}}`;
    const hasWords = expandPattern(`${fields.name}:snake}`, path) !== expandPattern(plain, path);
    for (const name of [plain, `${fields.name}:snake}`]) {
      const before = shapes.length;
      if (!guard.includes(expandPattern(name, path))) continue;
      const core = `${fields.dir}}_${name}`;
      for (const root of rootsSpelledIn(guard, core, path)) tryCore(core, root);
      tryCore(`${fields.dir}:1}_${name}`, undefined);
      tryCore(name, undefined);
      if (!hasWords && shapes.length === before) break;
    }
  }
  return shapes;
}

/** The folders, outermost first, below which the guard spells the whole path. */
function rootsSpelledIn(guard: string, core: string, path: string): string[] {
  const roots: string[] = [];
  for (let root = path; root; roots.unshift(root)) {
    root = folderOf(root);
    if (!guard.includes(expandPattern(core, below(root, path)))) break;
  }
  return roots;
}

export function applyShape({ prefix, pattern, root = '' }: Shape, path: string): string | undefined {
  return isWithin(root, path) ? withPrefix(prefix, expandPattern(pattern, below(root, path))) : undefined;
}

/** The same shape with the last `count` folders spelled out, to tell namesakes apart. */
export function qualified({ prefix, pattern }: Shape, count: number): Shape {
  const named = pattern
    .replace(/\{dir(:1)?\}_/i, '')
    .replace('{PATH}', '{NAME}_{EXT}')
    .replace('{Path}', '{Name}_{Ext}')
    .replace('{path}', '{name}_{ext}');
  const dir = named.includes('{NAME') ? 'DIR' : named.includes('{Name') ? 'Dir' : 'dir';
  return { prefix, pattern: named.replace('{', `{${dir}:${count}}_{`) };
}

export function shapeKey({ prefix, pattern, root }: Shape): string {
  return `${prefix} ${pattern} ${root ?? ''}`;
}
