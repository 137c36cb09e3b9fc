/** Takes edits that were on trial out of the files again. */
import { closeSync, constants, lstatSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { applyPatch, structuredPatch } from 'diff';
import { groupBy } from '../../collections.js';
import { causeOf, GuardlintError } from '../../errors.js';
import { diskPath } from '../../file-names.js';
import { editBytes } from '../../source/edits.js';
import type { TrialRecord } from '../journal.js';

/** Writes in place, and never through a link. What a failed write leaves is an empty file. */
export function overwrite(file: string | Buffer, bytes: Buffer): void {
  const flags = constants.O_WRONLY | constants.O_TRUNC | constants.O_NOFOLLOW;
  const descriptor = openSync(file, flags);
  try {
    writeFileSync(descriptor, bytes);
  } catch (error) {
    closeSync(openSync(file, flags));
    throw error;
  } finally {
    closeSync(descriptor);
  }
}

/** The file without our edits, but with what someone has changed in it since. */
function withoutEdits(present: Buffer, old: Buffer, versions: Buffer[]): Buffer | undefined {
  if (!present.length || versions.some((version) => version.equals(present))) return old;
  const textOf = (bytes: Buffer): string => bytes.toString('latin1');
  for (const version of versions.toReversed()) {
    const patch = structuredPatch('', '', textOf(version), textOf(old), '', '', { context: 1 });
    const merged = applyPatch(textOf(present), patch, { autoConvertLineEndings: false });
    if (merged !== false) return Buffer.from(merged, 'latin1');
  }
  return undefined;
}

/** The files get a new time, since something may have been built from the edits. */
export function undoTrial(root: string, records: TrialRecord[]): { restored: number; troubles: string[] } {
  const troubles: string[] = [];
  let restored = 0;
  for (const [path, own] of groupBy(records, (record) => record.path)) {
    const file = diskPath(root, path);
    try {
      if (own[0]?.old === undefined || !lstatSync(file, { throwIfNoEntry: false })?.isFile()) continue;
      const [old, present] = [Buffer.from(own[0].old, 'base64'), readFileSync(file)];
      if (present.equals(old)) continue;
      const versions = own.map(({ edits }) => editBytes(old, edits));
      const wanted = withoutEdits(present, old, versions);
      if (wanted) {
        overwrite(file, wanted);
        restored++;
      } else {
        const copy = `${path}.guardlint-${process.pid}.orig`;
        writeFileSync(diskPath(root, copy), old, { flag: 'wx' });
        troubles.push(
          `${path} was changed while a fix was on trial, and may still hold it; its old text is in ${copy}`,
        );
      }
    } catch (error) {
      throw new GuardlintError(
        `cannot take an unproved fix out of ${path}: ${causeOf(error)}. Run --fix to try again.`,
      );
    }
  }
  return { restored, troubles };
}
