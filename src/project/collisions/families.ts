/** Sorts the headers with one guard into families of stand-ins. */
import type { ProjectFile } from '../../tree/file.js';
import type { Sharers } from './sharers.js';
import { kinshipsAmong } from './stand-ins.js';

/** Headers that stand in for each other. */
export interface Family {
  members: ProjectFile[];
  /** Completes "the headers ...". */
  reason?: string;
}

class Families {
  readonly byMember: Map<ProjectFile, Family>;

  constructor(headers: ProjectFile[]) {
    this.byMember = new Map(headers.map((file) => [file, { members: [file] }]));
  }

  join(files: ProjectFile[], reason: string): void {
    for (const file of files.slice(1)) {
      const [one, other] = [this.byMember.get(files[0] ?? file), this.byMember.get(file)];
      if (!one || !other || one === other) continue;
      const [larger, smaller] = one.members.length >= other.members.length ? [one, other] : [other, one];
      larger.reason = reason;
      for (const member of smaller.members) {
        larger.members.push(member);
        this.byMember.set(member, larger);
      }
    }
  }
}

export function findFamilies(sharers: Sharers): Map<ProjectFile, Family> {
  const families = new Families(sharers.headers);
  for (const [files, reason] of kinshipsAmong(sharers)) families.join(files, reason);
  return families.byMember;
}
