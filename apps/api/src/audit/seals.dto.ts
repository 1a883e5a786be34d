import type { CheckpointView, KeyView } from '@plumbline/audit';
import type { Verification } from '@plumbline/seals';
import { Field, FlagField, ReasonField, TextField } from '../http/fields';

export class NewKey {
  @Field('The public key, as name+id+key') key!: string;
}

export class PublicKey extends NewKey implements KeyView {
  @Field('From here on, it signs') position!: number;
  @Field('When it was added') time!: string;
  @Field('Whether the key before it signed it') isEndorsed!: boolean;
}

export class RotationRequest {
  @ReasonField('Why') reason!: string;
  @FlagField('Goes on even if the present private key is not there to endorse the new one') lost?: boolean;
}

export class SignedCheckpoint implements CheckpointView {
  @Field('How many events it covers') size!: number;
  @Field('The checkpoint, as a signed note') note!: string;
}

export class VerificationRequest {
  @TextField('A public key that the seals must be signed by', 500, { optional: true }) key?: string;
  @TextField('A checkpoint that was kept elsewhere', 10_000, { optional: true }) checkpoint?: string;
}

export class VerificationAnswer implements Verification {
  @Field('One sentence for each check that held', { type: [String] }) passed!: readonly string[];
  @Field('What could not be checked', { type: [String] }) warnings!: readonly string[];
  @Field('The first thing that differs. Absent if all is well', { optional: true }) failure?: string;
}
