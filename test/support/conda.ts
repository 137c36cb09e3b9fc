// Programs that Debian lacks, from conda-forge. The first run needs micromamba and the network.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { REPOSITORY } from './tree.js';

/** Kept from one run to the next. */
export const TOOL_CACHE = path.join(REPOSITORY, 'node_modules/.cache/tools');

/** The folder that holds a package such as `nodejs=20.20.0`, built for this machine or for another platform. */
export function fromCondaForge(spec: string, platform?: string): string {
  const link = path.join(TOOL_CACHE, `${spec.replace('=', '-')}-${platform ?? 'native'}`);
  if (fs.existsSync(link)) return fs.realpathSync(link);

  // An install has its own path written into it, so it stays where it is, and a link marks it complete.
  const folder = `${link}-${process.pid}`;
  const args = ['create', '--yes', '--quiet', '--prefix', folder, '--override-channels', '-c', 'conda-forge'];
  if (platform) args.push('--platform', platform);
  const { error, status, stdout, stderr } = spawnSync('micromamba', [...args, spec], {
    encoding: 'utf8',
  });
  if (error) {
    throw new Error(`This test needs micromamba on the PATH, to get ${spec} from conda-forge.`, {
      cause: error,
    });
  }
  if (status !== 0) throw new Error(`micromamba could not install ${spec}:\n${stdout}${stderr}`);

  try {
    fs.symlinkSync(path.basename(folder), link);
  } catch (failure) {
    // Another test file may have been quicker.
    if (!fs.existsSync(link)) throw failure;
    fs.rmSync(folder, { recursive: true });
  }
  return fs.realpathSync(link);
}
