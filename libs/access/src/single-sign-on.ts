import { Clock } from '@plumbline/event-log';
import { messageOf, Refusal } from '@plumbline/refusal';
import { createRemoteJWKSet, errors, jwtVerify, type JWTVerifyGetKey } from 'jose';

export interface OidcSettings {
  readonly issuer: string;
  readonly audience: string;
  readonly jwksUrl: string;
}

// Only signatures by the issuer's private keys: a shared secret would let any reader of the keys forge a token.
const ALGORITHMS = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'ES512', 'EdDSA'];

/** Checks OIDC access tokens. The issuer says who someone is; what they may do is still in the log. */
export class SingleSignOn {
  private readonly keys: JWTVerifyGetKey | undefined;

  constructor(
    private readonly settings: OidcSettings | undefined,
    private readonly clock: Clock,
  ) {
    this.keys = settings && createRemoteJWKSet(new URL(settings.jwksUrl));
  }

  /** The subject of a valid token. */
  async subjectOf(token: string): Promise<string | undefined> {
    if (!this.settings || !this.keys) return undefined;
    const { issuer, audience } = this.settings;
    try {
      const options = { issuer, audience, algorithms: ALGORITHMS, requiredClaims: ['exp', 'sub'], clockTolerance: 5 };
      return (await jwtVerify(token, this.keys, { ...options, currentDate: this.clock.now() })).payload.sub;
    } catch (error) {
      const isTheTokensFault = error instanceof errors.JOSEError && !/JWKS_(TIMEOUT|INVALID)|GENERIC/.test(error.code);
      if (isTheTokensFault) return undefined;
      throw new Refusal('unavailable', `the keys of the single sign-on issuer cannot be fetched: ${messageOf(error)}`);
    }
  }
}
