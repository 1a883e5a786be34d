import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';

export function Page({ title, lead, children }: { title: string; lead?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <>
      <title>{`${title} · Plumbline`}</title>
      <h1>{title}</h1>
      {lead && <p className="lead">{lead}</p>}
      {children}
    </>
  );
}

export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Failure({ children }: { children: ReactNode }): ReactNode {
  return (
    <p role="alert" className="notice bad">
      {children}
    </p>
  );
}

export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  if (query.error) return <Failure>{query.error.message}</Failure>;
  return query.data === undefined ? (
    <p className="empty" aria-busy="true">
      Loading…
    </p>
  ) : (
    children(query.data)
  );
}

export function Facts({ facts }: { facts: Readonly<Record<string, ReactNode>> }): ReactNode {
  return (
    <dl>
      {Object.entries(facts).map(([name, value]) =>
        value === undefined || value === '' ? null : (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ),
      )}
    </dl>
  );
}

const TONES: Readonly<Record<string, readonly string[]>> = {
  good: ['live', 'approved', 'approve', 'up-to-date', 'published', 'effective', 'met'],
  bad: ['stopped', 'rejected', 'reject', 'overdue', 'revoked', 'not met', 'deadlocked'],
  plain: ['back-tested', 'lapsed', 'changed', 'withdrawn', 'recuse', 'ended', 'not reached'],
};

/** A status or a flag. Anything unlisted asks for attention. */
export function Badges({ of }: { of: readonly (string | false | undefined)[] }): ReactNode {
  const toneOf = (text: string): string => Object.keys(TONES).find((tone) => TONES[tone]?.includes(text)) ?? 'warn';
  return of.map((text) =>
    text ? (
      <span key={text} className={`badge ${toneOf(text)}`}>
        {text}
      </span>
    ) : null,
  );
}

export function Json({ value }: { value: unknown }): ReactNode {
  return <pre tabIndex={0}>{JSON.stringify(value, null, 2)}</pre>;
}
