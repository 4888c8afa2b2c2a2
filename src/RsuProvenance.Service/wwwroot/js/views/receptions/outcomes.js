import { words } from '../../ui/format.js';
import { badge } from '../../ui/parts.js';

/** @type {Record<Api['Outcome'], {shape: import('../../ui/icons.js').IconName, meaning: string}>} */
export const outcomes = {
  resolved: {
    shape: 'check',
    meaning: 'One arrangement of vehicles and segments is accepted, and every hop keeps the routing rule.',
  },
  ambiguous: {
    shape: 'question',
    meaning: 'Several arrangements are accepted, and nothing in the packet tells them apart. None is picked.',
  },
  irregular: {
    shape: 'bolt',
    meaning: 'Only a path that breaks the routing rule is accepted, as after a wormhole or a false location.',
  },
  altered: {
    shape: 'unequal',
    meaning: 'The packet holds bits or a seal that no honest path accounts for. It was probably changed on the way.',
  },
  unrecoverable: {
    shape: 'cross',
    meaning: 'No path fits. A bit was cleared, a key is wrong, or a relay is not on the roster.',
  },
  undecided: {
    shape: 'clock',
    meaning: 'The search spent its budget before it could decide. The filters are too full for this roster.',
  },
};

export const outcomeNames = /** @type {Api['Outcome'][]} */ (Object.keys(outcomes));

/** @param {Api['Outcome']} outcome */
export const outcomeBadge = (outcome) => badge(outcome, outcomes[outcome].shape, words(outcome));
