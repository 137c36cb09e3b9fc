// Shows the findings and the patch for examples/demo. It changes nothing there.
import { spawnSync } from 'node:child_process';
import { fileURLToPath, URL } from 'node:url';

const cli = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
const cwd = fileURLToPath(new URL('../examples/demo', import.meta.url));

for (const args of [[], ['--diff']]) {
  console.log(`\n$ guardlint ${args.join(' ')}\n`);
  const { status } = spawnSync(process.execPath, [cli, ...args], { cwd, stdio: 'inherit' });
  // The demo has faults on purpose, so 1 is the right answer.
  if (status !== 1) process.exit(1);
}
