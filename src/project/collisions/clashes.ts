/** Finds what else a guard's macro means. */
import { hasDirectiveBetween, blockAround, isDisabled } from '../../header/blocks.js';
import { holdsUuid, looksLikeGuard } from '../../header/guard-names.js';
import type { Spelling } from '../../header/includes.js';
import type { Mention } from '../../header/mentions.js';
import { workingGuard, type Guard } from '../../header/outline.js';
import { fileName } from '../../paths.js';
import { isCode } from '../../source/kinds.js';
import type { ProjectFile } from '../../tree/file.js';
import { leadsOutside } from '../includes/outside.js';
import { isPortableHeader, mayBeSystemHeader } from '../includes/system-headers.js';
import { findTogether, type Together } from '../includes/together.js';
import type { Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { declaresStandardName, standardOwnerOf } from './standard-names.js';
import { templateFor } from './templates.js';

export interface Clash {
  /** Completes "the guard is also ...". */
  meaning: string;
  /** The header outside the project that has it. */
  header?: string;
  place?: Place;
  together?: Together;
  /** Little suggests it: the two headers have one file name, the other is a kernel's, or this one wraps it. */
  isGuess?: boolean;
}

/** A macro may quote or paste its argument, so only there is an empty macro harmless. */
function isMacroArgument(text: string, offset: number): boolean {
  return /\b[A-Z_][A-Z\d_]*\s*\([^();]*$/.test(text.slice(Math.max(offset - 200, 0), offset));
}

function isLive(index: ProjectIndex, file: ProjectFile, offset: number): boolean {
  const structure = index.structureOf(file);
  const next = structure.directives.findIndex(({ end }) => end > offset);
  const directive = structure.directives[next];
  if (directive && directive.start <= offset && directive.name !== 'define') return false;
  for (let block = next < 0 ? undefined : blockAround(structure, next - 0.5); block; block = block.parent)
    if (isDisabled(structure, block) && next <= (block.branches[0] ?? block.close)) return false;
  return true;
}

const CONSTANT = 'a constant';

const BEFORE_NAME = /(\.|->|::|=|\breturn|\bcase|[{,(])\s*$/;
const AFTER_NAME = /^\s*(\(|\[|<|::|\.|->)/;

/** It stands where a declaration's attribute could not, so nothing would be left if the macro took it away. */
function standsAsName(text: string, offset: number, name: string): boolean {
  const [before, after] = [
    text.slice(Math.max(offset - 40, 0), offset),
    text.slice(offset + name.length, offset + name.length + 40),
  ];
  return AFTER_NAME.test(after) || (BEFORE_NAME.test(before) && !/^\s*\w/.test(after));
}

/**
 * Whether the guard's macro spoils a use of its name in a file's code. One with a value may be read on purpose, and
 * an empty one such as `KIT_EXPORT` or `PROGMEM` may be there to vanish.
 */
function spoilsCode(
  index: ProjectIndex,
  header: ProjectFile,
  guard: Guard,
  user: ProjectFile,
  offset: number,
): boolean {
  const { name, define } = guard;
  const rest = index.store.source(header).text.slice(define?.at.end ?? 0, define?.end ?? 0);
  const value = /^[\s(]*(\w+)/.exec(rest)?.[1];
  if (
    value === undefined &&
    (looksLikeGuard(name) || standsAsName(index.store.source(user).text, offset, name))
  )
    return true;
  return value !== name && index.definitionsOf(user).some((each) => each.split('::').at(-1) === name);
}

function meaningIn(
  index: ProjectIndex,
  header: ProjectFile,
  guard: Guard,
  file: ProjectFile,
): Clash | undefined {
  const { name } = guard;
  const own = index.outline(file).guard;
  const meaningOf = ({ role, offset }: Mention): string | false => {
    // Above its own guard, a header can only mean to switch itself off.
    const isSwitch = file === header && offset < guard.open.start;
    if (role === 'define-value') return offset !== own?.define?.at.start && !isSwitch && CONSTANT;
    const isUse = role === 'code' && !isMacroArgument(index.store.source(file).text, offset);
    return isUse && spoilsCode(index, header, guard, file, offset) && 'a name in the code';
  };
  for (const mention of index.mentionsIn(file, [name])) {
    const meaning = meaningOf(mention);
    if (!meaning || !isLive(index, file, mention.offset)) continue;
    const at = { start: mention.offset, end: mention.offset + name.length };
    return {
      meaning: `${meaning} of ${file.path}`,
      place: { file, at, message: `has ${name} as ${meaning}` },
    };
  }
  return undefined;
}

/** Assembly and linker scripts have comments and names of their own. */
function isC({ kind, path }: ProjectFile): boolean {
  return isCode(kind) && kind !== 'unknown' && !/\.(sx?|lds?|dts[io]?)$/i.test(path);
}

/** With no unit to show, only a neighbour counts: a large tree has many names that never meet. */
function inProject(index: ProjectIndex, file: ProjectFile, guard: Guard): Clash | undefined {
  const clashes = index.otherUsersOf(guard.name).flatMap((other) => {
    if (!isC(other)) return [];
    const clash = index.store.isReadable(other) ? meaningIn(index, file, guard, other) : undefined;
    return clash ? [{ other, clash }] : [];
  });
  // A constant's definition says more than its uses do.
  const rank = ({ meaning }: Clash): number => Number(!meaning.startsWith(CONSTANT));
  for (const { other, clash } of clashes.sort((a, b) => rank(a.clash) - rank(b.clash))) {
    const together = findTogether(index, file, other);
    if (together) return { ...clash, together };
  }
  return clashes.find(({ other }) => other.folder === file.folder)?.clash;
}

const LIBRARY_SIBLINGS = 3;
/** Where projects keep what a platform lacks, or what a test replaces. */
const STAND_IN_FOLDER =
  /(^|[/_.-])(compat|compatibility|missing|replace|(shim|polyfill|stub|mock|fake)s?|libc|sysroot)([_.-][^/]*)?\//i;

/** It takes the other header's guard on purpose, so that only one of the two is read. */
function isStandIn(index: ProjectIndex, file: ProjectFile, header: string): boolean {
  const structure = index.structureOf(file);
  if (hasDirectiveBetween(structure, -1, structure.directives.length, ({ name }) => name === 'include_next'))
    return true;
  const hasSameName = fileName(header) === fileName(file.path);
  const siblings = index.headersIn(file.folder).filter(({ path }) => isPortableHeader(fileName(path)));
  if (hasSameName && isPortableHeader(header) && siblings.length >= LIBRARY_SIBLINGS) return true;
  if (shutsOut(index, file, header)) return false;
  // Nobody comes to `include/net/if.h` by chance.
  if (header.includes('/') && `/${file.path}`.endsWith(`/include/${header}`)) return true;
  const definitions = index.definitionsOf(file);
  return (
    !definitions.length ||
    definitions.some((name) => declaresStandardName(header, name)) ||
    (hasSameName && STAND_IN_FOLDER.test(file.path))
  );
}

/** A wrapper wants the other header read, but asks for it once the guard is defined. */
function shutsOut(index: ProjectIndex, file: ProjectFile, header: string): boolean {
  const { includes, guard } = index.outline(file);
  const spelling = `<${header}`;
  return includes.includes(spelling) && !guard?.reentry && !guard?.outside?.includes?.includes(spelling);
}

/** Other folders include it by that very name, so it is on the include path, and `<name>` finds it first too. */
function hidesByPath(index: ProjectIndex, file: ProjectFile, header: string): boolean {
  return index.graph
    .inclusionsOf(file)
    .some(
      ({ from, spelling, certain }) => certain && spelling === `"${header}` && from.folder !== file.folder,
    );
}

function inStandardLibrary(index: ProjectIndex, file: ProjectFile, name: string): Clash | undefined {
  const owner = standardOwnerOf(name);
  if (!owner || (owner.meaning === 'guard' && isStandIn(index, file, owner.header))) return undefined;
  const { header } = owner;
  const spellings = hidesByPath(index, file, header) ? [] : [header, `c${header.replace(/\.h$/, '')}`];
  const together = findTogether(
    index,
    file,
    (from, spelling: Spelling) =>
      spellings.includes(spelling.slice(1)) && leadsOutside(index, from, spelling),
  );
  const meaning =
    owner.meaning === 'guard' ? `the guard of <${header}> in common libraries` : `a macro of <${header}>`;
  return { meaning, header, together };
}

/** Most of these take a reserved name for their guard, and not the plain one. */
const OF_KERNEL = /^(linux|asm|sys|mach)\//;

/** The library's guard is a guess from its name, so the name has to be the plain one, and a unit has to show it. */
function inLibrary(index: ProjectIndex, file: ProjectFile, name: string): Clash | undefined {
  if (!index.store.mayHave('library', name)) return undefined;
  const isItself = (header: string): boolean =>
    (header.includes('/') && `/${file.path}`.endsWith(`/${header}`)) ||
    (file.path.includes('/') && header.endsWith(`/${file.path}`));
  const [outside] =
    [...index.store.filesByEntry('library', name)].find(
      ([spelling, users]) =>
        !isItself(spelling.slice(1)) && users.some((from) => leadsOutside(index, from, spelling)),
    ) ?? [];
  const header = outside?.slice(1);
  if (!header || templateFor(index.store.tree, header)) return undefined;
  // The C libraries take reserved names for their guards.
  if (isPortableHeader(header) || mayBeSystemHeader(header)) return undefined;
  if (isStandIn(index, file, header)) return undefined;
  const together = findTogether(
    index,
    file,
    (from, spelling) => spelling === `<${header}` && leadsOutside(index, from, spelling),
  );
  const isNamesake = fileName(header).toLowerCase() === fileName(file.path).toLowerCase();
  // Such a wrapper could never have worked, and a grown project would have noticed.
  const isRefuted = shutsOut(index, file, header) && index.knowsGuards();
  const isGuess = isNamesake || OF_KERNEL.test(header) || isRefuted;
  return together && { meaning: `what <${header}> would call its own guard`, header, together, isGuess };
}

export function findClash(index: ProjectIndex, file: ProjectFile): Clash | undefined {
  const guard = workingGuard(index.outline(file));
  if (!guard || guard.valued || holdsUuid(guard.name)) return undefined;
  const { name } = guard;
  const clashes = [
    inProject(index, file, guard),
    inStandardLibrary(index, file, name),
    inLibrary(index, file, name),
  ];
  return clashes.find((clash) => clash?.together) ?? clashes.find(Boolean);
}
