// Faults of the files that include a header: blocked-reinclude, external-guard and pragma-once-in-source.
import { describe } from 'vitest';
import { crlf, includes } from '../support/compiled.js';
import { scenario } from '../support/scenario.js';
import { guarded } from '../support/tree.js';

const passes = (name, files) => scenario(name, { files, finds: [] });

describe('a switch after an indirect inclusion', () => {
  const CHECKS = '#ifdef PARANOID\n#define CHECK(x) verify(x)\n#else\n#define CHECK(x)\n#endif';
  const BASE = {
    'check.h': guarded('CHECK_H', CHECKS),
    'disk.h': guarded('DISK_H', `${includes('check.h')}int disk;`),
  };
  const LATE = `${includes('disk.h')}#define PARANOID\n${includes('check.h')}`;
  const isLate = (name, files, says = /PARANOID is defined too late: check\.h/) =>
    scenario(name, { files: { ...BASE, 'a.c': LATE, ...files }, finds: ['blocked-reinclude a.c'], says });
  isLate('shows the way in', {}, /"path":"a\.c","line":1.*"path":"disk\.h","line":3/);
  isLate('with the pragma', { 'check.h': `#pragma once\n${CHECKS}\n` });
  isLate('with CRLF and #if', {
    'check.h': crlf(
      '#if !defined(CHECK_H)\n#define CHECK_H\n#if PARANOID > 1\nint checks;\n#endif\n#endif\n',
    ),
    'a.c': crlf(`${includes('disk.h')}\n// More checks.\n#define PARANOID 2\n\n${includes('check.h')}`),
  });
  isLate('two headers deep', {
    'fs.h': `#pragma once\n${includes('disk.h')}`,
    'a.c': LATE.replace('disk.h', 'fs.h'),
  });
  isLate('with system headers between', {
    'a.c': LATE.replace('PARANOID\n', `PARANOID\n${includes('<stdio.h>', '<time.h>')}`),
  });
  isLate('and undefined again below', { 'a.c': `${LATE}#undef PARANOID\n` });

  const inTime = (name, files) => passes(name, { ...BASE, 'a.c': LATE, ...files });
  inTime('not when it comes first', { 'a.c': `#define PARANOID\n${includes('disk.h', 'check.h')}` });
  inTime('not when it comes first, before a system header', {
    'a.c': `#define PARANOID\n${includes('<stdio.h>', 'disk.h', 'check.h')}`,
  });
  inTime('not when the header brings the file in before its test', {
    'check.h': guarded('CHECK_H', `${includes('mode.h')}${CHECKS}`),
    'mode.h': guarded('MODE_H', LATE),
    'a.c': includes('check.h'),
  });
  inTime('not when the header ignores it', { 'a.c': LATE.replace('PARANOID', 'CAREFUL') });
  inTime('not when the header only expands it', {
    'check.h': guarded('CHECK_H', '#define CHECK(x) (PARANOID && x)'),
  });
  inTime('not when it is tested outside the guard', {
    'check.h': `${guarded('CHECK_H')}#ifdef PARANOID\n#define CHECKED\n#endif\n`,
  });
  inTime('not when the first inclusion is conditional', {
    'disk.h': guarded('DISK_H', `#ifdef DEBUG\n${includes('check.h')}#endif`),
  });
  inTime('not when the header on the way sets it', {
    'disk.h': guarded('DISK_H', `#define PARANOID\n${includes('check.h')}`),
  });
  inTime('not when the file overrides it for itself', {
    'a.c': LATE.replace('#define', '#undef PARANOID\n#define'),
  });
  inTime('not when the guard is undefined', { 'a.c': LATE.replace('#define', '#undef CHECK_H\n#define') });
});

describe('a test of a former guard', () => {
  const BELL = guarded('BELL_H');
  const isStale = (name, test, header = BELL) =>
    scenario(name, {
      files: { 'bell.h': header, 'a.cpp': `${includes('bell.h')}${test}\nint rings;\n#endif\n` },
      unsafe: true,
      finds: ['external-guard a.cpp'],
      says: /former guard of bell\.h/,
    });
  isStale('#ifdef', '#ifdef __BELL_H__');
  isStale('#ifndef', '#ifndef BELL_H_ // old');
  isStale('one of two conditions', '#if LOUD && defined(_BELL_H)');
  isStale('#elif', '#if LOUD\n#elif defined _BELL_H');
  isStale('in lower case', '#ifdef _bell_h_');
  isStale('of a header that now has the pragma', '#ifdef BELL_H', '#pragma once\nint bell;\n');
  isStale('of a header that now has a prefix', '#ifdef BELL_H', guarded('TOWER_BELL_H'));

  const isFine = (name, test, files = {}) =>
    passes(name, { 'bell.h': BELL, 'a.c': `${includes('bell.h')}${test}\nint rings;\n#endif\n`, ...files });
  isFine('not the present guard', '#ifdef BELL_H');
  isFine("not another header's", '#ifdef HORN_H');
  isFine("not autoconf's macro", '#ifdef HAVE_BELL_H');
  isFine('not one that a file defines', '#ifdef _BELL_H', { 'b.c': '#define _BELL_H\n' });
  isFine('not one that the build defines', '#ifdef _BELL_H', { Makefile: 'CFLAGS = -D_BELL_H\n' });
  isFine('not one that an outside header may have', '#ifdef _BELL_H', { 'b.c': includes('<tower/bell.h>') });
  isFine('not the old name beside the present one', '#if defined(BELL_H) || defined(_BELL_H)');
  passes("not the C library's", {
    'util/time.h': guarded('UTIL_TIME_H'),
    'a.c': `${includes('util/time.h')}#ifdef _TIME_H\nint t;\n#endif\n`,
  });
});

describe('the pragma in a resource script', () => {
  const SCRIPT = `${includes('ids.h')}STRINGTABLE\nBEGIN\n  IDS_HI "Hi"\nEND\n`;
  const IDS = { 'ids.h': '#pragma once\n#define IDS_HI 1\n' };
  const utf16 = (text) => Buffer.from(`\uFEFF${crlf(text)}`, 'utf16le');
  for (const [path, save] of [
    ['app.rc', crlf],
    ['APP.RC', String],
    ['wide.rc', utf16],
  ]) {
    scenario(`is removed from ${path}`, {
      files: { ...IDS, [path]: save(`// Strings.\n#pragma once\n${SCRIPT}`) },
      finds: [`pragma-once-in-source ${path}`],
      after: { [path]: save(`// Strings.\n${SCRIPT}`) },
    });
  }
  passes('stays in one that another includes', {
    ...IDS,
    'part.rc': `#pragma once\n${SCRIPT}`,
    'app.rc': includes('part.rc'),
  });
  passes('stays in an .rc2, which is there to be included', {
    ...IDS,
    'part.rc2': `#pragma once\n${SCRIPT}`,
  });
  passes('is not another pragma', { ...IDS, 'app.rc': `#pragma code_page(65001)\n${SCRIPT}` });
});

describe('#pragma once in a source, where an include may mean any file', () => {
  const ONCE = '#pragma once\nint pins;\n';
  const FILES = { 'app.c': '#include QUOTED(BOARD_C)\n', 'boards/pins.c': ONCE };
  const isRemoved = (name, files) =>
    scenario(name, {
      files: { ...FILES, ...files },
      finds: ['pragma-once-in-source boards/pins.c'],
      after: { 'boards/pins.c': /^int pins;/ },
    });
  passes('stays', { ...FILES, Makefile: 'app: app.o\n' });
  isRemoved('is reported when a build file names the source', { Makefile: 'app: app.o boards/pins.o\n' });
  isRemoved('is reported in a program', { 'boards/pins.c': `${ONCE}int main(void) { return 0; }\n` });
  isRemoved('is reported when the macro names another file', {
    'app.c': '#define BOARD_C "led.c"\n#include BOARD_C\n',
    'led.c': 'int led;\n',
  });
});

describe('a second inclusion with another value', () => {
  const twice = (before, between) => `${before}${includes('log.h')}${between}${includes('log.h')}`;
  const user = twice('#define SINK puts\n', '#undef SINK\n#define SINK drop\n');
  const ALIAS = '#define LOG(text) SINK(text)';

  passes('is not lost on a header that only defines macros', {
    'log.h': guarded('LOG_H', ALIAS),
    'a.c': user,
  });
  scenario('is lost where the header expands them', {
    files: { 'log.h': guarded('LOG_H', `${ALIAS}\nstatic void hello(void) { LOG("hello"); }`), 'a.c': user },
    finds: ['blocked-reinclude log.h'],
  });

  const GREETS = guarded('LOG_H', 'static void hello(void) { SINK("hello"); }');
  passes('is not meant by a macro that comes and goes between the two', {
    'log.h': GREETS,
    'a.c': twice('', '#define SINK 4\nint sinks[SINK];\n#undef SINK\n'),
  });
  scenario('is lost when the macro had a value the first time', {
    files: { 'log.h': GREETS, 'a.c': twice('#define SINK puts\n', '#undef SINK\n') },
    finds: ['blocked-reinclude log.h'],
  });
  passes('is not meant where the header asks whether its user has been read', {
    'log.h': guarded('LOG_H', `int log;\n#ifndef MARK\n${includes('marks.h')}#endif`),
    'marks.h': guarded('MARKS_H', twice('', '#define MARK mark()\n')),
  });

  passes('is not lost on a header that undefines its own guard', {
    'log.h': guarded('LOG_H', '#undef LOG_H\nstatic void hello(void) { SINK("hello"); }'),
    'a.c': user,
  });

  const CLASS = 'class Log { private: int lines; };\n';
  const opened = twice('#define private public\n', '#undef private\n');
  passes('is not meant by a test that opens a class', { 'log.h': guarded('LOG_H', CLASS), 'a.cpp': opened });
  scenario('and such a test excuses no missing guard', {
    files: { 'log.h': CLASS, 'a.cpp': `#define private public\n${includes('log.h')}#undef private\n` },
    finds: ['missing-guard log.h'],
    after: { 'log.h': /^#ifndef LOG_H/ },
  });
});
