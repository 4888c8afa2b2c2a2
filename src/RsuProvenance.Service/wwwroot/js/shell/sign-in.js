import { Refusal, request } from '../service/api.js';
import { saveToken } from '../service/session.js';
import { fill, h } from '../ui/dom.js';
import { attempt, field } from '../ui/forms.js';
import { failure } from '../ui/parts.js';
import { brand } from './frame.js';

/**
 * Asks the service whose token this is, and refuses one that could read nothing here.
 * @param {string} token
 * @returns {Promise<Api['Token']>}
 */
export async function identify(token) {
  if (!/^[!-~]+$/.test(token)) throw new Refusal(401, 'unauthorised', 'A token is plain ASCII, without spaces.');
  return request('me', { token }).catch((error) => {
    if (!(error instanceof Refusal) || error.status !== 403) throw error;
    throw new Refusal(403, error.code, 'This token cannot read. The console needs a viewer or operator token.');
  });
}

/**
 * @param {unknown} reason Why the last token was not taken, if there was one.
 * @param {() => void} signedIn
 */
export function showSignIn(reason, signedIn) {
  const title = 'Not signed in';
  const token = h('input', { type: 'password', required: true, autocomplete: 'current-password' });
  const lasting = h('input', { type: 'checkbox' });
  const report = h('div', { class: 'report' }, Boolean(reason) && failure(title, reason));
  const onsubmit = attempt(report, title, async () => {
    await identify(token.value.trim());
    saveToken(token.value.trim(), lasting.checked);
    signedIn();
  });

  document.title = 'Sign in · RsuProvenance';
  fill(document.body, h('main', { class: 'sign-in' },
    h('form', { class: 'card stack', onsubmit },
      brand(),
      h('div', {}, h('h1', {}, 'Sign in'), h('p', { class: 'muted' }, 'See how packets cross your road.')),
      report,
      field('Token', token, ['A viewer or operator token. The first is ', h('code', {}, 'Rsu__OperatorToken'),
        ', or the file ', h('code', {}, 'operator-token'), ' in the data folder.']),
      field('Stay signed in on this device', lasting),
      h('button', { class: 'primary' }, 'Sign in'))));
  token.focus();
}
