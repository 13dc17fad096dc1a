import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { frameOf } from '../../../lib/frame/frame';
import { Registry } from '../../../lib/source/registry';
import { FakeClock } from '../../support/fake-clock';

/** A registry whose sources are wired to all its receivers. */
function flow() {
  const clock = new FakeClock();
  const registry = new Registry(clock);
  const receivers = [];

  function addReceiver(need?) {
    const receiver = registry.openReceiver(`receiver ${receivers.length}`);
    receiver.setNeed(need);
    receivers.push(receiver);
    return receiver;
  }

  function addSource(id) {
    const wiring = () => ({ nodes: [...receivers], certain: [] });
    const source = registry.openSource(id, { wiring });
    const update = { kind: 'frame', frame: frameOf(Buffer.alloc(3)) };
    function send(to = receivers) {
      const { frame: info } = source.messageParts(update);
      for (const receiver of to) receiver.origin = receiver.meet(update, info);
    }
    return { source, send, length: () => source.layout.areas.length };
  }

  return { clock, registry, addReceiver, addSource };
}

describe('a source', () => {
  it("takes the longest strip's length, and a preview's only where there is no strip", () => {
    const needs = [{ ledCount: 300, isFallback: true }, { ledCount: 20 }, { ledCount: 45 }];
    const lengthsAfter = (order) => {
      const { addReceiver, addSource } = flow();
      const { send, length } = addSource('effect');
      return order.map((need) => (addReceiver(need), send(), length()));
    };
    assert.deepEqual(lengthsAfter(needs), [300, 20, 45]);
    assert.deepEqual(lengthsAfter(needs.toReversed()), [45, 45, 45]);
  });

  it('takes only its own picture away when it is deleted', () => {
    const { clock, registry, addReceiver, addSource } = flow();
    const [overdrawn, own] = [addReceiver(), addReceiver()];
    const lost = [];
    for (const receiver of [overdrawn, own])
      receiver.sourceLost.subscribe(() => lost.push(receiver));
    const [deleted, other] = [addSource('deleted'), addSource('other')];
    deleted.send();
    other.send([overdrawn]);

    deleted.source.close();
    registry.deployed();
    clock.advance(1000);
    assert.deepEqual(
      lost.map(({ id }) => id),
      [own.id],
    );
    assert.equal(overdrawn.origin.source, other.source);
  });
});
