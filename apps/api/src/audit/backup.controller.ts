import { Controller, Get, Header, StreamableFile } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { User } from '@plumbline/access';
import { Backups } from '@plumbline/audit';
import { Allow, SignedIn } from '../http/access.guard';
import { ApiProblems } from '../http/openapi';

const GZIP = 'application/gzip';

@ApiTags('Seals')
@Controller('v1')
export class BackupController {
  constructor(private readonly backups: Backups) {}

  @Get('backup')
  @Header('cache-control', 'no-store')
  @Allow('auditor')
  @ApiOperation({ summary: 'Download the whole log, with its seals' })
  @ApiOkResponse({ description: 'The backup', content: { [GZIP]: { schema: { type: 'string', format: 'binary' } } } })
  @ApiProblems()
  async downloadBackup(@SignedIn() user: User): Promise<StreamableFile> {
    return new StreamableFile(await this.backups.make(user.name), {
      type: GZIP,
      disposition: 'attachment; filename="plumbline.backup"',
    });
  }
}
