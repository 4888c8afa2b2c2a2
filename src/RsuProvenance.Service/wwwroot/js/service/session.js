const key = 'token';

/** Raises `refused` when the service no longer takes the token, and `trouble` with what is failing, or with null. */
export const sessionEvents = new EventTarget();

export const savedToken = () => sessionStorage.getItem(key) ?? localStorage.getItem(key);

/**
 * @param {string} token
 * @param {boolean} lasting Whether it outlives this tab.
 */
export function saveToken(token, lasting) {
  (lasting ? localStorage : sessionStorage).setItem(key, token);
}

export function forgetToken() {
  sessionStorage.removeItem(key);
  localStorage.removeItem(key);
}
