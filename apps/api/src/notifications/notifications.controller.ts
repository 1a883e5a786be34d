import { Body, Controller, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Notify, SendTest } from '@plumbline/notifications';
import type { FastifyRequest } from 'fastify';
import { CommandRoute, Commands } from '../http/commands';
import { NotificationAnswer, TestMessageRequest } from './notifications.dto';

@ApiTags('Notifications')
@Controller('v1')
export class NotificationsController {
  constructor(private readonly commands: Commands) {}

  @CommandRoute('notifications', 'Send people what they have yet to be told', NotificationAnswer, ['operator'])
  notify(@Req() request: FastifyRequest): Promise<NotificationAnswer> {
    return this.commands.run(request, { command: 'notify', body: null }, () => new Notify());
  }

  @CommandRoute('notifications/tests', 'Send one user a test message', NotificationAnswer, ['operator'])
  sendTest(@Req() request: FastifyRequest, @Body() { user }: TestMessageRequest): Promise<NotificationAnswer> {
    return this.commands.run(request, { command: 'notify-test', body: { user } }, () => new SendTest(user));
  }
}
