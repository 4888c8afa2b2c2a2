// The whole state of a view is in the fragment, as in #rsu=1&view=receptions&outcome=ambiguous, so any view can be
// shared, and none of it reaches a server's log.

export const readAddress = () => new URLSearchParams(location.hash.slice(1));

/** @param {Fields} fields */
export const toQuery = (fields) => new URLSearchParams(Object.entries(fields)
  .filter(([, value]) => value !== null && value !== undefined && value !== '' && value !== false)
  .map(([name, value]) => [name, String(value)])).toString();

/**
 * A link to a view, of the RSU in the address unless the fields name another.
 * @param {string} view
 * @param {Fields} [fields]
 */
export const linkTo = (view, fields) => `#${toQuery({ rsu: readAddress().get('rsu'), view, ...fields })}`;

/** A link to this view, with some of its fields changed.
 * @param {Fields} fields */
export const linkHere = (fields) => `#${toQuery({ ...Object.fromEntries(readAddress()), ...fields })}`;

/** Changes the address without showing the view again or adding to the history.
 * @param {Fields} fields */
export const amendAddress = (fields) => history.replaceState(null, '', linkHere(fields));

/** Takes the token out of a sign-in link, so that the address is safe to share and Back does not return to it. */
export function takeToken() {
  const token = readAddress().get('token');
  if (token !== null) amendAddress({ token: null });
  return token;
}
