import type { NodeAPI } from 'node-red';
import { parseCommand } from '../../lib/effects/command';
import { Controller } from '../../lib/effects/controller';
import { Player } from '../../lib/effects/player';
import { Scripts } from '../../lib/effects/scripts/scripts';
import { DEFAULT_EFFECT, readArgs, readPlayerSettings } from '../../lib/effects/settings';
import { updateParts } from '../../lib/frame/parse-update';
import { chosenLayout } from '../led-layout/layouts';
import { defineNode, type Message, type Send } from '../shared/define-node';
import { Deploys } from '../shared/deploys';
import { effectFinder, effectsFolder } from './effect-finder';
import { addRoutes } from './routes';

export default function (RED: NodeAPI): void {
  addRoutes(RED);
  const deploys = new Deploys(RED);

  defineNode(RED, 'effect-generator', ({ node, fields, clock, showStatus }) => {
    const settings = readPlayerSettings(fields, chosenLayout(RED, fields));
    const scripts = new Scripts(effectsFolder(RED), node);
    const find = effectFinder(scripts, fields);
    const own = {
      effect: find(fields.text('effect') ?? DEFAULT_EFFECT),
      args: readArgs(fields) ?? {},
    };
    const player = new Player(settings, clock);
    const controller = new Controller(player, { own, find, transition: settings.transition });

    /** An image's frame leaves in the message that brought the image. */
    let carrier: { message: Message; send: Send } | undefined;
    player.updates.subscribe((update) => {
      if (carrier) carrier.send(Object.assign(carrier.message, updateParts(update)));
      else node.send(updateParts(update));
      carrier = undefined;
    });
    player.failed.subscribe((error) => node.error(error, {}));
    player.statusChanged.subscribe(() => showStatus(player.status));
    showStatus(player.status);

    // A still effect sends once, so it waits until every node is there to hear it.
    let startsItself = fields.boolean('autostart') ?? true;
    const stopListening = deploys.afterEach(clock, (isFirst) => {
      if (!isFirst) player.repeat();
      else if (startsItself) controller.handle({ kind: 'start' });
    });

    return {
      onInput(message, send): void {
        const command = parseCommand(message.payload);
        try {
          if (command.kind === 'image') carrier = { message, send };
          controller.handle(command);
        } finally {
          carrier = undefined;
        }
        startsItself &&= command.kind === 'feed' || command.kind === 'adjust';
      },
      onClose(): void {
        stopListening();
        player.close();
        scripts.close();
      },
    };
  });
}
