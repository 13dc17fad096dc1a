import type { NodeAPI } from 'node-red';
import { parseCommand } from '../../lib/effects/command';
import { Controller } from '../../lib/effects/controller';
import { EFFECT_FIELDS } from '../../lib/effects/fields';
import { Player } from '../../lib/effects/player';
import { readArgs, readPlayerSettings } from '../../lib/effects/settings';
import { readHeard } from '../../lib/music/listener';
import { chosenLayout } from '../led-layout/layouts';
import { defineNode, type Message, type Send } from '../shared/define-node';
import { effectLibrary, openScripts } from './effect-library';
import { addRoutes } from './routes';

export default function (RED: NodeAPI): void {
  addRoutes(RED);

  defineNode(RED, 'effect-generator', ({ node, fields, clock, showStatus, openSource }) => {
    const settings = readPlayerSettings(fields, chosenLayout(RED, fields));
    const scripts = openScripts(RED, node);
    const library = effectLibrary(scripts, fields);
    const preset = {
      effect: library.get(fields.readOne(EFFECT_FIELDS, 'effect')),
      args: readArgs(fields) ?? {},
    };
    const { playlist: entries, shuffle } = fields.readAll(EFFECT_FIELDS);
    const isLearning = settings.fill;
    const source = openSource({
      layout: isLearning ? undefined : settings.layout,
      resize: (layout) => player.setLayout(layout, true),
      repeat: () => player.repeat(),
      isStarting: () => player.status.level === 'waiting',
    });
    const player: Player = new Player({ ...settings, layout: source.layout }, clock);
    const controller = new Controller(player, library, clock, {
      preset,
      playlist: entries && { entries, shuffle },
      transition: settings.transition,
    });

    /** An image's frame leaves in the message that brought the image. */
    let carrier: { message: Message; send: Send } | undefined;
    player.updates.subscribe((update) => {
      const parts = source.messageParts(update, {
        isDrawnToFit: isLearning && source.fits(update),
      });
      if (carrier) carrier.send(Object.assign(carrier.message, parts));
      else node.send(parts);
      carrier = undefined;
    });
    player.failed.subscribe((error) => node.error(error, {}));
    player.statusChanged.subscribe(() => showStatus(controller.status));
    showStatus(controller.status);

    let startsItself = fields.readOne(EFFECT_FIELDS, 'autostart');

    return {
      onInput(message, send): void {
        const heard = readHeard(message);
        if (heard) {
          player.listener.hear(heard);
          return;
        }
        const command = controller.resolve(parseCommand(message.payload, message.topic));
        try {
          if (command.kind === 'image') carrier = { message, send };
          controller.handle(command);
        } finally {
          carrier = undefined;
        }
        startsItself &&= ['feed', 'adjust', 'dim'].includes(command.kind);
      },
      // A still effect sends once, so it waits until every node is there to hear it.
      onDeployed(): void {
        if (startsItself) controller.autostart();
        startsItself = false;
      },
      onClose(): void {
        controller.close();
        scripts.close();
      },
    };
  });
}
