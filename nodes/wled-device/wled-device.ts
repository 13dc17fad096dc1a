import type { NodeAPI } from 'node-red';
import { readStageSettings } from '../../lib/output/settings';
import { OutputStage } from '../../lib/output/stage';
import { commandIn } from '../../lib/wled/command';
import { WledLink } from '../../lib/wled/link';
import { systemResolver } from '../../lib/wled/net/resolve';
import type { Streams } from '../../lib/wled/conflicts';
import { readWledSettings } from '../../lib/wled/settings';
import { ConfigNodeType } from '../shared/config-node';
import type { OutputDevice } from '../shared/output-node';
import { addRoutes } from './routes';

export const wledDevices = new ConfigNodeType<OutputDevice & { link: WledLink }>('wled-device');

export default function (RED: NodeAPI): void {
  const streams: Streams = new Map();
  wledDevices.define(RED, ({ node, fields, clock }) => {
    const stageSettings = readStageSettings(fields);
    const link = new WledLink(
      readWledSettings(fields),
      clock,
      node,
      systemResolver(clock),
      streams,
    );
    const stage = new OutputStage(link, stageSettings, clock);
    return {
      value: {
        link,
        stage,
        command({ payload, frame }): Promise<void> | undefined {
          const command = commandIn(payload, frame);
          return command && link.command(command);
        },
      },
      onClose(): Promise<void> {
        stage.close();
        return link.close();
      },
    };
  });
  addRoutes(RED, (id) => wledDevices.find(RED, id)?.link);
}
