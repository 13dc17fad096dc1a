import type { NodeAPI } from 'node-red';
import { readDeviceSettings } from '../../lib/adalight/device';
import {
  askBoard,
  askDeployedBoard,
  startBootLoader,
  testBoard,
} from '../../lib/adalight/dialog-requests';
import { readPicoImage } from '../../lib/adalight/flash/bundled-image';
import { FlashJob } from '../../lib/adalight/flash/job';
import type { PortLender } from '../../lib/adalight/port-lender';
import { readAddress } from '../../lib/adalight/settings';
import { realSystem } from '../../lib/adalight/system';
import { systemClock } from '../../lib/base/clock';
import { InputError, messageOf } from '../../lib/base/errors';
import { Fields, isEnvReference } from '../../lib/base/fields';
import { adminRoute } from '../shared/admin-route';

const READ = { method: 'get', permission: 'adalight-device.read' } as const;
const WRITE = { method: 'post', permission: 'adalight-device.write' } as const;

/** The dialog sends its fields as they stand, so none of this needs a deployed node. */
export function serveDialog(RED: NodeAPI, lender: PortLender): void {
  const system = realSystem(systemClock((error) => RED.log.error(messageOf(error))));
  const flashJob = new FlashJob(lender, system);

  adminRoute(RED, { ...READ, path: 'adalight/ports' }, () => system.listPorts());

  adminRoute(RED, { ...READ, path: 'adalight/board' }, (fields) =>
    askDeployedBoard(readAddress(new DialogFields(fields)), lender, system),
  );

  const requests = { board: askBoard, test: testBoard, 'boot-loader': startBootLoader };
  for (const [name, request] of Object.entries(requests)) {
    adminRoute(RED, { ...WRITE, path: `adalight/${name}` }, (fields) =>
      request(readDeviceSettings(new DialogFields(fields)), lender, system),
    );
  }

  // As JSON, since a plain link would not carry the editor's login.
  adminRoute(RED, { ...READ, path: 'adalight/pico-firmware' }, async () => ({
    base64: (await readPicoImage()).toString('base64'),
  }));

  adminRoute(RED, { ...READ, path: 'adalight/flash' }, () => flashJob.state);

  adminRoute(RED, { ...WRITE, path: 'adalight/flash' }, (fields) => {
    const address = readAddress(new DialogFields(fields));
    if (!fields.boolean('overwrite')) {
      throw new InputError('Flashing replaces the board\'s program, so "overwrite" must be true.');
    }
    flashJob.start(address);
    return flashJob.state;
  });
}

/** Node-RED fills in `${NAME}` at deploy, which fields straight from a dialog have not been through. */
class DialogFields extends Fields {
  constructor(private readonly typed: Fields) {
    super({});
  }

  override raw(name: string): unknown {
    const value = this.typed.raw(name);
    return isEnvReference(value) ? (process.env[String(value).slice(2, -1)] ?? value) : value;
  }
}
