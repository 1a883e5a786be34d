import { CHANNELS, type RecipientOutcome } from '@plumbline/notifications';
import { Field, TextField } from '../http/fields';

export class TestMessageRequest {
  @TextField('The user to send it to', 64) user!: string;
}

class RecipientRow implements RecipientOutcome {
  @Field("The user's name") user!: string;
  @Field('How they are told', { enum: CHANNELS }) channel!: RecipientOutcome['channel'];
  @Field('How many messages were sent') sent!: number;
  @Field('Why the next was not', { optional: true }) failure?: string;
}

export class NotificationAnswer {
  @Field('One for each user and channel', { type: [RecipientRow] }) recipients!: RecipientRow[];
}
