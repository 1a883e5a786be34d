/** The rules cannot give a level. The message says what is missing. */
export class IndexStopped extends Error {
  override readonly name = 'IndexStopped';
}
