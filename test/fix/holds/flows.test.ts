// A header's name may go through variables, routines and other build files before something copies or cuts it.
import { expect, test } from 'vitest';
import { heldBy } from '../../support/held.js';

const LIST = 'set(PUBLIC src/other.h src/map.h)\n';
const COPY = (files) => `file(COPY ${files} DESTINATION out)\n`;
const macro = (parameters, body) => `macro(stage ${parameters})\n${body}endmacro()\n`;
const BY_KEYWORD = `function(stage)
  cmake_parse_arguments(ARG "" "" "PUBLIC;PRIVATE" \${ARGN})
  ${COPY('${ARG_PUBLIC}')}endfunction()\n`;

test.each([
  [
    'a macro',
    'CMakeLists.txt:2',
    { 'CMakeLists.txt': `${macro('to from', COPY('${from}'))}stage(out src/map.h)\n` },
  ],
  [
    'a list in a file of any name',
    'CMakeLists.txt:2',
    { 'Headers.txt': LIST, 'CMakeLists.txt': `include(Headers.txt)\n${COPY('${PUBLIC}')}` },
  ],
  [
    'a list, a loop and a macro in three files',
    'cmake/stage.cmake:2',
    {
      'list.cmake': LIST,
      'cmake/stage.cmake': macro('from', COPY('${from}')),
      'CMakeLists.txt':
        'list(SORT PUBLIC)\nforeach(one IN LISTS PUBLIC)\n  STAGE("${TOP}/${one}")\nendforeach()\n',
    },
  ],
  [
    "a function's further arguments",
    'stage.cmake:4',
    {
      'stage.cmake': macro(
        'to',
        `foreach(one \${ARGN})\nget_filename_component(whole \${one} ABSOLUTE)\n${COPY('${whole}')}`,
      ),
      'CMakeLists.txt': 'stage(out a b c d e f g h i j src/map.h)\n',
    },
  ],
  [
    'a keyword',
    'stage.cmake:3',
    { 'stage.cmake': BY_KEYWORD, 'CMakeLists.txt': 'stage(PRIVATE a.h PUBLIC b.h src/map.h)\n' },
  ],
  [
    'a list that a subfolder adds to',
    'CMakeLists.txt:3',
    {
      'src/CMakeLists.txt': 'set(${NAME}_ALL ${${NAME}_ALL} map.h PARENT_SCOPE)\n',
      'CMakeLists.txt': `set(\${NAME}_ALL "")\nadd_subdirectory(src)\n${COPY('${${NAME}_ALL}')}`,
    },
  ],
  [
    'a pattern',
    'stage.cmake:2',
    {
      'stage.cmake': macro('', COPY('${ARGV}')),
      'CMakeLists.txt': 'file(GLOB ALL src/*.h)\nstage(${ALL})\n',
    },
  ],
  [
    'a list that is passed by its name',
    'stage.cmake:2',
    { 'stage.cmake': macro('name', COPY('${${name}}')), 'CMakeLists.txt': `${LIST}stage(PUBLIC)\n` },
  ],
  [
    'the second list of a loop',
    'CMakeLists.txt:2',
    { 'list.cmake': LIST, 'CMakeLists.txt': `foreach(one IN LISTS PAGES PUBLIC)\n${COPY('${one}')}` },
  ],
  [
    "a script's definition",
    'stage.cmake:1',
    {
      'stage.cmake': COPY('${FILES}'),
      'CMakeLists.txt': `${LIST}add_custom_target(stage COMMAND cmake -D FILES="\${PUBLIC}" -P stage.cmake)\n`,
    },
  ],
  [
    'a pattern whose files are rendered',
    'CMakeLists.txt:3',
    { 'CMakeLists.txt': 'file(GLOB ALL src/*.h)\nforeach(one ${ALL})\nconfigure_file(${one} out/${one})\n' },
  ],
  [
    'what a copy depends on',
    'stage.cmake:1',
    {
      'list.cmake': LIST,
      'stage.cmake': 'add_custom_command(COMMAND cmake -E copy_directory ${FROM} out DEPENDS ${PUBLIC})\n',
    },
  ],
  [
    'a static pattern rule',
    'rules.mk:1',
    { Makefile: 'PUBLIC = src/map.h\n', 'rules.mk': '$(PUBLIC:%=out/%): out/%: %\n\tcp $< $@\n' },
  ],
  [
    'an included makefile',
    'rules.mk:2',
    { Makefile: 'PUBLIC = src/map.h\ninclude rules.mk\n', 'rules.mk': 'stage:\n\tcp $(PUBLIC) out\n' },
  ],
  [
    'a routine of make',
    'Makefile:3',
    {
      Makefile:
        'define stage\nout/$(1):\n\tcp $(1) out\nendef\n$(foreach one,src/map.h,$(eval $(call stage,$(one))))\n',
    },
  ],
  [
    'a loop of Meson',
    'meson.build:3',
    {
      'src/meson.build': "public = files('map.h')\n",
      'meson.build':
        "subdir('src')\nforeach one : public\n  configure_file(input: one, output: '@PLAINNAME@', copy: true)\nendforeach\n",
    },
  ],
])('a copy through %s holds the pragma', async (_, place, files) => {
  expect(await heldBy(files)).toEqual(['-', place]);
});

test('a routine that reads the text holds every fix', async () => {
  const files = {
    'stage.cmake': macro('from', 'file(STRINGS ${from} lines)\n'),
    'CMakeLists.txt': 'stage(src/map.h)\n',
  };
  expect(await heldBy(files)).toEqual(['stage.cmake:2', 'stage.cmake:2']);
});

test.each([
  [
    'another parameter',
    { 'CMakeLists.txt': `${macro('notes files', COPY('${notes}'))}stage(NEWS src/map.h)\n` },
  ],
  [
    'another keyword',
    { 'stage.cmake': BY_KEYWORD, 'CMakeLists.txt': 'stage(PUBLIC b.h PRIVATE src/map.h)\n' },
  ],
  [
    "another file's own list of that name",
    { 'CMakeLists.txt': LIST, 'docs/CMakeLists.txt': `set(PUBLIC guide.pdf)\n${COPY('${PUBLIC}')}` },
  ],
  ["another language's variable", { 'CMakeLists.txt': LIST, Makefile: 'stage:\n\tcp $(PUBLIC) out\n' }],
  [
    'another loop with a variable of that name',
    {
      'list.cmake': LIST,
      'CMakeLists.txt': `foreach(one \${PUBLIC})\nendforeach()\nforeach(one \${PAGES})\n${COPY('${one}')}endforeach()\n`,
    },
  ],
  [
    'what another command made of it',
    {
      'CMakeLists.txt': `${LIST}add_custom_command(COMMAND unite \${PUBLIC} t
  COMMAND cmake -E copy t all.c DEPENDS \${PUBLIC})\n`,
    },
  ],
  [
    'a name, and not its list',
    { 'stage.cmake': macro('name', COPY('${name}')), 'CMakeLists.txt': `${LIST}stage(PUBLIC)\n` },
  ],
  [
    'the program that was built from it',
    {
      'meson.build': "tool = executable('tool', 'src/map.h')\ncustom_target(command: ['cp', tool, 'out'])\n",
    },
  ],
  [
    'nothing, among lists that hold each other',
    { 'a.cmake': 'list(APPEND A ${B} src/map.h)\n', 'b.cmake': 'list(APPEND B ${A})\n' },
  ],
])('a copy of %s holds nothing', async (_, files) => {
  expect(await heldBy(files)).toEqual(['-', '-']);
});

test('a script that reads a list only for a report of coverage holds nothing', async () => {
  const reading = (name) => heldBy({ 'CMakeLists.txt': LIST, [name]: 'file(STRINGS ${PUBLIC} lines)\n' });
  expect(await reading('cmake/Lines.cmake')).toEqual(['cmake/Lines.cmake:1', 'cmake/Lines.cmake:1']);
  expect(await reading('cmake/Coverage.cmake')).toEqual(['-', '-']);
});
