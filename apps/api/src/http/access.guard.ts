import {
  applyDecorators,
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  SetMetadata,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiBearerAuth, ApiExtension } from '@nestjs/swagger';
import { Directory, type Role, type User } from '@plumbline/access';
import { listed, Refusal } from '@plumbline/refusal';
import type { FastifyRequest } from 'fastify';

const ACCESS = Symbol('access');

/** The roles that may see the whole record. */
export const READERS: readonly Role[] = ['operator', 'committee', 'oversight', 'auditor'];

/** The roles that may see what is public. A subscriber sees it only of the indexes that it is entitled to. */
export const PUBLIC_READERS: readonly Role[] = [...READERS, 'regulator', 'subscriber'];

export function Allow(...roles: Role[]): MethodDecorator {
  return applyDecorators(SetMetadata(ACCESS, roles), ApiBearerAuth(), ApiExtension('x-roles', roles));
}

export function Public(): MethodDecorator {
  return SetMetadata(ACCESS, 'public');
}

const users = new WeakMap<FastifyRequest, User>();

export function signedInUser(request: FastifyRequest): User | undefined {
  return users.get(request);
}

export function bearerTokenOf({ headers }: FastifyRequest): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
}

export const SignedIn = createParamDecorator((_: unknown, context: ExecutionContext) =>
  signedInUser(context.switchToHttp().getRequest<FastifyRequest>()),
);

/** The ids of the only indexes that a user may see, or undefined for all. */
export function entitlementOf({ roles, indexes = [] }: User): readonly string[] | undefined {
  return roles.some((role) => role === 'regulator' || READERS.includes(role)) ? undefined : indexes;
}

/** A route that names no role admits nobody. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly directory: Directory,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const allowed = this.reflector.get<Role[] | 'public' | undefined>(ACCESS, context.getHandler()) ?? [];
    if (allowed === 'public') return true;

    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const token = bearerTokenOf(request);
    if (!token)
      throw new Refusal('unauthenticated', 'a bearer token is needed; on the command line, set PLUMBLINE_TOKEN');
    const user = await this.directory.authenticate(token);
    if (!user) throw new Refusal('unauthenticated', 'the token is not valid');

    users.set(request, user);
    if (allowed.some((role) => user.roles.includes(role))) return true;
    throw new Refusal('forbidden', `this needs the role ${listed(allowed, 'or')}, which ${user.name} does not have`);
  }
}
