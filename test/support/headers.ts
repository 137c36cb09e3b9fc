// Runs of ordinary headers, to give a project a habit.
import { guarded } from './tree.js';

/** `count` files named `f0.h` and so on; `textOf` gets each one's stem. */
export function many(folder, count, textOf) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`${folder}${folder && '/'}f${n}.h`, textOf(`f${n}`)]),
  );
}

/** Guarded headers whose names follow a template, in which `*` is the stem in capitals. */
export function named(folder, count, template, banner = '') {
  return many(folder, count, (stem) => banner + guarded(template.replace('*', stem.toUpperCase())));
}

export const BARE = 'struct bare { int n; };\n';

export function copyright(holder) {
  return `/* Copyright (c) 2021 ${holder} */\n`;
}

export function including(...paths) {
  return paths.map((path) => `#include "${path}"\n`).join('');
}
