/** What the program, as the owner of its process, may ask of the layers below. */
export { repositoryTop } from '../tree/root.js';
export { allowTuning } from '../tree/v8-tuning.js';
