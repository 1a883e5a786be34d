import { type ReactNode, useState } from 'react';

/** A heading, its cell, and how it is set: figures align on the right, and only prose wraps. */
export type Column<Row> = readonly [heading: string, cell: (row: Row) => ReactNode, style?: 'figure' | 'prose'];

interface TableProps<Row> {
  readonly label: string;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  readonly empty?: string;
  readonly pageSize?: number;
}

/** Only one page of rows is in the document, so a long table stays quick. */
export function Table<Row>({ label, rows, columns, empty = 'None.', pageSize = 50 }: TableProps<Row>): ReactNode {
  const [wanted, setPage] = useState(0);
  if (rows.length === 0) return <p className="empty">{empty}</p>;
  const lastPage = Math.ceil(rows.length / pageSize) - 1;
  const page = Math.min(wanted, lastPage);
  const shown = rows.slice(page * pageSize, (page + 1) * pageSize);
  return (
    <>
      <div className="scroll" role="group" aria-label={label} tabIndex={0}>
        <table aria-label={label}>
          <thead>
            <tr>
              {columns.map(([heading, , style]) => (
                <th key={heading} scope="col" className={style}>
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row, at) => (
              <tr key={page * pageSize + at}>
                {columns.map(([heading, cell, style]) => (
                  <td key={heading} className={style}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {lastPage > 0 && (
        <div className="pager">
          <button disabled={page === 0} onClick={() => setPage(page - 1)}>
            Previous
          </button>
          <button disabled={page === lastPage} onClick={() => setPage(page + 1)}>
            Next
          </button>
          <span>
            {page * pageSize + 1}–{page * pageSize + shown.length} of {rows.length.toLocaleString('en')}
          </span>
        </div>
      )}
    </>
  );
}
