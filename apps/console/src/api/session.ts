const KEY = 'plumbline-token';

/** A sign-in link holds its token in the fragment, which is taken out of the address bar before anything is shown. */
export function takeTokenFromAddress(): boolean {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (token === null) return false;
  history.replaceState(null, '', location.pathname + location.search);
  sessionStorage.setItem(KEY, token);
  return true;
}

/** It is kept for this tab alone, until the tab is closed. */
export function storedToken(): string | null {
  return sessionStorage.getItem(KEY);
}

/** Reloading forgets whatever the last person had read. */
export function switchTo(token: string | null): void {
  if (token === null) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, token);
  location.reload();
}
