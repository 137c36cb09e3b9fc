// Measures the language server: the time from an edit to its diagnostics, and memory over a thousand edits.
// npm run bench:editor -- [--linux DIR]. It only reads that tree.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { performance } from 'node:perf_hooks';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { createMessageConnection } from 'vscode-languageserver/node';
import { GUARDLINT, run, withTree } from './harness.js';

const SELF = fileURLToPath(import.meta.url);
const HEAP_PROBE = `data:text/javascript,process.on('message', () => { gc(); gc(); process.send([process.memoryUsage(), process.resourceUsage()]); })`;
const BODY = 'int typed_in_the_body(const char *text);';
/** Long enough for the work that a save sets off to have begun. */
const AFTER_SAVE_MS = 150;

/** A client that watches files, with one header open. */
async function connect(tree, header) {
  const [node, cli] = GUARDLINT;
  const server = spawn(node, ['--expose-gc', '--import', HEAP_PROBE, cli, '--lsp', '--no-cache'], {
    stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const uri = pathToFileURL(path.join(tree, header)).href;
  let version = 0;
  let onAnswer;
  connection.onNotification('textDocument/publishDiagnostics', (params) => {
    if (params.version === version) onAnswer();
  });
  connection.onNotification('window/showMessage', ({ message }) => console.error(message));
  connection.onRequest('client/registerCapability', () => null);
  connection.listen();
  const capabilities = {
    workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
    textDocument: {
      codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
    },
  };
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: pathToFileURL(tree).href,
    capabilities,
  });
  await connection.sendNotification('initialized', {});
  return {
    /** Gives the milliseconds until the diagnostics for this text. */
    async show(text) {
      const start = performance.now();
      const answered = new Promise((resolve) => (onAnswer = resolve));
      const textDocument = { uri, version: ++version };
      await (version === 1
        ? connection.sendNotification('textDocument/didOpen', {
            textDocument: { ...textDocument, languageId: 'c', text },
          })
        : connection.sendNotification('textDocument/didChange', {
            textDocument,
            contentChanges: [{ text }],
          }));
      await answered;
      return performance.now() - start;
    },
    /** Gives the milliseconds until the quick fixes. */
    async askForFixes() {
      const start = performance.now();
      const range = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };
      const params = { textDocument: { uri }, range, context: { diagnostics: [] } };
      const actions = await connection.sendRequest('textDocument/codeAction', params);
      if (!actions.length) throw new Error(`no fix was offered in ${header}`);
      return performance.now() - start;
    },
    /** Only says so; nothing is written. */
    save: () => connection.sendNotification('textDocument/didSave', { textDocument: { uri } }),
    async megabytes() {
      server.send('measure');
      const [[{ heapUsed, arrayBuffers }, { maxRSS }]] = await once(server, 'message');
      return { held: (heapUsed + arrayBuffers) / 2 ** 20, peak: Math.round(maxRSS / 1024) };
    },
    close: () => server.kill(),
  };
}

const prefixesOf = (text) => [...text].map((_, index) => text.slice(0, index + 1));

/** The guard becomes `rival`, which another header has. */
async function drive(label, tree, header, rival, target) {
  const text = readFileSync(path.join(tree, header), 'utf8');
  const [, guard] = /#ifndef (\w+)/.exec(text);
  const inBody = prefixesOf(BODY).map((typed) => text.replace(/(?=#endif[^#]*$)/, `${typed}\n`));
  const inName = prefixesOf(rival).map((typed) => text.replaceAll(guard, typed));
  const pasted = inBody.map((each) => each.replaceAll(guard, rival));
  const unguarded = inBody.map((each) =>
    each.replace(/#ifndef.*\n#define.*\n/, '').replace(/#endif[^#]*$/, ''),
  );
  const editor = await connect(tree, header);
  const row = (work, result, goal = '') => console.log(`| ${label}: ${work} | ${result} | ${goal} |`);
  const time = async (work, goal, texts, step = editor.show) => {
    const times = [];
    for (const each of texts) times.push(Math.round(await step(each)));
    times.sort((a, b) => a - b);
    row(work, `${times[times.length >> 1]} ms, at worst ${times.at(-1)}`, goal);
  };

  row('first index, no cache', `${((await editor.show(text)) / 1000).toFixed(2)} s`);
  await time('typing in the body', target, inBody);
  await time("typing a guard's name", target, inName);
  await time('typing in a header with a pasted guard', target, pasted);
  await time('typing in a header without a guard', target, unguarded);
  await time('typing just after a save', target, inBody.slice(0, 10), async (each) => {
    await editor.save();
    await setTimeout(AFTER_SAVE_MS);
    return editor.show(each);
  });
  await time('asking for the quick fix', '', pasted.slice(0, 5), async (each) => {
    await editor.show(each);
    return editor.askForFixes();
  });

  const before = await editor.megabytes();
  const cycle = [...inBody, ...inName];
  for (let count = 0; count < 1000; count++) await editor.show(`${cycle[count % cycle.length]}// ${count}\n`);
  const after = await editor.megabytes();
  row(
    'memory held, before and after 1,000 edits',
    `${before.held.toFixed(1)} MB, ${after.held.toFixed(1)} MB`,
    'no growth',
  );
  row('peak memory', `${after.peak} MB`);
  editor.close();
}

function generated(count) {
  const pathOf = (n) => `module${Math.floor(n / 100)}/header${n}.h`;
  return Array.from({ length: count }, (_, n) => {
    const guard = pathOf(n).toUpperCase().replace(/\W/g, '_');
    const include = n ? `#include "${pathOf(n >> 1)}"\n` : '';
    return [pathOf(n), `#ifndef ${guard}\n#define ${guard}\n${include}int value_${n}(void);\n#endif\n`];
  });
}

/** The client runs in a process of its own, since `withTree` cannot wait for it. */
function measure(...args) {
  const { status } = run('.', [process.execPath, SELF, '--drive', ...args], { stdio: 'inherit' });
  if (status !== 0) throw new Error(`the editor's benchmark failed for ${args[0]}`);
}

const { values: options, positionals } = parseArgs({
  options: { linux: { type: 'string' }, drive: { type: 'boolean' } },
  allowPositionals: true,
});
if (options.drive) await drive(...positionals);
else {
  console.log('| Work | Result | Target |\n| --- | --- | --- |');
  withTree([...generated(1000), ['.guardlintrc', 'policy: path\n']], (tree) =>
    measure('1,000 headers', tree, 'module5/header500.h', 'MODULE0_HEADER7_H', '100 ms'),
  );
  if (!options.linux) console.error('skipped: no Linux; pass --linux DIR');
  else
    measure('Linux', path.resolve(options.linux), 'include/linux/bcm47xx_wdt.h', '_LINUX_KERNEL_H', '500 ms');
}
