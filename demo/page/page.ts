import type { Displays } from '../serve-page';

interface Room {
  readonly mode: 'live' | 'idle' | 'off';
  readonly occupied: boolean;
  readonly hasMusic: boolean;
}

const PICTURE_PAUSE = 30;
const ROOM_PAUSE = 200;
const RETRY_PAUSE = 2000;
const MODES = {
  live: 'The film is playing: the strips follow the picture.',
  idle: 'No film: the strips are a lamp until the room has been empty for 3 seconds.',
  off: 'No film and nobody there: the strips are off.',
};
const WITH_MUSIC = {
  live: 'The film is playing, and its picture pulses with a built-in rhythm.',
  idle: 'No film: the lamp shows the spectrum of a built-in rhythm.',
  off: MODES.off,
};

function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}`);
  return found;
}

function drawStrip(id: string, pixels: number[], note: string): void {
  const strip = element(id);
  const count = pixels.length / 3;
  if (strip.children.length !== count) {
    strip.replaceChildren(...Array.from({ length: count }, () => document.createElement('i')));
  }
  strip.querySelectorAll('i').forEach((led, index) => {
    // An LED's light is linear in its value, and a screen's is not.
    const channels = pixels
      .slice(index * 3, index * 3 + 3)
      .map((v) => 255 * (v / 255) ** (1 / 2.2));
    led.style.color = `rgb(${channels.join(' ')})`;
  });
  element(`${id}-note`).textContent =
    `${count} LEDs, the first is ${pixels.slice(0, 3).join(', ')}${note}`;
}

function showDisplays({ uno, wled, wledStream }: Displays): void {
  drawStrip('uno', uno, '');
  drawStrip('wled', wled, wledStream ? '' : ' (its own effect)');
}

function showRoom({ mode, occupied, hasMusic }: Room): void {
  element('mode').textContent = (hasMusic ? WITH_MUSIC : MODES)[mode];
  element('music').ariaPressed = String(hasMusic);
  element('film').ariaPressed = String(mode === 'live');
  element('presence').ariaPressed = String(occupied);
}

/** One request at a time, so that a slow browser gets fewer pictures and nothing queues. */
async function follow(url: string, pause: number, show: (reply: never) => void): Promise<never> {
  for (;;) {
    let wait = pause;
    try {
      show((await (await fetch(url)).json()) as never);
    } catch {
      element('mode').textContent = 'The demo does not answer. Is npm start still running?';
      wait = RETRY_PAUSE;
    }
    await new Promise((resolve) => setTimeout(resolve, wait));
  }
}

for (const id of ['film', 'presence', 'music']) {
  element(id).addEventListener('click', () => {
    const wanted = element(id).ariaPressed === 'true' ? 'off' : 'on';
    void fetch(`/demo/${id}/${wanted}`, { method: 'POST' });
  });
}
void follow('/demo/displays', PICTURE_PAUSE, showDisplays);
void follow('/demo/room', ROOM_PAUSE, showRoom);
