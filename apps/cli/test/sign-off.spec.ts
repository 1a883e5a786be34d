import { observations, tracker } from '../../api/test/books';
import { folderOf } from '../../../libs/books/test/files';
import { linesOf, Shell } from './shell';

it("lists a dry run's levels, and keeps each index's outcome for scripts", async () => {
  const shell = new Shell();
  const server = await shell.serve();
  try {
    const prices = observations('2024-09-12,A,50', '2024-09-13,A,45');
    await shell.out('load', folderOf({ ...prices, 'indexes/P.json': tracker('P', 'A') }));
    const position = (await shell.out('log', '--head')).trim();
    const outcome = 'P,would-publish,2,2024-09-12,2024-09-13';

    const { stdout, stderr } = await shell.run('publish', '--dry-run');
    expect(linesOf(stdout)).toEqual([
      'date,ticker,level,change,flags,contributors,index,status,days,from,to,position',
      `2024-09-12,P,100.00,,,,${outcome},${position}`,
      `2024-09-13,P,90.00,-0.100000,,A -0.100000,${outcome},${position}`,
    ]);
    expect(stderr).toContain(`--seen ${position}`);
    expect(linesOf(await shell.out('publish', '--dry-run', '--summary'))).toEqual([
      'index,status,days,from,to',
      outcome,
    ]);
    expect(JSON.parse(await shell.out('publish', '--dry-run', '--json'))).toMatchObject([
      { index: 'P', status: 'would-publish', days: 2, position: Number(position), levels: [{}, { level: '90.00' }] },
    ]);
  } finally {
    await server.stop('SIGTERM');
  }
});
