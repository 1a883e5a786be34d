import type { GovernedIndex } from '@plumbline/governance';
import {
  type BookReport,
  DEFINITION_STATUSES,
  type DefinitionOutcome,
  INDEX_STATES,
  type IndexView,
  LEVEL_STATUSES,
  PUBLICATION_STATUSES,
  type PublicationOutcome,
  type UnsignedLevel as UnsignedLevelView,
} from '@plumbline/indexes';
import { CountField, DateField, Field, FlagField, NamesField, TextField } from '../http/fields';
import { ImportAnswer } from '../market-data/market-data.dto';

export class IndexPath {
  @TextField("The index's id, or one of its tickers or RICs", 100) index!: string;
}

export class DefinedIndex implements DefinitionOutcome {
  @Field("The index's id") index!: string;
  @Field('The version of its definition') version!: number;
  @Field('What the command did', { enum: DEFINITION_STATUSES }) status!: DefinitionOutcome['status'];
}

export class DefineAnswer {
  @Field('One for each definition', { type: [DefinedIndex] }) indexes!: DefinitionOutcome[];
}

export class BookAnswer extends ImportAnswer implements BookReport {
  @Field('One for each definition', { type: [DefinedIndex] }) indexes!: DefinitionOutcome[];
}

export class Index implements GovernedIndex {
  @Field("The index's id") id!: string;
  @Field('Its name') name!: string;
  @Field('Its methodology') methodology!: string;
  @Field('The tickers that it publishes', { type: [String] }) tickers!: readonly string[];
  @Field('The version of its definition') version!: number;
  @Field('The revision of the calculation that its latest version names') revision!: number;
  @Field('The newest revision that this release knows') newestRevision!: number;
  @Field('Its last published day', { optional: true }) lastDate?: string;
  @Field('Its next index day', { optional: true }) nextDate?: string;
  @Field('Its first live day. Absent until it is launched', { optional: true }) liveFrom?: string;
  @Field('The ids of its open proposals', { type: [String] }) openProposals!: readonly string[];
  @Field('When its yearly review is due', { optional: true }) reviewDue?: string;
  @Field('What is to be done by a date that has not passed', { type: [String] }) due!: readonly string[];
  @Field('What should have been done by now', { type: [String] }) overdue!: readonly string[];
  @Field('Where it stands', { enum: INDEX_STATES }) state!: IndexView['state'];
  @Field('What it waits for, or why it is stopped') waitsFor!: string;
  @Field('Its definition, with the governance defaults filled in', { type: Object })
  definition!: IndexView['definition'];
}

export class PublishRequest {
  @NamesField('Ids or tickers; by default every index') indexes?: string[];
  @DateField('The last day to publish', { optional: true }) to?: string;
  @FlagField('Calculates, and publishes nothing') dryRun?: boolean;
  @CountField(
    "A dry run's position. Refuses if the levels to be signed are no longer those that it showed",
    0,
    Number.MAX_SAFE_INTEGER,
    { optional: true },
  )
  seen?: number;
}

export class PublishedIndex implements PublicationOutcome {
  @Field("The index's id") index!: string;
  @Field('An index that waits or stops may have published days before it did', { enum: PUBLICATION_STATUSES })
  status!: PublicationOutcome['status'];
  @Field('How many days were published') days!: number;
  @Field('The first of them', { optional: true }) from?: string;
  @Field('The last of them', { optional: true }) to?: string;
  @Field('What it waits for, or why it stopped', { optional: true }) reason?: string;
}

class Contributor {
  @Field('A holding') id!: string;
  @Field('Its opening weight times its return, as a fraction') contribution!: string;
}

class UnsignedLevel implements UnsignedLevelView {
  @Field("The index's id") index!: string;
  @Field('The index day') date!: string;
  @Field('The ticker') ticker!: string;
  @Field('Decimal text') level!: string;
  @Field('As it would be published', { enum: LEVEL_STATUSES }) status!: UnsignedLevelView['status'];
  @Field('From the previous level, as a fraction', { optional: true }) change?: string;
  @Field('What is unusual about the day', { type: [String] }) flags!: readonly string[];
  @Field('The three largest, up or down', { type: [Contributor] }) contributors!: readonly Contributor[];
}

export class PublishAnswer {
  @Field('One for each index, parents first', { type: [PublishedIndex] }) indexes!: PublicationOutcome[];
  @Field('Of a dry run: the position that it read at, to give as `seen`', { optional: true }) position?: number;
  @Field('Of a dry run: the levels that would be signed', { optional: true, type: [UnsignedLevel] })
  levels?: UnsignedLevelView[];
  @Field('Of a dry run: how many early levels of a long history are not listed', { optional: true })
  levelsLeftOut?: number;
}
