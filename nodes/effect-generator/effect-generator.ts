import type { NodeAPI } from 'node-red';
import { messageOf } from '../../lib/base/errors';
import { parseCommand } from '../../lib/effects/command';
import { Controller } from '../../lib/effects/controller';
import { EFFECT_FIELDS } from '../../lib/effects/fields';
import { Player } from '../../lib/effects/player';
import { SWITCHED_OFF } from '../../lib/effects/scripts/scripts';
import { readArgs, readPlayerSettings } from '../../lib/effects/settings';
import { updateParts } from '../../lib/frame/parse-update';
import { chosenLayout } from '../led-layout/layouts';
import { defineNode, type Message, type Send } from '../shared/define-node';
import { Deploys } from '../shared/deploys';
import { effectLibrary, openScripts } from './effect-library';
import { addRoutes } from './routes';

export default function (RED: NodeAPI): void {
  addRoutes(RED);
  const deploys = new Deploys(RED);

  defineNode(RED, 'effect-generator', ({ node, fields, clock, showStatus }) => {
    const settings = readPlayerSettings(fields, chosenLayout(RED, fields));
    const scripts = openScripts(RED, node);
    const library = effectLibrary(scripts, fields);
    const own = {
      effect: library.get(fields.readOne(EFFECT_FIELDS, 'effect')),
      args: readArgs(fields) ?? {},
    };
    const player = new Player(settings, clock);
    const controller = new Controller(player, library, own, settings.transition);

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

    const autostart = (): void => {
      try {
        controller.autostart();
      } catch (error) {
        node.error(error, {});
        const isRefused = messageOf(error) === SWITCHED_OFF;
        const text = isRefused ? 'scripts are switched off' : `${own.effect.name} failed`;
        showStatus({ level: 'error', text });
      }
    };

    // A still effect sends once, so it waits until every node is there to hear it.
    let startsItself = fields.readOne(EFFECT_FIELDS, 'autostart');
    const stopListening = deploys.afterEach(clock, (isFirst) => {
      if (!isFirst) player.repeat();
      else if (startsItself) autostart();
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
        startsItself &&= ['feed', 'adjust', 'dim'].includes(command.kind);
      },
      onClose(): void {
        stopListening();
        player.close();
        scripts.close();
      },
    };
  });
}
