import { asOptions, type Mapping } from '@plumbline/books';
import { EventType } from '@plumbline/event-log/plain';

export const MAPPINGS_STREAM = 'mappings';

export const MappingSaved = new EventType<{ readonly name: string; readonly mapping: Mapping }>({
  name: 'MappingSaved',
  stream: MAPPINGS_STREAM,
  meaning: "The options that read a vendor's file were saved under a name, in place of any that had that name.",
  describe: ({ name, mapping }) => ({ sentence: `Saved the mapping ${name}: ${asOptions(mapping)}` }),
});

export const MappingRemoved = new EventType<{ readonly name: string }>({
  name: 'MappingRemoved',
  stream: MAPPINGS_STREAM,
  meaning: 'A saved mapping was removed. What was imported with it stays.',
  describe: ({ name }) => ({ sentence: `Removed the mapping ${name}.` }),
});

export const MAPPING_EVENTS: readonly EventType[] = [MappingSaved, MappingRemoved];
