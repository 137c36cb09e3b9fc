/** Where caches lie, and when they go. */
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { once } from '../collections.js';
import { digestOf } from '../digest.js';
import { toProjectPath } from '../paths.js';
import { realPath } from './root.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const MAX_AGE_MS = 14 * DAY_MS;
const MAX_ENTRIES = 16;
const FACTS = '.facts';
/** Beside each cache, the root that it is for. */
const ORIGIN = '.root';
const OURS = /^[0-9a-f]{32}\./;

export function cacheFolder(env = process.env, platform = process.platform): string {
  const system = platform === 'win32' ? path.win32 : path.posix;
  const given = [env.XDG_CACHE_HOME, platform === 'win32' ? env.LOCALAPPDATA : undefined];
  const usual = platform === 'darwin' ? 'Library/Caches' : platform === 'win32' ? 'AppData/Local' : '.cache';
  const base = given.find((folder) => folder && system.isAbsolute(folder)) ?? system.join(homedir(), usual);
  return system.join(base, 'guardlint');
}

/** Another build may outline files differently. The code beside this module is the bundles, in a package. */
const buildStamps = once((): string[] => {
  const folder = new URL('.', import.meta.url);
  const code = readdirSync(folder).filter((name) => /\.(c?js|ts)$/.test(name));
  return code.sort().map((name) => {
    const { ino, size, mtimeMs, ctimeMs } = statSync(new URL(name, folder));
    return [name, ino, size, mtimeMs, ctimeMs].join();
  });
});

/** Nothing when the cache folder lies in the project. */
export function cacheFileFor(root: string): string | undefined {
  const folder = cacheFolder();
  if (toProjectPath(root, realPath(folder)) !== undefined) return undefined;
  const name = digestOf(JSON.stringify([root, buildStamps(), process.version])).slice(0, 32);
  return path.join(folder, name + FACTS);
}

/** Most projects are too small to have one, and this tells without a digest. */
export function mayHaveCache(root: string): boolean {
  const folder = cacheFolder();
  const isFor = (name: string): boolean => readFileSync(path.join(folder, name), 'utf8') === root;
  return existsSync(folder) && readdirSync(folder).some((name) => name.endsWith(ORIGIN) && isFor(name));
}

/** Readers see the old file or the new one, whatever other runs do at the same time. */
function replace(file: string, pieces: Buffer[]): void {
  const temporary = `${file}.${crypto.randomUUID()}`;
  try {
    for (const piece of pieces) writeFileSync(temporary, piece, { flag: 'a', mode: 0o600 });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function writeCacheFile(file: string, root: string, pieces: Buffer[]): void {
  mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  // First, since any run evicts a cache that has no origin.
  replace(file + ORIGIN, [Buffer.from(root)]);
  replace(file, pieces);
  evict(path.dirname(file));
}

function hasRoot(file: string): boolean {
  return existsSync(file + ORIGIN) && existsSync(readFileSync(file + ORIGIN, 'utf8'));
}

/** Keeps the caches that were used last, if their projects are still there. */
function evict(folder: string): void {
  const entries = readdirSync(folder)
    .filter((name) => OURS.test(name))
    .map((name) => path.join(folder, name))
    .map((file) => ({ file, age: Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) }));
  const caches = entries.filter(({ file }) => file.endsWith(FACTS));
  const kept = caches
    .filter(({ file, age }) => age < MAX_AGE_MS && hasRoot(file))
    .sort((a, b) => a.age - b.age)
    .slice(0, MAX_ENTRIES);
  for (const { file, age } of entries) {
    const cache = caches.find((each) => file === each.file || file === each.file + ORIGIN);
    // What belongs to no cache yet may be another run's, which is still writing.
    const stays = cache ? kept.includes(cache) : age < DAY_MS;
    if (!stays) rmSync(file, { force: true });
  }
}
