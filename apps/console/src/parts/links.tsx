import type { ReactNode } from 'react';
import { Link as RouterLink } from 'react-router';
import { useKnownAt } from '../api/hooks';

export function pathOf(...segments: readonly (string | number)[]): string {
  return `/${segments.map(encodeURIComponent).join('/')}`;
}

/** Makes addresses that stay at the moment being shown. */
export function useAddress(): (path: string, query?: Readonly<Record<string, string>>) => string {
  const knownAt = useKnownAt();
  return (path, query) => {
    const search = new URLSearchParams({ ...query, ...(knownAt !== undefined && { knownAt }) }).toString();
    return search ? `${path}?${search}` : path;
  };
}

export function Link(props: { to: string; query?: Readonly<Record<string, string>>; children: ReactNode }): ReactNode {
  return <RouterLink to={useAddress()(props.to, props.query)}>{props.children}</RouterLink>;
}

export function EventLink({ position }: { position: number | string | undefined }): ReactNode {
  return Number(position) > 0 ? <Link to={pathOf('events', position ?? '')}>{position}</Link> : null;
}

export function ProposalLink({ id }: { id: string | undefined }): ReactNode {
  return id ? <Link to={pathOf('proposals', id)}>{id}</Link> : null;
}

export function DayLink({ ticker, date }: { ticker: string; date: string }): ReactNode {
  return <Link to={pathOf('indexes', ticker, date)}>{date}</Link>;
}
