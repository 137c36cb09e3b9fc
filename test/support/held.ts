import { lint } from '../../src/index.js';
import { guarded, lay } from './tree.js';

/** Which of a rename and a conversion of `src/map.h` are held, and by which line. */
export async function heldBy(files) {
  const cwd = lay({ 'src/map.h': guarded('OLD_H'), ...files });
  const holds = [];
  for (const policy of ['path', 'pragma-once']) {
    const { findings } = await lint({ cwd, settings: { policy }, paths: ['src/map.h'] });
    const [{ fix, related }] = findings;
    holds.push(fix === 'safe' ? '-' : `${related[0].path}:${related[0].line}`);
  }
  return holds;
}
