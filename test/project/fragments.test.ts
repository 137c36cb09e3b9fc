// Fragments, templates and shader includes that have a guard, though `headers` does not list them.
import { describe } from 'vitest';
import { crlf, includes, mends } from '../support/compiled.js';
import { scenario } from '../support/scenario.js';
import { guarded } from '../support/tree.js';

const passes = (name, files) => scenario(name, { files, finds: [] });

passes("a source's template may ask whether a header has been read", {
  'version.c.in': '#ifndef PAGER_H\nchar *version = "@VERSION@";\n#endif\n',
});

describe('a fragment', () => {
  for (const ending of ['inl', 'ipp', 'tpp', 'tcc', 'inc']) {
    const path = `heap.${ending}`;
    mends(
      `.${ending} with the guard of its header`,
      {
        'heap.hpp': guarded('HEAP_HPP', `namespace ds {\n${includes(path)}}`),
        [path]: guarded('HEAP_HPP', 'template <class T> T top() { return T(); }'),
        'main.cpp': `${includes('heap.hpp')}int n = ds::top<int>();\n`,
      },
      'duplicate-guard heap.hpp',
      `duplicate-guard ${path}`,
    );
  }
  for (const ending of ['inl', 'ipp', 'tpp', 'h.in', 'hpp.cmake', 'hlsli', 'glsl', 'fxh']) {
    const [path, text] = [
      `heap.${ending}`,
      (name) => crlf(`#if !defined(HEAP_INCLUDED)\n#define ${name}\nint top;\n#endif\n`),
    ];
    scenario(`.${ending} with a misspelt guard`, {
      files: { [path]: text('HAEP_INCLUDED') },
      finds: [`broken-guard ${path}`],
      after: { [path]: text('HEAP_INCLUDED') },
    });
  }
  for (const [path, name, body] of [
    ['heap.tpp', 'HEAP_TPP', 'int top;'],
    ['fog.hlsli', 'FOG_HLSLI', 'float fog;'],
    ['setup.h.in', 'SETUP_H', '#cmakedefine USE_TLS'],
  ]) {
    scenario(`${path} without its #define`, {
      files: { [path]: `#ifndef ${name}\n${body}\n#endif\n` },
      finds: [`broken-guard ${path}`],
      after: { [path]: guarded(name, body) },
    });
  }
  passes('may be for one shading language', { 'fog.glsl': '#ifndef TARGET_HLSL\nfloat fog;\n#endif\n' });
  passes('needs no guard', {
    'heap.inl': 'int top;\n',
    'conf.h.in': '#define A @A@\n',
    'fog.hlsli': 'float fog;\n',
  });
  passes('may insist on its header', {
    'heap.hpp': guarded('HEAP_HPP', includes('heap.ipp')),
    'heap.ipp': '#ifndef HEAP_HPP\n#error include heap.hpp\n#endif\nint top;\n',
  });
  passes('may be empty outside its header', {
    'heap.hpp': guarded('HEAP_HPP', includes('heap.ipp')),
    'heap.ipp': '#ifdef HEAP_HPP\nint top;\n#endif\n',
  });
  passes('may have a default value', {
    'a.def': '#ifndef OP\n#define OP(x)\n#endif\nOP(a)\n',
    'b.def': '#ifndef OP\n#define OP(x)\n#endif\nOP(b)\n',
  });
  scenario('is not held to the policy', {
    files: { 'heap.inl': guarded('_ODD_INL') },
    settings: { policy: 'path' },
    finds: [],
  });
});

describe('a template', () => {
  const TEMPLATE = guarded('SETUP_H', '#cmakedefine USE_TLS\n#define PORT @PORT@');
  const OUTPUT = guarded('SETUP_H', '#define USE_TLS\n#define PORT 80');
  passes('and its output', { 'setup.h.in': TEMPLATE, 'setup.h': OUTPUT });
  passes('and its output elsewhere', { 'cmake/setup.h.cmake': TEMPLATE, 'out/inc/setup.h': OUTPUT });
  passes('and its output for one platform', { 'setup.h.in': TEMPLATE, 'setup-win32.h': OUTPUT });
  passes('and its twin for another build system', { 'setup.h.in': TEMPLATE, 'setup_cmake.h.in': TEMPLATE });
  passes('with a placeholder in its guard', {
    'a.h.in': guarded('@NAME@_H', 'int a;'),
    'b.h.in': guarded('@NAME@_H', 'int b;'),
  });
  for (const name of ['version', 'up']) {
    scenario(`${name}.h.in with the guard of another header`, {
      files: { [`${name}.h.in`]: guarded('SETUP_H', '#define VERSION "@VERSION@"'), 'setup.h': OUTPUT },
      finds: ['duplicate-guard setup.h', `duplicate-guard ${name}.h.in`],
      after: { [`${name}.h.in`]: new RegExp(`^#ifndef ${name.toUpperCase()}_H\\n`) },
    });
  }
});

describe('a shader include', () => {
  scenario('with the guard of another', {
    files: {
      'fog.hlsli': guarded('FOG_HLSLI', 'float fog;'),
      'sky.hlsli': guarded('FOG_HLSLI', 'float sky;'),
    },
    finds: ['duplicate-guard fog.hlsli', 'duplicate-guard sky.hlsli'],
    after: { 'sky.hlsli': guarded('SKY_HLSLI', 'float sky;') },
  });
  passes('and the C header of the same thing', {
    'fog.hlsli': guarded('FOG_H', 'float4 tint;'),
    'fog.h': guarded('FOG_H', 'struct fog { int on; };'),
  });
});
