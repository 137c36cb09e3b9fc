import { describe, expect, test } from 'vitest';
import { lint } from '../../../src/index.js';
import { BARE, many } from '../../support/headers.js';
import { heldBy } from '../../support/held.js';
import { scenario } from '../../support/scenario.js';
import { guarded, lay } from '../../support/tree.js';

const DIGEST = '0123456789abcdef'.repeat(2);

test.each([
  ['Makefile', 2, 'all:\nV := $(shell sed -n 3p src/map.h)\n'],
  ['Makefile', 1, 'PARTS = a.h src/map.h\nALL = $(PARTS)\nall.h:\n\tcat $(ALL) > $@\n'],
  ['Makefile', 1, 'map.inc: src/map.h\n\txxd -i $< > $@\n'],
  ['Makefile', 1, 'CFLAGS += -imacros src/map.h\n'],
  ['build.mk', 1, 'CFLAGS += -DPLUGIN=\\"map.h\\"\n'],
  ['CMakeLists.txt', 3, 'project(p)\nfile(STRINGS\n  "${CMAKE_SOURCE_DIR}/src/map.h" lines)\n'],
  ['CMakeLists.txt', 1, 'set(FILE src/map.h)\nfile(READ ${FILE} text)\n'],
  ['CMakeLists.txt', 1, 'set(JIT src/map.h)\nfile_to_string(SOURCES ${JIT})\n'],
  ['Makefile', 1, 'ALL = a.c src/map.h\nall:\n\tcat $(filter %.h,$(ALL)) > $@\n'],
  ['src/CMakeLists.txt', 1, 'configure_file(map.h out.h @ONLY)\n'],
  [
    'CMakeLists.txt',
    1,
    'add_custom_command(COMMAND sed 1d src/map.h > t\n  COMMAND cmake -E copy t out.h)\n',
  ],
  ['meson.build', 1, "v = run_command('version.py', 'src/map.h')\n"],
  ['tools/release', 2, '#!/bin/sh\nhead -n 5 "$top/src/map.h"\n'],
  ['gen.py', 1, 'text = open(os.path.join(here, "map.h")).read()\n'],
  ['configure.in', 1, 'VERSION=`sed -n 3p src/map.h`\n'],
  ['auto/version', 2, 'cat << END\nVERSION = `grep "define MAP_VERSION" src/map.h`\nEND\n'],
  ['map.spec', 2, "%prep\nsed -i '1,2d' src/map.h\n"],
  ['gen.js', 1, 'var parts = ["src/map.h"];\nparts.forEach(paste);\n'],
  ['boot.i', 1, '\tinclude "src/map.h"\n'],
  ['bridge.rs', 1, 'const TEXT: &str = include_str!("src/map.h");\n'],
  ['gen.ts', 1, 'paste("src/map.h");\n'],
  ['make.cmd', 1, 'findstr VERSION src\\map.h\r\n'],
  ['fix.patch', 1, '--- a/src/map.h\n+++ b/src/map.h\n'],
  ['solve.f90', 1, "include 'map.h'\n"],
  ['boot.lisp', 1, '(def parts ["src/map.h"])\n(each p parts (print (slurp p)))\n'],
  ['Gen.cs', 1, 'var text = File.ReadAllText("src/map.h");\n'],
  ['gen.c', 2, '#include <stdio.h>\nint main(void) { FILE *f = fopen("src/map.h", "r"); }\n'],
  ['gen.cc', 2, '#include <fstream>\nstd::ifstream in("src/map.h");\n'],
  ['Makefile', 1, '%_text.h: src/%.h gen\n\t./gen $< $@\n'],
  ['tools/join.sh', 1, 'for f in src/*.h; do\n  sed 1,2d "$f" >>out\ndone\n'],
  ['join.sh', 2, 'for name in map set; do\n  tail -n +3 src/$name.h >>out\ndone\n'],
  ['src/Makefile.am', 2, 'SUFFIXES = .h .ok\n.h.ok:\n\t./check-structs $< && touch $@\n'],
  ['src/Makefile.am', 1, '.h.gnu.c:\n\t./gen $< > $@\n'],
  ['meson.build', 1, "json = to_json.process('src/map.h')\n"],
  ['join.sh', 1, 'for f in src/*.[ch]; do\n  sed 1,2d "$f" >>out\ndone\n'],
  ['bind.cc', 1, `/* HEADER(map.h) */\n/* HEADER_HASH(${DIGEST}) */\n#include <map>\n`],
  ['api.md5', 1, `${DIGEST}  src/map.h\n`],
  ['printer.drv', 2, '// A driver\n#include <map.h>\nModelName "Laser"\n'],
  ['CMakeLists.txt', 1, 'configure_file(map.h.in ${CMAKE_SOURCE_DIR}/src/map.h)\n'],
  ['app.qrc', 2, '<RCC><qresource>\n<file alias="m">src/map.h</file>\n'],
  ['module.modulemap', 2, 'module Map {\n  textual header "src/map.h"\n}\n'],
  ['Makefile', 1, 'app: src/map.h a.c\n\tsed 1d $< > a.inc\n\t$(CC) -o $@ $^\n'],
  ['gen.sh', 1, './gen src/map.h "the table for the build"\n'],
  ['package.json', 1, '{ "scripts": { "version": "head -1 src/map.h" } }\n'],
  ['app.vcxproj', 1, '<Command>more +1 src\\map.h</Command>\n'],
  ['app.props', 1, "<V>$([System.IO.File]::ReadAllText('src\\map.h'))</V>\n"],
  ['app.podspec', 1, "s.version = File.read('src/map.h').split[2]\n"],
  ['app.pro', 1, 'V = $$cat(src/map.h)\n'],
  ['pyproject.toml', 2, '[tool.version]\ninput = "src/map.h"\n'],
  ['blob.c', 2, '#include <incbin.h>\nINCTXT(Map, "src/map.h");\n'],
  ['scan.skl', 2, "#include <stdio.h>\nm4preproc_include(`map.h')\nint scan(void);\n"],
  ['Makefile', 1, 'skel.h: skel.in src/map.h\n\t$(SHELL) mkskel.sh > $@\n'],
  ['all.m4', 1, 'm4_include([src/map.h])\n'],
  ['all.h.j2', 1, '{% include "src/map.h" %}\n'],
  ['all.mako', 1, '<%include file="src/map.h"/>\n'],
  ['blob.S', 1, '.incbin "src/map.h"\n'],
  ['blob.c', 2, 'char text[] = {\n#embed "src/map.h"\n};\n'],
])('%s may depend on the text, at line %i: %j', async (name, line, text) => {
  expect(await heldBy({ [name]: text })).toEqual([`${name}:${line}`, `${name}:${line}`]);
});

test.each([
  ['CMakeLists.txt', 'configure_file(src/map.h include/map.h COPYONLY)\n'],
  ['CMakeLists.txt', 'target_precompile_headers(app PRIVATE src/map.h)\n'],
  ['Makefile', 'stage: ; cp src/map.h out/\n'],
  ['Makefile', 'map.gch: src/map.h\n\tcc -x c-header $< -o $@\n'],
  ['Makefile', 'HEADERS = $(wildcard src/*.h)\nall.h:\n\tcat $(HEADERS) > $@\n'],
  ['tools/amalgamate.py', 'paste(sys.argv[1])\n'],
  ['tools/combine.py', 'pattern = re.compile(r"#\\s*include\\s*\\"(.+)\\"")\n'],
  ['tools/dist.py', 'if line.startswith("#include"): paste(line)\nopen("lib.h", "w")\n'],
  ['dist.py', 'parts = glob("src/*.h")\nopen("lib.h", "w").writelines(map(read, parts))\n'],
  [
    'CMakeLists.txt',
    'file(GLOB ALL src/*.h)\nforeach(one ${ALL})\nfile(READ ${one} t)\nfile(APPEND lib.h "${t}")\n',
  ],
  ['CMakeLists.txt', 'file(GLOB_RECURSE ALL *.h)\nfile(COPY ${ALL} DESTINATION out)\n'],
  ['Makefile', 'out/%.h: src/%.h\n\tmkdir -p out\n\tcp $< $@\n'],
  ['Makefile', 'out/%.h: src/%.h\n\tinstall -D -m644 $< $@\n'],
  ['configure.ac', 'AC_CONFIG_LINKS([port.h:src/map.h])\n'],
  ['stage.sh', 'cp src/*.h out\n'],
  ['demo.ipynb', '{ "cells": [{ "source": ["!cp src/map.h .\\n"] }] }\n'],
  ['Makefile', 'PUBLIC = src/map.h\nstage:\n\t$(CP) $(PUBLIC) out\n'],
  ['Makefile', 'stage: ; cp $(addprefix src/,map.h) out\n'],
  ['CMakeLists.txt', 'set(INSTALL_HEADERS src/map.h)\nfile(COPY ${INSTALL_HEADERS} DESTINATION out)\n'],
  ['CMakeLists.txt', 'file(COPY ${PROJECT_SOURCE_DIR}/src/ DESTINATION ${OUT}/include)\n'],
  ['CMakeLists.txt', 'add_custom_target(stage COMMAND cmake -E copy_directory "${TOP}/src" out)\n'],
  ['Makefile', 'stage: ; cp -p -R src out/include\n'],
  ['Makefile', 'stage: ; cp -r docs src out\n'],
  ['Makefile', 'stage: ; cp src/* out\n'],
  ['Makefile', 'stage: ; $(CP.exe) src/map.h out\n'],
  ['Makefile', 'stage: ; install -m 644 src/map.h $(BUILD)/include\n'],
  ['stage.sh', 'cp src/*.{c,h} out\n'],
  ['CMakeLists.txt', 'file(GLOB ALL src/*.h*)\nfile(COPY ${ALL} DESTINATION out)\n'],
  ['CMakeLists.txt', 'file(COPY src/map.h DESTINATION ${HEADER_PREFIX})\n'],
  ['CMakeLists.txt', 'file(INSTALL src/map.h DESTINATION ${CMAKE_BINARY_DIR}/include)\n'],
  ['CMakeLists.txt', 'add_custom_target(stage COMMAND ./copy.sh src/map.h)\n'],
  ['module.rules', 'ALL = $(wildcard src/*.h)\nstage:\n\tcp $(ALL) out\n'],
  ['Makefile', 'ALL = a.c src/map.h\napp: $(ALL)\n\t$(CC) -o $@ $^\n'],
  ['Makefile', 'a.o: a.c src/map.h\n\tgcc -c $^\n'],
  ['stage.sh', 'cp src/map.h out && echo copied the header to the folder\n'],
  ['Makefile', 'PCH_SRC = src/map.h\n'],
  ['Makefile', 'H = src/map.h\n$(H).gch: $(H)\n\t$(CC) $< -o $@\n'],
  ['premake5.lua', 'pchheader "src/map.h"\n'],
  ['xmake.lua', 'set_pcxxheader("src/map.h")\n'],
  ['Makefile', '\tquom top.h all.h\n'],
  ['release.py', 'if l.startswith(\'#include "\'): paste(l)\nelse: print(l, end="")\n'],
  ['release.sh', 'case $l in \'#include "\'*) paste "$l";; *) echo "$l";; esac\n'],
  ['light.fs', '#include "src/map.h"\n'],
  ['light.frag', '#include "src/map.h"\n'],
])('%s needs a guard, of any name: %j', async (name, text) => {
  expect(await heldBy({ [name]: text })).toEqual(['-', `${name}:1`]);
});

test.each([
  [
    'Makefile',
    'HEADERS = src/map.h\nmap.o: map.c src/map.h\n\tcc -c $<\nlint:\n\tperl check.pl $(HEADERS)\n',
  ],
  ['Makefile', '# cat src/map.h\ninstall:\n\tcp src/map.h $(DESTDIR)/include\n'],
  [
    'CMakeLists.txt',
    'add_library(map\n  map.c\n  src/map.h)\ninstall(FILES src/map.h DESTINATION include)\n',
  ],
  ['Makefile', 'parse.c: parse.y src/map.h\n\t$(YACC) -o $@ parse.y\n'],
  ['CMakeLists.txt', 'check_include_file(map.h HAVE_MAP)\n'],
  ['BUILD.bazel', 'cc_library(\n    hdrs = ["src/map.h"],\n)\n'],
  ['configure.ac', 'AC_CONFIG_SRCDIR([src/map.h])\n'],
  ['probe.sh', 'echo "#include <map.h>" | cc -E -\n'],
  ['gen.py', 'open("other/map.h")\nopen("roadmap.h")\n'],
  ['Makefile', '%.o: %.c src/%.h\n\tcc -c $<\n$(DESTDIR)/%.h: src/%.h\n\tmkdir -p $(@D)\n\tinstall $< $@\n'],
  ['Makefile', 'src/%.h: defs/%.h\n\t./gen $< $@\n'],
  ['lint.sh', 'for f in src/*.h; do\n  grep -n TODO "$f" >>report\n  clang-format -i "$f"\ndone\n'],
  ['join.sh', 'sed 1d other/*.h >out\nsed 1d *.h >out\nsed 1d src/set_*.h >out\n'],
  ['count.py', 'parts = glob("src/*.h")\nopen("sizes.csv", "w")\n'],
  ['gen.c', '#include <stdio.h>\nint main(void) { puts("src/map.h"); fopen("out/map.h", "r"); }\n'],
  ['app.uvprojx', '<FilePath>"src/map.h"</FilePath>\n'],
  ['de.ts', '<?xml version="1.0"?>\n<TS><location filename="src/map.h" line="3"/></TS>\n'],
  ['fr.ts', '\uFEFF<!DOCTYPE TS><TS>\n<location filename="src/map.h" line="3"/></TS>\n'],
  ['docs/search/all_0.js', "var searchData=\n[\n  ['map',['src/map.h',['read()',1]]]\n];\n"],
  ['map.i', '%module map\n%{\n#include "src/map.h"\n%}\n%include "src/map.h"\n'],
  ['map.pyx', 'cdef extern from "<src/map.h>":\n  pass\nwith open(path) as f: pass\n'],
  ['bridge.rs', 'unsafe extern "C++" {\n  include!("src/map.h");\n}\n'],
  ['FAQ', 'Why does open() fail? See open(2), open(/dev/mem) and src/map.h.\n'],
  ['map.spec', 'sed -i 1d Makefile\n%files\nsrc/map.h\n'],
  ['Makefile', 'install: all\n\tmkdir -p $(INCDIR)\n\tcp src/*.h $(INCDIR)\n'],
  ['Makefile', 'stage: ; cp -r docs src\n'],
  ['CMakeLists.txt', 'file(COPY src DESTINATION out FILES_MATCHING PATTERN "*.yml")\n'],
  ['CMakeLists.txt', 'add_custom_target(lint COMMAND tidy -checks=-no-copy-call src/map.h)\n'],
  ['CMakeLists.txt', 'add_library(map src/copy_file.c src/map.h)\n'],
  ['CMakeLists.txt', 'add_library(map copy_engine/run.c src/map.h)\n'],
  ['CMakeLists.txt', 'add_custom_target(pack SOURCES COPYING src/map.h)\n'],
  ['CMakeLists.txt', 'file(INSTALL src/map.h DESTINATION ${CMAKE_INSTALL_PREFIX}/include)\n'],
  ['Makefile', 'stage: ; cp -r $(BUILD)/src out\n'],
  ['src/Makefile.am', '.h.ok:\n\techo $< | sed s/.h$$// > $@\n'],
  ['bind.cc', `/* HEADER(set.h) HASH(${DIGEST}) */\n#include "src/map.h"\n`],
  ['bind.cc', `/* Made for src/map.h in commit ${DIGEST} */\n#include <map>\n`],
  ['glue.xs', '#include "src/map.h"\nMODULE = Map\n'],
  ['lexer.rl', '#include "src/map.h"\nint count;\n'],
  ['Makefile', '$(PUBLIC): $(TO)/%.h: src/%.h\n\t$(Q)install -t $(TO) $<\n'],
  ['Makefile', '$(PUBLIC): $(TO)/%.h: src/%.h\n\t$(call do_install,$<,$(TO))\n'],
  ['CMakeLists.txt', 'configure_file(map.h.in\n  "${CMAKE_BINARY_DIR}/map.h")\n'],
  ['Makefile', 'sloc:\n\twc -l src/map.h\n'],
  ['scrub.py', 'if line.startswith(\'#include "f2c.h"\'): skip(line)\nopen("lib.c", "w")\n'],
  ['manual.texi', 'See src/map.h.\n#include <stdio.h>\nfopen(name, "r");\n'],
  ['Makefile', 'ALL = a.c src/map.h\nall:\n\tcat $(filter %.c,$(ALL)) > $@\n'],
  ['Makefile.in', '# Makefile.in generated by automake\nALL = src/map.h\ntags:\n\tsed 1d $(ALL)\n'],
  ['CHANGELOG', 'Check what open() returns.\nMove it to src/map.h\n'],
  ['ChangeLog.pre-1-2', 'Check what open() returns.\nRename OLD_H in src/map.h\n'],
  ['old/ChangeLog-CVS', 'Check what open() returns.\nRename OLD_H in src/map.h\n'],
  ['debian/changelog', '  * Rename __OLD_H to OLD_H in src/map.h\n'],
  ['doc/manual.sgml', '<sect>src/map.h<p>\nCall open(name) after OLD_H.\n'],
  ['Makefile', 'OLD_H = src/map.h\nALL_H := $(OLD_H) ${OLD_H}\r\nOLD_H += b.h\na.o: $(ALL_H)\n'],
  ['texts.jsonl', '{"text": "open(src/map.h) OLD_H"}\n'],
  ['module.modulemap', 'module Map {\n  header "src/map.h"\n}\n'],
  ['Makefile', '$(includedir)/%.h: src/%.h\n\tinstall $< $@\n'],
  ['releases/v2.1-ReleaseNotes', 'Check what open(name) returns in src/map.h\n'],
  ['Makefile', 'ALL = a.c src/map.h\napp: $(ALL)\n\t$(CC) -o $@ $(filter %.c,$^)\n'],
  ['Makefile', 'dist:\n\tcp -r src map-1.0\n\ttar cf map.tar map-1.0\n'],
  ['CMakeLists.txt', 'add_custom_target(dist COMMAND cp -r src map-1.0 COMMAND tar cf map.tar map-1.0)\n'],
  ['doc/map.tags', '<tagfile><compound kind="dir">\n<file>src/map.h</file>\n'],
  ['.github/workflows/ci.yml', "on:\n  push:\n    paths:\n      - 'src/map.h'\n"],
  ['help.py', '"""\nSee the map.h file for a list of the codes.\n"""\n'],
  ['configure', '#! /bin/sh\n# Generated by GNU Autoconf 2.71.\nac_check_header "src/map.h"\n'],
  ['smoke.sh', 'test -f "$top/src/map.h" || exit 1\n'],
  ['changelog.in', 'Rename OLD_H in src/map.h\n'],
  ['lint.py', 'if l.startswith(\'#include "\'): check(l)\nelse: print("no include here")\n'],
  ['package.json', '{ "files": ["src/map.h"] }\n'],
  ['MAINTAINERS', 'F: src/map.h\n'],
  ['notes.txt', 'The guard of src/map.h is OLD_H.\n'],
  ['tools/check-includes.py', 'pattern = re.compile(r"#\\s*include\\s*\\"(.+)\\"")\n'],
  ['third_party/json/amalgamate.py', 'paste(sys.argv[1])\n'],
])('%s holds nothing: %j', async (name, text) => {
  expect(await heldBy({ [name]: text })).toEqual(['-', '-']);
});

test.each([
  'CFLAGS = -DOLD_H=1\n',
  'MACROS = OLD_H=1\nCFLAGS = $(addprefix -D,$(MACROS))\n',
  'MACROS = \\\nOLD_H=1\n',
  'MACROS = \\\r\nOLD_H=1\n',
])('a makefile that may define the guard holds both: %j', async (text) => {
  expect(await heldBy({ Makefile: text })).toEqual(Array(2).fill(expect.stringMatching(/^Makefile:/)));
});

test('an amalgamation that finds guards by a pattern holds a rename too', async () => {
  const script = 'strip(r"#ifndef LIB_\\w+_H")\n';
  expect(await heldBy({ 'amalgamate.py': script })).toEqual(['amalgamate.py:1', 'amalgamate.py:1']);
});

test.each([
  ['once = re.compile(r"#\\s*pragma\\s+once")\n', 'unsafe'],
  ['once = re.compile("#pragma once")\nif once.search(text): seen.add(name)\nonce.sub("", text)\n', 'unsafe'],
  ['if "#pragma once" in text: seen.add(name)\n', 'unsafe'],
  ['paste(sys.argv[1])\n', 'safe'],
  [
    'once = re.compile("#pragma once")\nout.write("#pragma once\\n")\nout.write(once.sub("", text))\n',
    'safe',
  ],
  ['text = text.replace("#pragma once", "")\n', 'safe'],
])('the pragma stays where an amalgamation looks for it: %j', async (script, fix) => {
  const cwd = lay({
    'map.h': `#pragma once\n${guarded('MAP_H')}`,
    'set.h': '#pragma once\nint set;\n',
    'amalgamate.py': script,
  });
  expect((await lint({ cwd, settings: { policy: 'path' } })).findings).toMatchObject([{ fix }, { fix }]);
});

test('a guard may join a pragma that an amalgamation looks for', async () => {
  const cwd = lay({
    'set.h': '#pragma once\nint set;\n',
    'amalgamate.py': 'if "#pragma once" in text: skip()\n',
  });
  const { findings } = await lint({ cwd, settings: { policy: 'path', pragmaOnce: 'require' } });
  expect(findings).toMatchObject([{ fix: 'safe' }]);
});

test.each([
  ['int line = __LINE__;', 'src/map.h:3'],
  ['#define HERE int line = __LINE__;', '-'],
  ['void log(int line = __LINE__);', '-'],
  ['inline void f() {\n  int line = __LINE__;\n}', '-'],
])('a line number that is kept holds what moves lines: %j', async (body, hold) => {
  expect(await heldBy({ 'src/map.h': guarded('OLD_H', body) })).toEqual(['-', hold]);
});

test("a shader's includes are followed to their end", async () => {
  const files = { 'light.fs': '#include "all.h"\n', 'all.h': guarded('ALL_H', '#include "src/map.h"') };
  expect(await heldBy(files)).toEqual(['-', 'light.fs:1']);
});

describe('a compiler in the tree', () => {
  const library = { 'libc/stdio.h': 'int puts();\n', 'libc/stdarg.h': 'typedef char *va_list;\n' };
  const preprocessor = { 'cc/directives.c': 'const char *names[] = { "ifdef", "ifndef", "pragma" };\n' };

  test.each([library, { 'lib/stdarg.h': '', 'lib/float.h': '' }])(
    'holds the pragma if it does not know it: %j',
    async (headers) => {
      expect(await heldBy({ ...headers, ...preprocessor })).toEqual(['-', 'cc/directives.c:1']);
    },
  );
  test.each([
    ['it knows the pragma', { ...library, ...preprocessor, 'cc/pragmas.c': 'const char *name = "once";\n' }],
    ['it is only a highlighter', preprocessor],
    ['it is only a library', library],
    ['the headers lie apart', { ...preprocessor, 'kernel/stdarg.h': '', 'boot/stdio.h': '' }],
  ])('holds nothing if %s', async (_, files) => {
    expect(await heldBy(files)).toEqual(['-', '-']);
  });
});

describe('where the neighbours have the pragma', () => {
  scenario('a precompiled header gets a guard', {
    files: { 'a.h': '#pragma once\nint a;\n', 'pch.h': 'int p;\n', 'patch.h': 'int q;\n' },
    finds: ['missing-guard pch.h', 'missing-guard patch.h'],
    after: { 'pch.h': /^#ifndef PCH_H/, 'patch.h': /^#pragma once/ },
  });
});

test.each([
  ['CMakeLists.txt', 'configure_file(src/os_${SYSTEM}.h out/os.h COPYONLY)\n', 'src/os_unix.h'],
  ['Makefile', '%.ld: src/%.ld.h\n\tcc -E $< -o $@\n', 'src/board.ld.h'],
])('%s names a header by a part of its name: %j', async (name, text, path) => {
  const cwd = lay({ [name]: text, [path]: guarded('ONE_H'), 'src/map.h': guarded('MAP_H') });
  const { findings } = await lint({ cwd, settings: { policy: 'pragma-once' } });
  expect(findings.filter(({ fix }) => fix !== 'safe').map((each) => each.path)).toEqual([path]);
});

test.each([
  ['// A test needs the guard, so use it instead of #pragma once.\n', 'src/map.h:1'],
  ["/* #pragma once doesn't work for the copies. */\n", 'src/map.h:1'],
  ['// #pragma once\n', '-'],
])('a comment may speak against the pragma: %j', async (comment, hold) => {
  expect(await heldBy({ 'src/map.h': comment + guarded('OLD_H') })).toEqual(['-', hold]);
});

test('a first protection is the pragma where three neighbours get past the same obstacle with it', async () => {
  const fixesWith = async (count) => {
    const cwd = lay({
      ...many('src', count, (stem) => `#pragma once\nint ${stem};\n`),
      'src/map.h': guarded('MAP_H'),
      'src/set.h': BARE,
      'stage.sh': 'cp src/*.h out\n',
      'main.c': '#include "src/set.h"\n',
    });
    return (await lint({ cwd, settings: { policy: 'pragma-once' } })).findings.map(({ fix }) => fix);
  };
  expect(await fixesWith(3)).toEqual(['unsafe', 'safe']);
  expect(await fixesWith(2)).toEqual(['unsafe', 'unsafe']);
});

test("a bundled library's script means the library's own header, if it has one of that name", async () => {
  const script = { 'third_party/kit/tools/doc.py': 'open("map.h")\n' };
  expect(await heldBy({ ...script, 'third_party/kit/inc/map.h': guarded('KIT_MAP_H') })).toEqual(['-', '-']);
  expect(await heldBy(script)).toEqual(Array(2).fill('third_party/kit/tools/doc.py:1'));
});

test('a rule named dist that packs nothing copies for the build', async () => {
  expect(await heldBy({ Makefile: 'dist:\n\tcp src/map.h dist/include\n' })).toEqual(['-', 'Makefile:2']);
});
