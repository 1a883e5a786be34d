import { statSync } from 'node:fs';
import type { OidcSettings } from '@plumbline/access';
import type { LogLevel } from '@plumbline/api';
import { DataFolder, defaultFolder } from '@plumbline/data-folder';
import type { EventStoreDbSettings } from '@plumbline/event-log';
import { listed, Refusal } from '@plumbline/refusal';
import type { Command } from 'commander';
import { type GlobalOptions, globalsOf } from './options';

const LOG_LEVELS: readonly LogLevel[] = ['silent', 'error', 'warn', 'info', 'debug'];

/** A variable that is set to nothing counts as not set. */
export function setting(name: string): string | undefined {
  const value = process.env[name]?.trim();
  return value === '' ? undefined : value;
}

export function dataFolderPath({ data }: GlobalOptions): string {
  return data ?? setting('PLUMBLINE_DATA') ?? defaultFolder('data');
}

export function openDataFolder(command: Command): DataFolder {
  const secrets = setting('PLUMBLINE_SECRETS');
  if (secrets !== undefined && statSync(secrets, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new Refusal('invalid', 'PLUMBLINE_SECRETS must name a folder');
  return DataFolder.open(dataFolderPath(globalsOf(command)), secrets);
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

export interface StoreSettings {
  /** By default, the embedded PostgreSQL. */
  readonly databaseUrl?: string;
  readonly eventStoreDb?: EventStoreDbSettings;
}

export function storeSettings(): StoreSettings {
  const url = urlSetting('EVENTSTOREDB_URL', ['esdb', 'esdb+discover']);
  const prefix = setting('PLUMBLINE_STREAM_PREFIX');
  if (prefix !== undefined && !/^\w{1,64}$/.test(prefix))
    throw new Refusal('invalid', 'PLUMBLINE_STREAM_PREFIX must be 1 to 64 letters, digits and underscores');
  return {
    databaseUrl: urlSetting('DATABASE_URL', ['postgresql', 'postgres']),
    eventStoreDb: url === undefined ? undefined : { url, prefix },
  };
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

export function countSetting(name: string, most: number): number | undefined {
  const text = setting(name);
  if (text === undefined) return undefined;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
  throw new Refusal('invalid', `${name} must be a whole number from 1 to ${most}`);
}
