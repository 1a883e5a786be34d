import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import { useKnownAt } from '../api/hooks';

/** A date alone means the end of that day, in UTC. Today has not ended, so it means the present. */
function momentOf(text: string): string {
  if (text === 'now' || text === new Date().toISOString().slice(0, 10)) return '';
  return /^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T23:59:59.999Z` : text;
}

function useTravel(): (moment: string) => void {
  const [search, setSearch] = useSearchParams();
  return (moment) =>
    setSearch([
      ...[...search].filter(([name]) => name !== 'knownAt'),
      ...(moment ? [['knownAt', moment] as [string, string]] : []),
    ]);
}

export function TimeControl(): ReactNode {
  const [knownAt, travel] = [useKnownAt(), useTravel()];
  return (
    <form
      key={knownAt}
      className="time"
      onSubmit={(event) => {
        event.preventDefault();
        travel(momentOf((new FormData(event.currentTarget).get('moment') as string).trim()));
      }}
    >
      <label htmlFor="moment">As known at</label>
      <input
        id="moment"
        name="moment"
        defaultValue={knownAt}
        placeholder="position, date or instant"
        size={24}
        autoComplete="off"
      />
      <button>Go</button>
    </form>
  );
}

export function PastBanner(): ReactNode {
  const [knownAt, travel] = [useKnownAt(), useTravel()];
  if (knownAt === undefined) return null;
  return (
    <div className="banner" role="status">
      <strong>You are in the past: as known at {/^\d+$/.test(knownAt) ? `position ${knownAt}` : knownAt}.</strong>
      <Link to={`/compare?since=${encodeURIComponent(knownAt)}`}>Compare with now</Link>
      <button onClick={() => travel('')}>Return to now</button>
    </div>
  );
}
