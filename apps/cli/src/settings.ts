import type { OidcSettings } from '@plumbline/access';
import type { LogLevel } from '@plumbline/api';
import { defaultFolder } from '@plumbline/data-folder';
import { listed, Refusal } from '@plumbline/refusal';
import type { GlobalOptions } from './options';

const LOG_LEVELS: readonly LogLevel[] = ['silent', 'error', 'warn', 'info', 'debug'];

/** A variable that is set to nothing counts as not set. */
export function setting(name: string): string | undefined {
  const value = process.env[name]?.trim();
  return value === '' ? undefined : value;
}

export function dataFolderPath({ data }: GlobalOptions): string {
  return data ?? setting('PLUMBLINE_DATA') ?? defaultFolder('data');
}

export function logLevel(usual: LogLevel): LogLevel {
  const level = setting('PLUMBLINE_LOG_LEVEL') ?? usual;
  const known = LOG_LEVELS.find((each) => each === level);
  if (!known) throw new Refusal('invalid', `PLUMBLINE_LOG_LEVEL must be ${listed(LOG_LEVELS, 'or')}`);
  return known;
}

/** The value is never echoed, as it may hold a password. */
export function urlSetting(name: string, schemes: readonly string[]): string | undefined {
  const value = setting(name);
  if (value === undefined || schemes.some((scheme) => value.startsWith(`${scheme}://`))) return value;
  throw new Refusal(
    'invalid',
    `${name} must start with ${listed(
      schemes.map((scheme) => `${scheme}://`),
      'or',
    )}`,
  );
}

export function databaseUrl(): string | undefined {
  return urlSetting('DATABASE_URL', ['postgresql', 'postgres']);
}

export function oidcSettings(): OidcSettings | undefined {
  const [issuer, audience] = [setting('PLUMBLINE_OIDC_ISSUER'), setting('PLUMBLINE_OIDC_AUDIENCE')];
  const jwksUrl = urlSetting('PLUMBLINE_OIDC_JWKS_URL', ['https', 'http']);
  if (!issuer && !audience && !jwksUrl) return undefined;
  if (!issuer || !audience || !jwksUrl || !URL.canParse(jwksUrl)) {
    throw new Refusal(
      'invalid',
      'single sign-on needs PLUMBLINE_OIDC_ISSUER, PLUMBLINE_OIDC_AUDIENCE and PLUMBLINE_OIDC_JWKS_URL',
    );
  }
  const { protocol, hostname } = new URL(jwksUrl);
  // Whoever can alter the keys on their way can sign in as anyone.
  if (protocol === 'http:' && !['127.0.0.1', '[::1]', 'localhost'].includes(hostname)) {
    throw new Refusal('invalid', 'PLUMBLINE_OIDC_JWKS_URL must use https, unless it is on loopback');
  }
  return { issuer, audience, jwksUrl };
}

export function rateLimit(): number | undefined {
  const limit = setting('PLUMBLINE_RATE_LIMIT');
  if (limit !== undefined && !/^[1-9]\d{0,8}$/.test(limit))
    throw new Refusal('invalid', 'PLUMBLINE_RATE_LIMIT must be a whole number above zero');
  return limit === undefined ? undefined : Number(limit);
}
