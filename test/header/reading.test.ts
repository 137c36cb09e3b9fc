// What counts as a guard, and what is wrong with a broken one.
import { describe } from 'vitest';
import { scenario } from '../support/scenario.js';
import { guarded } from '../support/tree.js';

describe('passes', () => {
  const headers = {
    'a test with defined': '#if !defined(BOX_H)\n#define BOX_H\nint box;\n#endif\n',
    'a test in parentheses': '#if (! (defined BOX_H))\n#define BOX_H 1\nint box;\n#endif\n',
    'comments within directives': '/**/#/**/ifndef/**/BOX_H\n# define BOX_H // x\nint box;\n#endif\n',
    'spliced directives': '#if\\\nndef \\\n BOX_H\n#define BOX_H\nint box;\n#endif',
    'null directives': '#\n# /* banner */\n#ifndef BOX_H\n#\n#define BOX_H\nint box;\n#endif\n#\n',
    digraphs: '%:ifndef BOX_H\n%:define BOX_H\nint box;\n%:endif\n',
    'the pragma operator': '_Pragma ( "once" )\nint box;\n',
    'an #endif in a raw string': guarded('BOX_H', 'auto s = u8R"x(\n#endif\n)"\n)x";'),
    'an #endif in a spliced comment': guarded('BOX_H', 'int box; // \\\n#endif'),
    'a digit separator before a comment': guarded('BOX_H', "int box = 0x1'F; /* '\n#endif\n*/"),
    'an apostrophe in an #error': guarded('BOX_H', "#ifdef X\n#error can't\n#endif"),
    'a comment opener in an include': guarded('BOX_H', '#include <a/*.h>\nint box;'),
    'a comment opener in __has_include': guarded(
      'BOX_H',
      '#if __has_include(<a/*.h>) // x\n#endif\nint box;',
    ),
    'a guard with an #else': guarded('BOX_H', 'int box;\n#else\nint again;'),
    'a second condition': '#if !defined(BOX_H) || defined(AGAIN)\n#define BOX_H\nint box;\n#endif\n',
    'a guard in a self-iteration test': `#ifndef LOOP_IS_ITERATING\n${guarded('BOX_H')}#else\nint step;\n#endif\n`,
    'includes and a check before the guard': `#include <a.h>\n#ifndef API\n#error no\n#endif\n${guarded('BOX_H')}`,
    'two guarded sections': guarded('BOX_H') + guarded('BOX_LID_H'),
    'harmless things outside': `struct lid;\nextern "C" {\n${guarded('BOX_H')}}\nDECLARE_TEST(box)\n`,
    'an empty guard with a date': '#ifndef BOX_MAY_2011_1210AM\n#define BOX_MAY_2011_1210AM\n#endif\n',
    'an empty guard that says "seen"': '#ifndef LIB_BOX_SEEN\n#define LIB_BOX_SEEN 1\n#endif\n',
    "a template's placeholder": guarded('@NAME@_BOX_H'),
    "a guard within tests of a library's guard and of a feature that it supplies": `#ifndef _KIT_H_\n#ifndef HAVE_LID\n${guarded('BOX_H', '#define HAVE_LID\nint box;')}#endif\n#endif\n`,
    'a placeholder in angle brackets': guarded('BOX_<NAME>_H'),
    'a placeholder in braces': guarded('${NAME}_H'),
    'prose after #endif': '#ifndef BOX_H\n#define BOX_H\nint box;\n#endif // end of the box\n',
    'a file name after #endif': '#ifndef BOX_H\n#define BOX_H\nint box;\n#endif /* box.h */\n',
    "cpplint's opt-out": 'int box; // NOLINT(build/header_guard)\n',
    "clang-tidy's opt-out": '// NOLINT(llvm-header-guard)\nint box;\n',
    'a reason for having no guard': "// We don't use a guard, because a script parses this file.\nint box;\n",
    "V8's opt-out": '// PRESUBMIT_INTENTIONALLY_MISSING_INCLUDE_GUARD\nint box;\n',
    'a blanket suppression': '/* guardlint-disable -- pasted twice */\nint box;\n',
  };
  for (const [name, text] of Object.entries(headers)) scenario(name, { files: { 'box.h': text }, finds: [] });
});

describe('is no guard', () => {
  const headers = {
    'a guard in a comment': '/*\n#ifndef BOX_H\n#define BOX_H\n#endif\n*/\nint box;\n',
    'a pragma in a string': 'char *s = "\\\n#pragma once";\n',
    'a feature test': '#ifndef WITHOUT_LID\nint lid;\n#endif\n',
    'a feature macro of the system': guarded('_GNU_SOURCE'),
    'a default value': '#ifndef WIDTH\n#define WIDTH 80\n#endif\n',
    'a default of 1': '#ifndef BOX_DEBUG\n#define BOX_DEBUG 1\n#endif\n',
    "the header's product": '#ifndef OPEN\n#define OPEN(b) ((b)->lid = 0)\n#endif\n',
    "one typedef's guard":
      'int box;\n#ifndef BYTE_DEFINED\n#define BYTE_DEFINED\ntypedef char byte;\n#endif\nint lid;\n',
    'a pragma for one compiler': '#ifdef _MSC_VER\n#pragma once\n#endif\nint box;\n',
    'a suppression in a string': 'char *s = "guardlint-disable";\n',
  };
  for (const [name, text] of Object.entries(headers)) {
    scenario(name, {
      files: { 'box.h': text },
      finds: ['missing-guard box.h'],
      after: { 'box.h': /#ifndef BOX_H\n#define BOX_H\n/ },
      left: [],
    });
  }
});

describe('is repaired', () => {
  const headers = {
    'a typo in the #define': '#ifndef BOX_H\n#define BXO_H\nint box;\n#endif\n',
    'a typo in the test': '#ifndef BXO_H\n#define BOX_H\nint box;\n#endif\n',
    'no #define': '#ifndef BOX_H\nint box;\n#endif\n',
    '#ifdef': '#ifdef BOX_H\n#define BOX_H\nint box;\n#endif\n',
    'a dot in the name': '#ifndef BOX.H\n#define BOX.H\nint box;\n#endif\n',
    'a semicolon after the name': '#ifndef BOX_H;\n#define BOX_H\nint box;\n#endif\n',
  };
  for (const [name, text] of Object.entries(headers)) {
    scenario(name, {
      files: { 'box.h': text },
      finds: ['broken-guard box.h'],
      after: { 'box.h': guarded('BOX_H', 'int box;') },
    });
  }
  scenario('a name that starts with a digit', {
    files: { '3d.h': guarded('3D_H', 'int box;') },
    finds: ['broken-guard 3d.h'],
    after: { '3d.h': guarded('H_3D_H', 'int box;') },
  });
  scenario('a test without its negation', {
    files: { 'box.h': '#if defined(BOX_H)\n#define BOX_H\nint box;\n#endif\n' },
    finds: ['broken-guard box.h'],
    after: { 'box.h': '#if !defined(BOX_H)\n#define BOX_H\nint box;\n#endif\n' },
  });
  scenario('by the closing comment, when the file name does not help', {
    files: { 'box.h': '#ifndef CRATE_H\n#define CRATES_H\nint box;\n#endif // CRATES_H\n' },
    finds: ['broken-guard box.h'],
    after: { 'box.h': /^#ifndef CRATES_H\n#define CRATES_H\n/ },
  });
  scenario('a copy that was renamed by half', {
    files: {
      'box.h': guarded('BOX_H'),
      'lid.h': '#ifndef BOX_H\n#define LID_H\nint lid;\n#endif // BOX_H\n',
    },
    finds: ['broken-guard lid.h'],
    after: { 'lid.h': '#ifndef LID_H\n#define LID_H\nint lid;\n#endif // LID_H\n' },
  });
});

describe('is not repaired', () => {
  scenario('no #endif', {
    files: { 'box.h': '#ifndef BOX_H\n#define BOX_H\nint box;\n' },
    finds: ['broken-guard box.h'],
    says: /no #endif/,
  });
  scenario('one guard twice', {
    files: { 'box.h': guarded('BOX_H') + guarded('BOX_H') },
    finds: ['broken-guard box.h'],
    says: /"line":5/,
  });
  scenario('a name that another file tests', {
    files: { 'box.h': '#ifndef BOX_H\nint box;\n#endif\n', 'a.c': '#ifdef BOX_H\nint a;\n#endif\n' },
    finds: ['broken-guard box.h'],
    says: /a\.c uses BOX_H/,
  });
});

describe('code outside the guard', () => {
  const late = { 'box.h': `${guarded('BOX_H', 'int box;')}int lid;\n` };
  scenario('is held', { files: late, finds: ['code-outside-guard box.h'], says: /"line":5/ });
  const perTarget = (flip) => ({
    'box.h': `${guarded('BOX_H')}#if defined(BOX_TURN) == defined(TURN)\n#ifdef BOX_TURN\n${flip}#else\n#define BOX_TURN\n#endif\nint lid;\n#endif\n`,
  });
  scenario('may stand under a test that flips itself', { files: perTarget('#undef BOX_TURN\n'), finds: [] });
  scenario('may not where the test never flips back', {
    files: perTarget('#undef OTHER\n'),
    finds: ['code-outside-guard box.h'],
  });
  scenario('is taken in from below', {
    files: late,
    unsafe: true,
    finds: ['code-outside-guard box.h'],
    after: { 'box.h': guarded('BOX_H', 'int box;\nint lid;\n') },
  });
  scenario('is taken in from both sides', {
    files: { 'box.h': `int base;\n${late['box.h']}` },
    unsafe: true,
    finds: ['code-outside-guard box.h'],
    after: { 'box.h': guarded('BOX_H', '\nint base;\nint box;\nint lid;\n') },
  });
  scenario('includes an include, and a forwarding header needs a guard, under misra', {
    files: { 'box.h': `#include <a.h>\n${guarded('BOX_H')}`, 'all.h': '#include "box.h"\n' },
    settings: { preset: 'misra' },
    finds: ['code-outside-guard box.h', 'missing-guard all.h'],
    after: { 'all.h': /^#ifndef ALL_H/ },
  });
});

describe('reserved names', () => {
  for (const name of ['_BOX_H', '__BOX_H__', 'BOX__H', 'HAVE_BOX_H']) {
    const files = { 'box.h': guarded(name, 'int box;') };
    scenario(`${name} is held`, { files, finds: ['reserved-guard box.h'] });
    scenario(`${name} is renamed on request`, {
      files,
      unsafe: true,
      finds: ['reserved-guard box.h'],
      after: { 'box.h': guarded('BOX_H', 'int box;') },
    });
  }
  scenario('are shown as they were written', {
    files: { 'box.h': guarded('_GRÖSSE_H') },
    finds: ['reserved-guard box.h'],
    says: /_GRÖSSE_H starts/,
  });
  scenario('pass when the policy asks for them', {
    files: { 'box.h': guarded('_BOX_H') },
    settings: { policy: 'path', pattern: '_{PATH}' },
    finds: [],
  });
});

describe('suppressions', () => {
  scenario('lose only the rule that finds nothing', {
    files: { 'box.h': '// guardlint-disable reserved-guard, missing-guard -- why\nint box;\n' },
    finds: ['unused-suppression box.h'],
    after: { 'box.h': '// guardlint-disable missing-guard -- why\nint box;\n' },
  });
  scenario('go with their line when nothing is left', {
    files: { 'box.h': `/* guardlint-disable */\n\n${guarded('BOX_H')}` },
    finds: ['unused-suppression box.h'],
    after: { 'box.h': guarded('BOX_H') },
  });
  scenario('get a hint when misspelt', {
    files: { 'box.h': `${guarded('BOX_H', 'int box; // guardlint-disable mising-guard')}` },
    finds: ['unused-suppression box.h'],
    says: /did you mean \\"missing-guard/,
    after: { 'box.h': guarded('BOX_H', 'int box;') },
  });
  scenario('stay for a rule that is off', {
    files: { 'box.h': '// guardlint-disable missing-guard\nint box;\n' },
    settings: { rules: { 'missing-guard': 'off' } },
    finds: [],
  });
});

scenario('below the pragma and some code, a block that keeps another header out is no guard', {
  files: {
    'url.h':
      '#pragma once\nint url;\n#ifdef _WIN32\n#ifndef KIT_SYSLOG_H\n#define KIT_SYSLOG_H\nint level;\n#endif\n#endif\n',
  },
  settings: { policy: 'pragma-once' },
  finds: [],
});

scenario('below the pragma, the default of a macro that is named after the file is no guard', {
  files: {
    'disk.h':
      '#pragma once\n#ifdef __linux__\n#define KIT_HAS_DISK 1\n#endif\n#ifndef KIT_HAS_DISK\n#define KIT_HAS_DISK 1\nint disk;\n#endif\n',
  },
  settings: { policy: 'pragma-once' },
  finds: [],
});
