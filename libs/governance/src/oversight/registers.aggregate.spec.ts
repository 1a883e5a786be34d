import { by, specFor } from '../../../event-log/test/given';
import {
  CommunicationRecorded,
  ComplaintAssigned,
  ComplaintClosed,
  ComplaintDocumentFiled,
  ComplaintReceived,
  DocumentPartStaged,
} from './events';
import {
  complaintNamed,
  type ComplaintStep,
  decideComplaint,
  decideComplaintStep,
  foldRegisters,
} from './registers.aggregate';

const given = specFor(foldRegisters);

const C1 = { id: 'P-C1', index: 'P' };
const RECEIPT = { from: 'A fund', text: 'Too high', received: '2024-09-20' };
const CLOSING = { outcome: 'not-upheld', findings: 'The level was right', toldOn: '2024-09-20' } as const;
const EXCHANGE = { index: 'P', at: '2024-09-20T09:00:00Z', party: 'The vendor', channel: 'email', text: 'Checked' };

const received = ComplaintReceived.of({ ...C1, ...RECEIPT });
const assigned = (investigator) => ComplaintAssigned.of({ ...C1, investigator });
const closed = ComplaintClosed.of({ ...C1, ...CLOSING });

const take =
  (step: ComplaintStep, actor = 'overseer') =>
  ({ complaints }) =>
    decideComplaintStep(complaintNamed('P-C1', complaints), step, actor);
const assign = (investigator) => take({ action: 'assign', investigator });
const close = (actor, changes = {}) => take({ action: 'close', ...CLOSING, ...changes }, actor);
const file = (content) => take({ action: 'file', name: 'letter.txt', content });

it('numbers the complaints of an index, whatever else is in its registers', () => {
  const complain = (registers) => decideComplaint(registers, 'P', RECEIPT);
  given().when(complain).thenEvents(received);
  given(received, CommunicationRecorded.of(EXCHANGE), assigned('overseer'))
    .when(complain)
    .thenEvents(ComplaintReceived.of({ id: 'P-C2', index: 'P', ...RECEIPT }));
});

it('knows no complaint that it has not received', () => {
  given().when(assign('overseer')).thenRefused('not-found', 'there is no complaint "P-C1"');
});

it('gives a complaint to anyone but the complainant', () => {
  given(received).when(assign('overseer')).thenEvents(assigned('overseer'));
  given(received).when(assign('A fund')).thenRefused('conflict', 'A fund made P-C1, and cannot investigate it');
});

it('lets only the present investigator close it', () => {
  given(received)
    .when(close('overseer'))
    .thenRefused('forbidden', 'only its investigator can close P-C1, and that is nobody yet');
  const handedOver = given(received, assigned('overseer'), assigned('deputy'));
  handedOver.when(close('overseer')).thenRefused('forbidden', 'and that is deputy');
  handedOver.when(close('deputy')).thenEvents(closed);
});

it('refuses an outcome that was told before the complaint came', () => {
  given(received, assigned('overseer'))
    .when(close('overseer', { toldOn: '2024-09-19' }))
    .thenRefused('invalid', 'before P-C1 was received, on 2024-09-20');
});

it('takes only documents after the close', () => {
  const done = given(received, assigned('overseer'), closed);
  done.when(assign('deputy')).thenRefused('conflict', 'P-C1 is closed');
  done.when(close('overseer')).thenRefused('conflict', 'P-C1 is closed');
  done
    .when(file(Buffer.from('Hi')))
    .thenEvents(
      DocumentPartStaged.of({ ...C1, content: 'SGk=' }),
      ComplaintDocumentFiled.of({ ...C1, name: 'letter.txt', parts: 1 }),
    );
});

it.each([
  [0, 0],
  [512 * 1024, 1],
  [512 * 1024 + 1, 2],
])('files %i bytes in %i parts, and gives them back, without the part of an upload that broke off', (size, parts) => {
  const content = Buffer.alloc(size, 'seven b');
  const earlier = [received, DocumentPartStaged.of({ ...C1, content: 'SGk=' })];
  const events = file(content)(given(...earlier).state);
  expect(DocumentPartStaged.among(events)).toHaveLength(parts);
  const { documents } = given(...earlier, ...events).state.complaints[0];
  expect(documents.map((document) => [document.name, document.content().equals(content)])).toEqual([
    ['letter.txt', true],
  ]);
});

it('keeps who recorded a communication, and where', () => {
  expect(given(received, by('clerk', CommunicationRecorded.of(EXCHANGE))).state).toMatchObject({
    streamVersion: 2,
    communications: [{ ...EXCHANGE, actor: 'clerk', position: 2 }],
  });
});
