import type { ReactNode } from 'react';
import type { Schema } from '../api/client';
import { Chart } from './chart';
import { percent, signed } from './format';
import { Facts, Failure } from './layout';
import { Table } from './table';

const figure = (text: string | undefined): number | null => (text === undefined ? null : Number(text));

/** What a decision does, against what would be without it. */
export function Impact({ impact }: { impact: Schema<'Impact'> }): ReactNode {
  const { levels, weights, largest, recommendation, stop } = impact;
  const charted = levels.filter(({ ticker }) => ticker === largest?.ticker);
  return (
    <>
      <Facts
        facts={{
          'Levels changed': impact.changedLevels,
          'Already published': impact.restatedLevels,
          'First change': impact.firstChange,
          Largest:
            largest?.basisPoints === undefined ? undefined : `${signed(largest.basisPoints)} bp on ${largest.date}`,
          Turnover: percent(impact.turnover),
          'Dependent indexes': impact.dependents.join(', '),
        }}
      />
      {recommendation && (
        <p className="notice warn">
          The policy says to {recommendation.action}. {recommendation.reason}
        </p>
      )}
      {impact.warnings?.map((warning) => (
        <p key={warning} className="notice warn">
          {warning}
        </p>
      ))}
      {stop && <Failure>The index would stop: {stop}</Failure>}
      {largest && (
        <Chart
          label={`${largest.ticker} before and after, on the days that change`}
          height={200}
          dates={charted.map(({ date }) => date)}
          lines={[
            { label: 'Before', values: charted.map(({ before }) => figure(before)), isFormer: true },
            { label: 'After', values: charted.map(({ after }) => figure(after)) },
          ]}
        />
      )}
      <div className="pair">
        <div>
          <h3>Levels</h3>
          <Table
            label="Changed levels"
            rows={levels}
            pageSize={12}
            empty="No level that can be calculated yet changes."
            columns={[
              ['Date', (row) => row.date],
              ['Ticker', (row) => row.ticker],
              ['Before', (row) => row.before, 'figure'],
              ['After', (row) => row.after, 'figure'],
              ['Change, bp', (row) => signed(row.basisPoints), 'figure'],
            ]}
          />
        </div>
        <div>
          <h3>Weights{impact.weightsOn && ` at the close of ${impact.weightsOn}`}</h3>
          <Table
            label="Changed weights"
            rows={weights}
            pageSize={12}
            empty="No weight changes."
            columns={[
              ['Ticker', (row) => row.ticker],
              ['Holding', (row) => row.id],
              ['Before', (row) => percent(row.before, 4), 'figure'],
              ['After', (row) => percent(row.after, 4), 'figure'],
            ]}
          />
        </div>
      </div>
      {impact.targets && (
        <>
          <h3>Pro-forma weights, decided again</h3>
          <Table
            label="Changed pro-forma weights"
            rows={impact.targets}
            pageSize={12}
            columns={[
              ['Reference date', (row) => row.reference],
              ['Ticker', (row) => row.ticker],
              ['Holding', (row) => row.id],
              ['Before', (row) => percent(row.before, 4), 'figure'],
              ['After', (row) => percent(row.after, 4), 'figure'],
            ]}
          />
        </>
      )}
    </>
  );
}
