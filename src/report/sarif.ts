/** SARIF 2.1.0. */
import { groupBy } from '../collections.js';
import { counted } from '../counted.js';
import { nameToBytes } from '../file-names.js';
import type { Finding } from '../types.js';
import { fingerprinter, sentencesOf, type Format, type ReportContext } from './format.js';

/** GitHub rejects the whole file when a run has more. */
const MAX_RESULTS = 25_000;

function artifact(path: string): object {
  const encode = (byte: string): string =>
    `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return {
    uri: nameToBytes(path)
      .toString('latin1')
      .replace(/[^\w./~-]/g, encode),
    uriBaseId: '%SRCROOT%',
  };
}

/** In a message, brackets would start a link and braces a placeholder. */
function message(text: string): object {
  return { text: text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&') };
}

function fixesOf(finding: Finding, { result, fromTop }: ReportContext): object[] | undefined {
  const artifactChanges = [...groupBy(result.editsOf(finding), ({ path }) => path)].map(([path, edits]) => ({
    artifactLocation: artifact(fromTop(path)),
    replacements: edits.map(({ line, column, endLine, endColumn, text }) => ({
      deletedRegion: { startLine: line, startColumn: column, endLine, endColumn },
      insertedContent: { text },
    })),
  }));
  return artifactChanges.length
    ? [{ description: message(finding.fixDescription ?? ''), artifactChanges }]
    : undefined;
}

/** Errors come first, and then the rules with the fewest findings, so that one rule's flood hides no other. */
function beyondLimit(findings: Finding[]): Finding[] {
  const byImportance = ['error', 'warning'].flatMap((level) => {
    const ofLevel = findings.filter(({ severity }) => severity === level);
    return [...groupBy(ofLevel, ({ rule }) => rule).values()].sort((a, b) => a.length - b.length).flat();
  });
  return byImportance.slice(MAX_RESULTS);
}

function describeLeftOut(findings: Finding[]): string {
  const counts = [...groupBy(findings, ({ rule, severity }) => `${rule} ${severity}`)].map(([kind, own]) =>
    counted(own.length, kind),
  );
  const limit = counted(MAX_RESULTS, 'result');
  return `GitHub accepts at most ${limit}, so the SARIF report leaves out ${counts.join(', ')}. --format json has them all`;
}

export const sarif: Format = (context) => {
  const { result, rules, version, fromTop } = context;
  const fingerprintOf = fingerprinter();
  const place = (path: string, region?: object): object => ({
    artifactLocation: artifact(fromTop(path)),
    region,
  });
  const leftOut = new Set(beyondLimit(result.findings));
  const notices = leftOut.size ? [describeLeftOut([...leftOut])] : [];
  // The job's log says it too, since few people open the file.
  result.notices.push(...notices);
  const kept = result.findings.filter((finding) => !leftOut.has(finding));
  const results = kept.map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: rules.findIndex(({ name }) => name === finding.rule),
    level: finding.severity,
    message: message(sentencesOf(finding).join('; ')),
    locations: [
      {
        physicalLocation: place(finding.path, {
          startLine: finding.line,
          startColumn: finding.column,
          endColumn: finding.endColumn,
        }),
      },
    ],
    relatedLocations: finding.related.map((related, id) => ({
      id,
      physicalLocation: place(related.path, { startLine: related.line }),
      message: message(related.message),
    })),
    partialFingerprints: { 'guardlint/v1': fingerprintOf(fromTop(finding.path), finding.rule) },
    fixes: fixesOf(finding, context),
  }));
  const descriptors = rules.map(({ name, summary, severity }) => ({
    id: name,
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: { text: `${summary} Run "guardlint explain ${name}" for more.` },
    defaultConfiguration: { level: severity === 'warn' ? 'warning' : 'error' },
  }));
  const toolExecutionNotifications = [
    ...result.failures.map((failure) => ({
      level: 'error',
      message: message(failure.message),
      locations: [{ physicalLocation: place(failure.path) }],
    })),
    ...notices.map((notice) => ({ level: 'warning', message: message(notice) })),
  ];
  const run = {
    tool: { driver: { name: 'guardlint', version, rules: descriptors } },
    invocations: [{ executionSuccessful: !result.failures.length, toolExecutionNotifications }],
    columnKind: 'utf16CodeUnits',
    newlineSequences: ['\r\n', '\n', '\r'],
    results,
  };
  const $schema =
    'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
  return `${JSON.stringify({ $schema, version: '2.1.0', runs: [run] }, null, 2)}\n`;
};
