import type { NodeAPI } from 'node-red';
import { IdleLight, type Outputs } from '../../lib/idle/idle-light';
import { readSettings } from '../../lib/idle/settings';
import { readHeard } from '../../lib/music/listener';
import { effectLibrary, openScripts } from '../effect-generator/effect-library';
import { chosenLayout } from '../led-layout/layouts';
import { defineNode } from '../shared/define-node';
import { ContextMemory } from './context-memory';
import { FrameRelay } from './frame-relay';
import { HomeAssistantLamps } from './home-assistant';
import { SensorListener, serveHearing } from './sensor-listener';

export default function (RED: NodeAPI): void {
  const betweenDeploys = new Map<string, unknown>();
  const homeAssistant = new HomeAssistantLamps(RED);
  serveHearing(RED);

  defineNode(RED, 'idle-color', (context) => {
    const { node, fields, clock, showStatus } = context;
    const scripts = openScripts(RED, node);
    const library = effectLibrary(scripts, fields);
    const outputs: Outputs = {
      update: (update): void => node.send([relay.partsOf(update), null]),
      state(payload): void {
        memory.noteOccupied(payload.occupied);
        announcement?.report(payload);
        node.send([null, { payload }]);
      },
      status: showStatus,
      error: (error): void => node.error(error, {}),
    };
    const layout = chosenLayout(RED, fields);
    const light = new IdleLight(readSettings(fields), layout, clock, outputs, library);
    const relay: FrameRelay = new FrameRelay(context, light, layout);
    const sensors = new SensorListener(RED, context, light, library);
    const announcement = homeAssistant.add(context, library);
    const memory: ContextMemory = new ContextMemory(node, light, betweenDeploys);
    memory.load(() => light.start());
    let hasWarned = false;

    return {
      onInput(message, send): void | Promise<void> {
        const heard = readHeard(message);
        if (heard) {
          light.hearMusic(heard);
          return;
        }
        const input = sensors.read(message);
        switch (input.kind) {
          case 'frame':
            relay.pass(input.frame, message, send);
            return;
          case 'command':
            light.obey(input.command);
            if (input.warning && !hasWarned) node.warn(input.warning);
            hasWarned ||= input.warning !== undefined;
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
        sensors.close();
        announcement?.close();
        light.close();
        scripts.close();
        return memory.close(isRemoved);
      },
    };
  });
}
