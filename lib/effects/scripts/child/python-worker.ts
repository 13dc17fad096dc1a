// Runs Python effects on Pyodide, one after another in one interpreter.
import path from 'node:path';
import type { PyodideInterface } from 'pyodide';
import { SIGNATURES, type FunctionName } from '../../hyperion/signatures';
import type { Failure } from '../protocol';
import { PYTHON_BRIDGE } from './python-bridge';
import { serve, type Session } from './session';

type Play = (source: string, args: string, host: object) => string;

const NOT_INSTALLED =
  'Python effects need the package "pyodide", which is not installed. ' +
  'Run "npm install pyodide" in Node-RED\'s user directory, then start the effect again.';

async function loadPython(): Promise<PyodideInterface> {
  let folder: string;
  try {
    folder = path.dirname(require.resolve('pyodide'));
  } catch {
    throw new Error(NOT_INSTALLED);
  }
  const { loadPyodide } = await import('pyodide');
  // Without a place of our choosing, Pyodide would fetch packages from the internet.
  return loadPyodide({ indexURL: folder, packageBaseUrl: folder + path.sep });
}

/** What the Python half of the bridge calls. */
function hostFor({ hyperion, mailbox }: Session, { ffi }: PyodideInterface): object {
  const toJavaScript = (value: unknown): unknown =>
    value instanceof ffi.PyProxy ? value.toJs() : value;
  return {
    ledCount: hyperion.ledCount,
    latchTime: hyperion.latchTime,
    functions: [...Object.keys(SIGNATURES), 'music'],
    invoke: (name: FunctionName | 'music', ...values: unknown[]) =>
      hyperion[name](...values.map(toJavaScript)),
    block(seconds: number): boolean {
      if (mailbox.stopped) return false;
      mailbox.block(seconds * 1000);
      return true;
    },
    processTime(): number {
      const { user, system } = process.cpuUsage();
      return (user + system) / 1e6;
    },
  };
}

// What is thrown here or in `play` ends the worker, and the supervisor reports it.
void loadPython().then((python) => {
  const play = python.runPython(PYTHON_BRIDGE) as Play;
  python.setStdin({ error: true });
  serve((session) => {
    const output = { batched: (line: string): void => session.print(line) };
    python.setStdout(output);
    python.setStderr(output);
    const answer = play(session.job.source, session.job.args, hostFor(session, python));
    session.finish((JSON.parse(answer) as Failure | null) ?? undefined);
  });
});
