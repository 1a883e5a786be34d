import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { createContext, useContext } from 'react';
import { useSearchParams } from 'react-router';
import { type Item, list, type Parameters, type Path, read, type Read, type Schema } from './client';

export type Role = Schema<'User'>['roles'][number];

export const READERS: readonly Role[] = ['operator', 'committee', 'oversight', 'auditor'];
export const PUBLIC_READERS: readonly Role[] = [...READERS, 'regulator', 'subscriber'];

export const Me = createContext<Schema<'User'>>({ name: '', roles: [] });

/** The moment that the whole console is shown as known at, if it is not now. */
export function useKnownAt(): string | undefined {
  return useSearchParams()[0].get('knownAt') ?? undefined;
}

export function useHas(...roles: readonly Role[]): boolean {
  return useContext(Me).roles.some((role) => roles.includes(role));
}

/** Nothing can be done in the past. */
export function useMay(...roles: readonly Role[]): boolean {
  const [has, knownAt] = [useHas(...roles), useKnownAt()];
  return has && knownAt === undefined;
}

export function useRead<P extends Path>(path: P, parameters: Parameters = {}): UseQueryResult<Read<P>> {
  const all = { knownAt: useKnownAt(), ...parameters };
  return useQuery({ queryKey: ['read', path, all], queryFn: () => read(path, all) });
}

export function useList<P extends Path>(
  path: P,
  parameters: Parameters = {},
  enabled: boolean = true,
): UseQueryResult<Item<P>[]> {
  const all = { knownAt: useKnownAt(), ...parameters };
  return useQuery({ queryKey: ['list', path, all], queryFn: () => list(path, all), enabled });
}

/** The ids of the indexes that this user may see. */
export function useIndexIds(): string[] {
  const isReader = useHas(...READERS);
  const [defined, published] = [useList('/v1/indexes', {}, isReader), useList('/v1/latest-levels', {}, !isReader)];
  return [...new Set(isReader ? defined.data?.map(({ id }) => id) : published.data?.map(({ index }) => index))];
}
