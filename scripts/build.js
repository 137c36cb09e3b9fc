// Bundles the program, so that it starts fast, and writes its types and the configuration's JSON Schema.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { toJsonSchema } from '@valibot/to-json-schema';
import * as esbuild from 'esbuild';

const COMMON = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
  mainFields: ['module', 'main'],
  // cosmiconfig asks for these only in loaders that we do not use.
  external: ['typescript', 'parse-json'],
};

// The CommonJS dependencies expect these.
const ES_MODULE = {
  format: 'esm',
  banner: {
    js: `import { createRequire as __createRequire } from 'node:module';
const require = __createRequire(import.meta.url), __filename = '', __dirname = '';`,
  },
};

// Node starts CommonJS in half the time that an ES module takes.
const PROGRAM = {
  format: 'cjs',
  minifyWhitespace: true,
  minifySyntax: true,
  banner: { js: `'use strict'; const __url = require('node:url').pathToFileURL(__filename).href;` },
  define: { 'import.meta.url': '__url' },
};

async function bundle(root) {
  const build = (entry, outfile, options) =>
    esbuild.build({
      ...COMMON,
      ...options,
      absWorkingDir: root,
      entryPoints: [entry],
      outfile,
      metafile: true,
    });
  const bundles = await Promise.all([
    build('src/cli/main.ts', 'dist/cli.cjs', PROGRAM),
    build('src/index.ts', 'dist/index.js', ES_MODULE),
    build('src/lsp/main.ts', 'dist/lsp.js', ES_MODULE),
    build('src/tree/worker.ts', 'dist/worker.js', ES_MODULE),
  ]);
  chmodSync(path.join(root, 'dist/cli.cjs'), 0o755);
  return bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

function writeLicences(root, inputs) {
  const packages = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const notices = [...packages].sort().map((folder) => {
    const file = readdirSync(path.join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
    const { name, license } = JSON.parse(readFileSync(path.join(root, folder, 'package.json'), 'utf8'));
    return `${name} (${license})\n\n${file ? readFileSync(path.join(root, folder, file), 'utf8') : ''}`;
  });
  writeFileSync(path.join(root, 'dist/THIRD-PARTY-LICENSES.txt'), notices.join('\n\n'));
}

async function writeSchema(root) {
  const contents = `export { configSchema } from './src/config/schema.ts'; export { RULES } from './rules/index.ts';`;
  const outfile = path.join(root, 'dist/schema-source.js');
  await esbuild.build({ ...COMMON, ...ES_MODULE, stdin: { contents, resolveDir: root }, outfile });
  const { configSchema, RULES } = await import(pathToFileURL(outfile));
  rmSync(outfile);
  const schema = toJsonSchema(configSchema, {
    overrideSchema({ valibotSchema, jsonSchema }) {
      // A pattern can be a function in JavaScript only.
      if (valibotSchema.type === 'custom') return { not: {} };
      if (valibotSchema.type === 'record')
        return { ...jsonSchema, propertyNames: { enum: RULES.map(({ name }) => name) } };
    },
  });
  writeFileSync(
    path.join(root, 'dist/schema.json'),
    `${JSON.stringify({ title: 'guardlint configuration', ...schema }, null, 2)}\n`,
  );
}

function writeTypes(root) {
  const tsc = path.join(root, 'node_modules/typescript/bin/tsc');
  const flags = [
    '--ignoreConfig',
    '--declaration',
    '--emitDeclarationOnly',
    '--noCheck',
    '--noResolve',
    '--rootDir',
    '.',
    '--outDir',
    'dist/types',
  ];
  execFileSync(process.execPath, [tsc, ...flags, 'src/index.ts', 'src/types.ts', 'src/errors.ts'], {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
}

export async function build(root) {
  rmSync(path.join(root, 'dist'), { recursive: true, force: true });
  writeLicences(root, await bundle(root));
  await writeSchema(root);
  writeTypes(root);
}
