import { asOptions, checkMapping, type Mapping } from '@plumbline/books';
import type { LoggedEvent, UncommittedEvent } from '@plumbline/event-log/plain';
import { compareText, invalid, quoted, Refusal } from '@plumbline/refusal';
import { MappingRemoved, MappingSaved } from './events';

export interface SavedMapping {
  readonly name: string;
  readonly mapping: Mapping;
  /** The mapping as it would be typed. */
  readonly options: string;
  readonly actor: string;
  readonly time: string;
  readonly position: number;
}

/** Those that stand, in order of name. */
export function foldMappings(events: readonly LoggedEvent[]): SavedMapping[] {
  const byName = new Map<string, SavedMapping>();
  for (const event of events) {
    const { actor, time, position } = event;
    if (MappingSaved.is(event))
      byName.set(event.data.name, { ...event.data, options: asOptions(event.data.mapping), actor, time, position });
    else if (MappingRemoved.is(event)) byName.delete(event.data.name);
  }
  return [...byName.values()].sort((a, b) => compareText(a.name, b.name));
}

/** Saving what is saved already appends nothing. */
export function decideSave(all: readonly SavedMapping[], name: string, given: Mapping): UncommittedEvent[] {
  if (!/^[\p{L}\p{N}][\p{L}\p{N}._-]*$/u.test(name))
    throw invalid(`${quoted(name)} cannot name a mapping: use letters, digits, points, hyphens and underscores`);
  const twin = all.find((each) => each.name !== name && each.name.toLowerCase() === name.toLowerCase());
  if (twin) throw new Refusal('conflict', `${name} differs only by letter case from the mapping ${twin.name}`);
  const mapping = stated(given);
  if (Object.keys(mapping).length === 0) throw invalid('a mapping needs at least one option, such as --map id=Ticker');
  checkMapping(mapping);
  const isSaved = all.some((each) => each.name === name && each.options === asOptions(mapping));
  return isSaved ? [] : [MappingSaved.of({ name, mapping })];
}

export function decideRemoval(all: readonly SavedMapping[], name: string): UncommittedEvent[] {
  mappingNamed(name, all);
  return [MappingRemoved.of({ name })];
}

export function mappingNamed(name: string, all: readonly SavedMapping[]): SavedMapping {
  const saved = all.find((each) => each.name === name);
  if (!saved) throw new Refusal('not-found', `there is no mapping ${quoted(name)}; \`plumbline mappings\` lists them`);
  return saved;
}

/** A command's own options prevail over the saved ones, and its lists go on from theirs. */
export function amended<Options extends Mapping>(saved: Mapping, own: Options): Options {
  const joined = (list: 'map' | 'where' | 'ignore'): string[] => [...(saved[list] ?? []), ...(own[list] ?? [])];
  return { ...saved, ...stated(own), map: joined('map'), where: joined('where'), ignore: joined('ignore') };
}

/** A request has a key for each option that it leaves out. */
function stated<Options extends Mapping>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}
