import { ForwardMigration } from '../feature';

export class CreateCheckpoint1797700000001 extends ForwardMigration {
  protected readonly sql: string = 'create table checkpoint (projections text primary key, position bigint not null)';
}
