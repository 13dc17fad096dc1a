import type { Language } from '../../../lib/effects/scripts/language';

/** What a new script starts as: the same turning wheel of colour in each language. */
export const TEMPLATES: Readonly<Record<Language, string>> = {
  javascript: `// Type "hyperion." or "neopixel." for more.
const speed = hyperion.args.speed ?? 60;
const x = hyperion.imageWidth() / 2;
const y = hyperion.imageHeight() / 2;

// Position, red, green, blue, alpha: 0 to 255.
const stops = [
  0, 255, 60, 0, 255,
  128, 0, 80, 255, 255,
  255, 255, 60, 0, 255,
];

while (!hyperion.abort()) {
  const turn = Date.now() / 1000 * speed % 360;
  hyperion.imageConicalGradient(x, y, turn, stops);
  hyperion.imageShow();
  await sleep(1 / 30);
}
`,
  python: `# A Hyperion effect runs here unchanged.
import hyperion, time

speed = hyperion.args.get('speed', 60)
x = hyperion.imageWidth() // 2
y = hyperion.imageHeight() // 2

# Position, red, green, blue, alpha: 0 to 255.
stops = bytearray([
    0, 255, 60, 0, 255,
    128, 0, 80, 255, 255,
    255, 255, 60, 0, 255,
])

while not hyperion.abort():
    turn = int(time.time() * speed % 360)
    hyperion.imageConicalGradient(x, y, turn, stops)
    hyperion.imageShow()
    time.sleep(1 / 30)
`,
};
