import type { Format } from './format.js';

export const json: Format = ({ result: { findings, summary, failures, changes } }) =>
  `${JSON.stringify({ version: 1, findings, summary, failures, changes }, null, 2)}\n`;
