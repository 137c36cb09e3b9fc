/** SARIF 2.1.0. */
import { groupBy } from '../collections.js';
import { nameToBytes } from '../file-names.js';
import type { Finding } from '../types.js';
import { fingerprinter, sentencesOf, type Format, type ReportContext } from './format.js';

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

export const sarif: Format = (context) => {
  const { result, rules, version, fromTop } = context;
  const fingerprintOf = fingerprinter();
  const place = (path: string, region?: object): object => ({
    artifactLocation: artifact(fromTop(path)),
    region,
  });
  const results = result.findings.map((finding) => ({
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
  const toolExecutionNotifications = result.failures.map((failure) => ({
    level: 'error',
    message: message(failure.message),
    locations: [{ physicalLocation: place(failure.path) }],
  }));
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
