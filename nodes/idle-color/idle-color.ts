import type { NodeAPI } from 'node-red';
import { messageParts } from '../../lib/frame/frame';
import { updateParts } from '../../lib/frame/parse-update';
import { IdleLight, type Outputs } from '../../lib/idle/idle-light';
import { readSettings } from '../../lib/idle/settings';
import { effectLibrary, openScripts } from '../effect-generator/effect-library';
import { chosenLayout } from '../led-layout/layouts';
import { defineNode } from '../shared/define-node';
import { Deploys } from '../shared/deploys';
import { ContextMemory } from './context-memory';
import { SensorListener, serveHearing } from './sensor-listener';

export default function (RED: NodeAPI): void {
  const betweenDeploys = new Map<string, unknown>();
  const deploys = new Deploys(RED);
  serveHearing(RED);

  defineNode(RED, 'idle-color', (context) => {
    const { node, fields, clock, showStatus } = context;
    const scripts = openScripts(RED, node);
    const library = effectLibrary(scripts, fields);
    const outputs: Outputs = {
      update: (update): void => node.send([updateParts(update), null]),
      state: (payload): void => node.send([null, { payload }]),
      status: showStatus,
      error: (error): void => node.error(error, {}),
    };
    const layout = chosenLayout(RED, fields);
    const light = new IdleLight(readSettings(fields), layout, clock, outputs, library);
    const sensors = new SensorListener(RED, context, light);
    const memory = new ContextMemory(node, light, betweenDeploys);
    memory.load(() => light.start());
    const stopListening = deploys.afterEach(clock, (isFirst) => {
      if (!isFirst) light.showAgain();
    });

    return {
      onInput(message, send): void | Promise<void> {
        const input = sensors.read(message);
        switch (input.kind) {
          case 'frame':
            if (light.frame(input.frame)) send(Object.assign(message, messageParts(input.frame)));
            return;
          case 'command':
            light.obey(input.command);
            return memory.save();
          case 'release':
            light.release();
            return;
          case 'query':
            light.reportAgain();
            return;
          case 'echo':
            return;
          default:
            return sensors.listen(input);
        }
      },
      onClose(isRemoved): Promise<void> {
        stopListening();
        light.close();
        scripts.close();
        return memory.close(isRemoved);
      },
    };
  });
}
