import { ownLoopbackAddress } from '../../sim/wled/virtual-wled';
import { type Broker, startBroker } from '../../test/support/mqtt-broker';

/** Three entities, their state and their availability. */
export const TOPICS_PER_LAMP = 5;

interface LightConfig {
  readonly command_topic: string;
  readonly state_topic: string;
  readonly availability_topic: string;
}

/** A broker, and as much of Home Assistant as it takes to find a light on it and dim it. */
export class Home {
  readonly address = { broker: ownLoopbackAddress(), port: 0 };
  private broker: Broker | undefined;
  private brightness = 0;

  /** What the broker retains. It forgets all when it stops. */
  get retained(): ReadonlyMap<string, string> {
    return this.broker?.retained ?? new Map<string, string>();
  }

  async start(): Promise<void> {
    this.broker = await startBroker({ host: this.address.broker, port: this.address.port });
    this.address.port = this.broker.port;
  }

  async close(): Promise<void> {
    const { broker } = this;
    this.broker = undefined;
    await broker?.stop();
  }

  /** Gives the state of the one lamp, if it is available, and asks it for another brightness. */
  dim(): string | undefined {
    const { retained } = this;
    const config = [...retained].find(([topic]) => topic.startsWith('homeassistant/light/'));
    if (!config || retained.size !== TOPICS_PER_LAMP) return undefined;
    const light = JSON.parse(config[1]) as LightConfig;
    if (retained.get(light.availability_topic) !== 'online') return undefined;
    this.brightness = (this.brightness % 255) + 1;
    const command = { state: 'ON', brightness: this.brightness };
    this.broker?.publish(light.command_topic, JSON.stringify(command));
    return retained.get(light.state_topic);
  }
}
