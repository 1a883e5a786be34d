import { writeFileSync } from 'node:fs';
import { scratchFolder } from '../../books/test/files';
import { DataFolder } from './data-folder';
import { FolderLock } from './folder-lock';

it('has one holder at a time', () => {
  const folder = DataFolder.open(scratchFolder());
  const lock = FolderLock.tryAcquire(folder);
  expect(FolderLock.tryAcquire(folder)).toBeUndefined();
  lock.release();
  expect(FolderLock.tryAcquire(folder)).toBeInstanceOf(FolderLock);
});

it("is not held by a live process that merely has the dead holder's id", () => {
  const folder = DataFolder.open(scratchFolder());
  writeFileSync(folder.file('locks', '7'), `${process.pid} 1 an-earlier-boot`);
  expect(FolderLock.tryAcquire(folder)).toBeInstanceOf(FolderLock);
});
