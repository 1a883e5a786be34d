import { RecordsStaged, SeriesStaged } from '../events';
import { Numbering } from './numbering';
import { FileParts } from './parts';

// Stored imports depend on these roots. They were calculated apart from this code, with Python's hashlib.

function committed(kind, chunk) {
  const file = { kind, file: 'f.csv', source: 'Vendor', reason: 'Late', sha256: 'left out', salt: 'secret' };
  const parts = new FileParts(file as never, new Numbering(['A']));
  parts.add(chunk);
  return parts.committed();
}

it('cuts each run of a series into calendar months', () => {
  const series = [
    { name: 'B', at: ['2024-01-30', '2024-01-31', '2024-03-04'], values: ['1', '2', '3'], replaces: [] },
    { name: 'B', quality: 'evaluated' as const, at: ['2024-01-30'], values: ['4'], replaces: [] },
    { name: 'A', at: ['2024-01-30'], values: ['cancelled'], replaces: [{ row: 0, was: '9', position: 1 }] },
  ];
  expect(committed('observations', SeriesStaged.of({ kind: 'observations', series }))).toMatchObject({
    holds: '1-2,2',
    parts: 5,
    root: 'a40iceU4rLhKbW+Eoi+lcUbBfS8MqDTN6ISXvLf3Urc=',
  });
});

it("keeps a subject's records together", () => {
  const rows = [
    ['2024-01-30', 'A', 'trading', ''],
    ['2024-01-31', 'A', 'exchange', ''],
  ];
  const columns = ['date', 'series', 'kind', 'reason'];
  const chunk = RecordsStaged.of({ kind: 'disruptions', columns, rows, replaces: [] });
  expect(committed('disruptions', chunk)).toMatchObject({
    holds: '1',
    parts: 2,
    root: 'IbQ52VTK8QsocSPpvlAcqjD+xtp1yeckmDCbBY6akE4=',
  });
});
