import { distance } from 'fastest-levenshtein';
import { best } from '../collections.js';

/** The choice that a word may be a slip for: one that holds it, or from which it differs in a third of its letters. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  const plain = word.slice(0, 100).toLowerCase();
  const apart = (choice: string): number =>
    plain.length > 3 && choice.toLowerCase().includes(plain) ? 0.5 : distance(plain, choice.toLowerCase());
  const choice = best(choices, (each) => -apart(each));
  const allowed = plain.length > 3 ? Math.max(2, plain.length / 3) : 1;
  return choice !== undefined && apart(choice) <= allowed ? choice : undefined;
}

export function didYouMean(word: string, choices: readonly string[]): string {
  const choice = nearest(word, choices);
  return choice === undefined ? `the choices are ${choices.join(', ')}.` : `did you mean "${choice}"?`;
}
