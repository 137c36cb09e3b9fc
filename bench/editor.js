// Measures the language server: the time from an edit to its diagnostics, and memory over a thousand edits.
// Alone: node bench/editor.js [--linux DIR]. It only reads that tree.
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
/** Longer than the server waits before it searches all files for a new name. */
const HESITATION_MS = 900;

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
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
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
  const editor = await connect(tree, header);
  const row = async (work, time, ratio = '', goal = '') =>
    console.log(
      `| editor, ${label}: ${work} | ${time} | ${(await editor.megabytes()).peak} MB | ${ratio} | ${goal} |`,
    );
  const type = async (work, texts, delay = 0) => {
    const times = [];
    for (const each of texts) {
      times.push(Math.round(await editor.show(each)));
      await setTimeout(delay);
    }
    times.sort((a, b) => a - b);
    await row(work, `${times[times.length >> 1]} ms, at worst ${times.at(-1)}`, '', `${target} ms`);
  };

  await row('first index, no cache', `${((await editor.show(text)) / 1000).toFixed(2)} s`);
  await type('typing in the body', inBody);
  await type("typing a guard's name", inName);
  await type("typing a guard's name, with pauses", inName, HESITATION_MS);
  await editor.show(text);
  const before = await editor.megabytes();
  const cycle = [...inBody, ...inName];
  for (let count = 0; count < 1000; count++) await editor.show(`${cycle[count % cycle.length]}// ${count}\n`);
  await editor.show(text);
  const after = await editor.megabytes();
  const ratio = `${(after.held / before.held).toFixed(2)} x ${before.held.toFixed(1)} MB`;
  await row('memory held after 1,000 edits, beside before', '', ratio, '1 x');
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

/** Prints rows of the benchmark's table. The client runs in a process of its own, so that this can be synchronous. */
export function measureEditor({ linux }) {
  const measure = (...args) => {
    const { status } = run('.', [process.execPath, SELF, '--drive', ...args], { stdio: 'inherit' });
    if (status !== 0) throw new Error(`the editor's benchmark failed for ${args[0]}`);
  };
  withTree([...generated(1000), ['.guardlintrc', 'policy: path\n']], (tree) =>
    measure('1,000 headers', tree, 'module5/header500.h', 'MODULE0_HEADER7_H', '100'),
  );
  if (!linux) return console.error('skipped: no Linux; pass --linux DIR');
  measure('Linux', path.resolve(linux), 'include/linux/bcm47xx_wdt.h', '_LINUX_KERNEL_H', '500');
}

if (process.argv[1] === SELF) {
  const options = { linux: { type: 'string' }, drive: { type: 'boolean' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.drive) await drive(...positionals);
  else {
    console.log('| Work | Time | Peak memory | Ratio | Target |\n| --- | --- | --- | --- | --- |');
    measureEditor(values);
  }
}
