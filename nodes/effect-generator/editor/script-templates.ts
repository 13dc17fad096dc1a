import type { Language } from '../../../lib/effects/scripts/language';

/** What a new script starts as: the same turning wheel of colour in each language. */
export const TEMPLATES: Readonly<Record<Language, string>> = {
  javascript: `// Type "hyperion." or "neopixel." to see what they offer.
const speed = hyperion.args.speed ?? 60; // degrees a second
const x = hyperion.imageWidth() / 2;
const y = hyperion.imageHeight() / 2;

// Position, red, green, blue, opacity: each from 0 to 255.
const stops = [
  0, 255, 60, 0, 255,
  128, 0, 80, 255, 255,
  255, 255, 60, 0, 255,
];

while (!hyperion.abort()) {
  const angle = (Date.now() / 1000 * speed) % 360;
  hyperion.imageConicalGradient(x, y, angle, stops);
  hyperion.imageShow();
  await sleep(1 / 30);
}
`,
  python: `# A Hyperion effect runs here unchanged.
import hyperion, time

speed = hyperion.args.get('speed', 60)  # degrees a second
x = hyperion.imageWidth() // 2
y = hyperion.imageHeight() // 2

# Position, red, green, blue, opacity: each from 0 to 255.
stops = bytearray([
    0, 255, 60, 0, 255,
    128, 0, 80, 255, 255,
    255, 255, 60, 0, 255,
])

while not hyperion.abort():
    angle = int(time.time() * speed % 360)
    hyperion.imageConicalGradient(x, y, angle, stops)
    hyperion.imageShow()
    time.sleep(1 / 30)
`,
};
