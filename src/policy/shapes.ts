/** Reads a guard backwards: which patterns would have given it for its path? */
import { memoize } from '../collections.js';
import { below, fileName, folderOf, isWithin, splitName } from '../paths.js';
import { expandPattern, withPrefix } from './pattern.js';
import { SPELLINGS, type Spelling } from './spelling.js';

export interface Shape {
  prefix: string;
  pattern: string;
  /** Only for patterns that spell the whole path. */
  root?: string;
  /** Only where it is not the standard one. */
  spelling?: Spelling;
}

const CASES = [
  { dir: '{DIR', name: '{NAME', ext: '{EXT}', path: '{PATH}' },
  { dir: '{Dir', name: '{Name', ext: '{Ext}', path: '{Path}' },
  { dir: '{dir', name: '{name', ext: '{ext}', path: '{path}' },
];
type Fields = (typeof CASES)[number];

/** What may follow the file's name in a convention: an extension, `_INCLUDED`, underscores. */
const SUFFIX = /^(_+(h|hh|hpp|hxx|cuh|inl|included?|guard|header|inc|defined|dot|file|loaded|seen))*_*$/i;
/** As in `MainFormH`, where the name keeps its lower case. */
const JOINED_SUFFIX = /[a-z\d]H$/;
/** Such a name needs no underscore to part it from a prefix, as in `KitMainForm_h`. */
const CAPITALISED = /^[A-Z].*[a-z]/;
/** What stands between the folders and the name, and how the folders are spelled: `A_B_X`, `A__B__X` and `A_B__X`. */
const JOINTS: { joint: string; spelling?: Spelling }[] = [
  { joint: '_' },
  { joint: '__', spelling: 'ros2' },
  { joint: '__' },
];

/** How a pattern of some letter case ends, for an extension: `_HPP`. */
const endingsIn = memoize((fields: Fields) =>
  memoize(
    (extension: string) => `_${expandPattern(`${fields.name}}_${fields.ext}`, `x.${extension}`).slice(2)}`,
  ),
);

/** The middle of a pattern, and what it gives for the header. */
interface Core extends Omit<Shape, 'prefix'> {
  spelled: string;
}

function shapeAround(
  { pattern: core, spelled, root, spelling }: Core,
  guard: string,
  fields: Fields,
  extension: string,
): Shape | undefined {
  const inner = spelled ? guard.lastIndexOf(spelled, guard.length - spelled.length - 1) : -1;
  // With no ending, only a prefix makes it a guard's name: HEADER_Panel.
  const at = inner < 0 && spelled && guard.endsWith(`_${spelled}`) ? guard.length - spelled.length : inner;
  if (at < 0) return undefined;
  const [prefix, suffix] = [guard.slice(0, at), guard.slice(at + spelled.length)];
  const hasSuffix = SUFFIX.test(suffix) || (suffix === 'H' && JOINED_SUFFIX.test(guard));
  if (!hasSuffix || !(/(^|_)$/.test(prefix) || CAPITALISED.test(spelled))) return undefined;
  const ending = endingsIn(fields)(extension);
  const hasExtension = extension !== '' && (suffix === ending || suffix.startsWith(`${ending}_`));
  const pattern = hasExtension ? `${core}_${fields.ext}${suffix.slice(ending.length)}` : core + suffix;
  const short = pattern.replace(`${fields.dir}}_${fields.name}}_${fields.ext}`, fields.path);
  // A prefix is not put before a name that starts with it, so only literal text gives KIT_KIT_IO_H.
  const isDoubled = spelled.startsWith(prefix) && /[^_]/.test(prefix);
  return { prefix: isDoubled ? '' : prefix, pattern: isDoubled ? prefix + short : short, root, spelling };
}

/** A pattern that spells the whole path, with each root below which the guard has that path. */
function rootedCores({ pattern, spelling }: Omit<Core, 'spelled'>, guard: string, path: string): Core[] {
  const cores: Core[] = [];
  for (let root = path; root;) {
    root = folderOf(root);
    const spelled = expandPattern(pattern, below(root, path), spelling);
    if (!guard.includes(spelled)) break;
    cores.push({ pattern, spelled, root, spelling });
  }
  return cores.reverse();
}

/** The cores with a name in them that the guard has: the whole path below each root, outermost first, then less. */
function coresWith(name: Core, guard: string, fields: Fields, path: string): Core[] {
  if (!guard.includes(name.spelled)) return [];
  const joints = guard.includes(`__${name.spelled}`) ? JOINTS : JOINTS.slice(0, 1);
  const wholePaths = joints
    .flatMap(({ joint, spelling }) =>
      rootedCores({ pattern: `${fields.dir}}${joint}${name.pattern}`, spelling }, guard, path),
    )
    .sort((a, b) => b.spelled.length - a.spelled.length);
  const lastFolder = `${fields.dir}:1}_${name.pattern}`;
  return [...wholePaths, { pattern: lastFolder, spelled: expandPattern(lastFolder, path) }, name];
}

/** The shapes that fit, those that spell more of the path first. */
export function shapesOf(path: string, guard: string): Shape[] {
  const { extension } = splitName(path);
  const shapes: Shape[] = [];
  for (const fields of /[a-z]/.test(guard) ? CASES : CASES.slice(0, 1)) {
    const [plain, snake] = [`${fields.name}}`, `${fields.name}:snake}`].map((pattern) => ({
      pattern,
      spelled: expandPattern(pattern, path),
    })) as [Core, Core];
    for (const name of [plain, snake]) {
      const before = shapes.length;
      for (const core of coresWith(name, guard, fields, path)) {
        const shape = shapeAround(core, guard, fields, extension);
        if (shape) shapes.push(shape);
      }
      if (plain.spelled === snake.spelled && shapes.length === before) break;
    }
  }
  return shapes;
}

/** The guard's first word, its first two and so on, up to one that is in its file's name. */
export function prefixesOf(guard: string, path: string): string[] {
  const own = splitName(path).stem.toLowerCase();
  const words = [...guard.matchAll(/_*([^_]+)_*/g)];
  const end = words.findIndex(([, word = '']) => own.includes(word.toLowerCase()) || /^h(pp)?$/i.test(word));
  return words.slice(0, end < 0 ? -1 : end).map(({ 0: word, index }) => guard.slice(0, index + word.length));
}

export function applyShape(
  { prefix, pattern, root = '', spelling }: Shape,
  path: string,
): string | undefined {
  return isWithin(root, path)
    ? withPrefix(prefix, expandPattern(pattern, below(root, path), spelling))
    : undefined;
}

/** A prefix for a header in another folder: it must not end with folders in which that header does not lie. */
export function movedPrefix(prefix: string, from: string, to: string): string {
  for (let folder = from; !isWithin(folder, to); folder = folderOf(folder)) {
    const ending = new RegExp(`(?<=[^_]_+)${SPELLINGS.standard(fileName(folder))}_+$`, 'i');
    prefix = prefix.replace(ending, '');
  }
  return prefix;
}

/** The same pattern without the folders. */
export function unqualified(pattern: string): string {
  return pattern
    .replace(/\{dir(:1)?\}_+/i, '')
    .replace('{PATH}', '{NAME}_{EXT}')
    .replace('{Path}', '{Name}_{Ext}')
    .replace('{path}', '{name}_{ext}');
}

/** The same shape with the last `count` folders spelled out, to tell namesakes apart. */
export function qualified({ prefix, pattern }: Shape, count: number): Shape {
  const named = unqualified(pattern);
  const dir = named.includes('{NAME') ? 'DIR' : named.includes('{Name') ? 'Dir' : 'dir';
  return { prefix, pattern: named.replace('{', `{${dir}:${count}}_{`) };
}

export function shapeKey({ prefix, pattern, root, spelling }: Shape): string {
  return `${prefix} ${pattern} ${root ?? ''} ${spelling ?? ''}`;
}
