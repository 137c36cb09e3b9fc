/** GitLab's Code Quality report. */
import { fingerprinter, sentencesOf, type Format } from './format.js';

export const gitlab: Format = ({ result, fromTop }) => {
  const fingerprintOf = fingerprinter();
  const issues = result.findings.map((finding) => ({
    description: sentencesOf(finding).join('; '),
    check_name: finding.rule,
    fingerprint: fingerprintOf(fromTop(finding.path), finding.rule),
    severity: finding.severity === 'error' ? 'major' : 'minor',
    location: { path: fromTop(finding.path), lines: { begin: finding.line } },
  }));
  return `${JSON.stringify(issues, null, 2)}\n`;
};
