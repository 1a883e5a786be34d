import type {
  InputChange as InputChangeView,
  InputChanges as InputChangesView,
  ProposalPreview as PreviewView,
  VersionChange as VersionChangeView,
} from '@plumbline/governance';
import { Field } from '../http/fields';
import { Impact } from './impact.dto';

export class VersionChange implements VersionChangeView {
  @Field('Its path in the definition') key!: string;
  @Field('As JSON. Absent if the key is new', { optional: true }) before?: string;
  @Field('As JSON. Absent if the key is dropped', { optional: true }) after?: string;
  @Field('For a list, the items that join it', { optional: true, type: [String] }) added?: readonly string[];
  @Field('For a list, the items that leave it', { optional: true, type: [String] }) removed?: readonly string[];
  @Field('The decision whose change of this key it reverses', { optional: true }) undoes?: string;
}

export class ProposalPreview extends Impact implements PreviewView {
  @Field('For a change of methodology, each key that differs', { optional: true, type: [VersionChange] })
  changes?: readonly VersionChange[];
}

export class InputChange implements InputChangeView {
  @Field("The kind of file that holds it, or `levels` for a parent index's") kind!: string;
  @Field('The series, security, calendar or ticker') name!: string;
  @Field("A date, or a tick's instant") date!: string;
  @Field('Absent if there was none. Of a record, the columns that differ', { optional: true }) before?: string;
  @Field('The source of the old value', { optional: true }) beforeSource?: string;
  @Field('Absent if there is none any more', { optional: true }) after?: string;
  @Field("The source of the import, or the parent's proposal") source!: string;
  @Field("The position of the import, or of the parent's restatement") position!: number;
}

export class InputChanges implements InputChangesView {
  @Field('How many of the inputs that the index reads have changed') count!: number;
  @Field('The first 200', { type: [InputChange] }) items!: readonly InputChange[];
}
