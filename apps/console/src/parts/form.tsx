import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useId, useState } from 'react';
import { useSearchParams } from 'react-router';
import type { Progress } from '../api/client';
import { Failure } from './layout';

interface FieldProps {
  readonly name: string;
  readonly label: string;
  readonly type?: 'text' | 'date' | 'password' | 'file' | 'files' | 'checkbox' | 'area';
  /** Makes it a choice. */
  readonly options?: readonly string[];
  /** What an optional choice calls choosing nothing. */
  readonly unchosen?: string;
  readonly value?: string;
  readonly hint?: string;
  readonly optional?: boolean;
  readonly rows?: number;
  readonly onChange?: (value: string) => void;
}

export function Field({
  name,
  label,
  type = 'text',
  options,
  unchosen = 'All',
  value,
  hint,
  optional,
  rows = 2,
  onChange,
}: FieldProps): ReactNode {
  const id = useId();
  const common = {
    ...{
      id,
      name,
      defaultValue: value,
      required: !optional && type !== 'checkbox',
      'aria-describedby': hint && `${id}-hint`,
    },
    onChange: ({ target }: { target: { value: string } }): void => onChange?.(target.value),
  };
  let control = (
    <input {...common} type={type === 'files' ? 'file' : type} multiple={type === 'files'} autoComplete="off" />
  );
  if (type === 'area') control = <textarea {...common} rows={rows} />;
  if (options) {
    // The choices may arrive after the first render, and the default is then applied anew.
    control = (
      <select key={options.length} {...common}>
        {optional && <option value="">{unchosen}</option>}
        {options.map((each) => (
          <option key={each}>{each}</option>
        ))}
      </select>
    );
  }
  return (
    <div className={`field ${type}`}>
      <label htmlFor={id}>{label}</label>
      {control}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export interface Submission {
  readonly text: (name: string) => string;
  /** Undefined if it was left empty. */
  readonly given: (name: string) => string | undefined;
  readonly data: FormData;
  readonly progress: Progress;
}

/** Returns what to show when it is done. */
export type Action = (submission: Submission) => Promise<ReactNode>;

interface FormProps {
  /** By the text of their buttons. */
  readonly actions: Readonly<Record<string, Action>>;
  /** An action that shows what the others would do. They wait for it, and again after any change. */
  readonly preview?: string;
  readonly children?: ReactNode;
}

export function Form({ actions, preview, children }: FormProps): ReactNode {
  const queries = useQueryClient();
  const [progress, setProgress] = useState<string>();
  const [outcome, setOutcome] = useState<{ action: string; shown?: ReactNode; failure?: string }>();

  async function submit(action: string, data: FormData): Promise<void> {
    const text = (name: string): string => {
      const value = data.get(name);
      return typeof value === 'string' ? value.trim() : '';
    };
    setOutcome(undefined);
    setProgress('Working');
    try {
      const shown = await actions[action]?.({
        text,
        given: (name) => text(name) || undefined,
        data,
        progress: setProgress,
      });
      setOutcome({ action, shown });
    } catch (error) {
      setOutcome({ action, failure: error instanceof Error ? error.message : String(error) });
    }
    // A refusal can mean that the page is out of date, so it is read again either way.
    if (action !== preview) await queries.invalidateQueries();
    setProgress(undefined);
  }

  const isPreviewed = preview === undefined || (outcome?.action === preview && outcome.failure === undefined);
  return (
    <>
      <form
        onChange={() => preview !== undefined && setOutcome(undefined)}
        onSubmit={(event) => {
          event.preventDefault();
          void submit(event.nativeEvent.submitter?.textContent ?? '', new FormData(event.currentTarget));
        }}
      >
        {children}
        <div className="buttons">
          {Object.keys(actions).map((action) => (
            <button key={action} disabled={progress !== undefined || (action !== preview && !isPreviewed)}>
              {action}
            </button>
          ))}
          <span role="status">{progress && `${progress}…`}</span>
        </div>
      </form>
      {outcome?.failure !== undefined && <Failure>{outcome.failure}</Failure>}
      {typeof outcome?.shown === 'string' ? (
        <p role="status" className="notice good">
          {outcome.shown}
        </p>
      ) : (
        outcome?.shown
      )}
    </>
  );
}

/** Keeps its fields in the address, so that the view has a link. */
export function Filters({ button = 'Show', children }: { button?: string; children: ReactNode }): ReactNode {
  const [search, setSearch] = useSearchParams();
  return (
    <form
      key={search.toString()}
      onSubmit={(event) => {
        event.preventDefault();
        const next = new URLSearchParams(search);
        for (const [name, value] of new FormData(event.currentTarget)) {
          if (typeof value === 'string' && value.trim()) next.set(name, value.trim());
          else next.delete(name);
        }
        setSearch(next);
      }}
    >
      {children}
      <div className="buttons">
        <button>{button}</button>
      </div>
    </form>
  );
}

export function useFilters(): Readonly<Record<string, string | undefined>> {
  return Object.fromEntries(useSearchParams()[0]);
}
