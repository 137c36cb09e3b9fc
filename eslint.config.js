import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** A layer may import only those before it. */
const LAYERS = [
  'source',
  'header',
  'policy',
  'config',
  'tree',
  'project',
  'infer',
  'engine',
  'rules',
  'fix',
  'run',
  'report',
  'lsp',
  'cli',
];
/** These get plain data. They may know the types of `tree`, but call none of its functions. */
const PURE = ['source', 'header', 'policy', 'project', 'infer', 'engine', 'rules', 'report'];
/** These go through `run`. */
const FRONT = ['report', 'lsp', 'cli'];

const importOf = (layers) => `^(\\.\\./)+(src/)?(${layers.join('|')})/`;

function boundsOf(layer, position) {
  const patterns = [
    { regex: importOf(LAYERS.slice(position + 1)), message: 'That layer lies above this one.' },
  ];
  if (PURE.includes(layer)) {
    patterns.push(
      { regex: '^(node:)?(fs|child_process|worker_threads|os)(/|$)', message: 'This layer does no I/O.' },
      {
        regex: `${importOf(['tree'])}|/config/(load|locate|baseline)`,
        allowTypeImports: true,
        message: 'This layer does no I/O.',
      },
    );
  }
  if (FRONT.includes(layer))
    patterns.push({
      regex: importOf(['header', 'tree', 'project', 'infer', 'fix']),
      message: 'Go through src/run.',
    });
  return {
    files: [layer === 'rules' ? 'rules/**/*.ts' : `src/${layer}/**/*.ts`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', Buffer: 'readonly' } },
  },
  {
    files: ['src/**/*.ts', 'rules/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  LAYERS.map(boundsOf),
  // Control characters are our subject: we find them in names and text, and escape them.
  { rules: { 'no-control-regex': 'off' } },
);
