import { Animation } from '../../lib/effects/animation';
import { BUILT_IN } from '../../lib/effects/catalog';
import type { Layout } from '../../lib/layout/layout';

const FRAMES = 1200;
const FRAME_TIME = 1000 / 60;

/** Milliseconds to draw one frame of each built-in effect. */
export function timeEffects(layout: Layout): Record<string, number> {
  let time = Date.now();
  const clock = { now: (): number => time, wallTime: (): number => time };

  const times = BUILT_IN.map((effect): [string, number] => {
    const animation = new Animation(effect, layout, {}, clock);
    const draw = (): number => {
      const start = performance.now();
      for (let frame = 0; frame < FRAMES; frame++, time += FRAME_TIME) {
        // The tour takes a slow effect, such as a sunrise, through its whole range.
        animation.draw(Buffer.allocUnsafe(layout.areas.length * 3), animation.tour(frame / FRAMES));
      }
      return (performance.now() - start) / FRAMES;
    };
    draw();
    return [effect.name, draw()];
  });
  return Object.fromEntries(times);
}
