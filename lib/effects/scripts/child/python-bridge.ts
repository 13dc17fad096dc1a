/**
 * The Python half of the bridge. Its value is `play(source, args_json, host)`, which runs a script
 * in a namespace of its own and answers with JSON: null, or a failure.
 */
export const PYTHON_BRIDGE = String.raw`
import builtins, gc, json, os, random, sys, time, traceback, types
from pyodide.ffi import JsException

FILE_NAME = "<effect>"


class Stopped(BaseException):
    """Not an Exception, so that it passes a script's own handlers."""


def pictures(frames):
    return [dict(frame, imageData=bytearray(frame["imageData"])) for frame in frames.to_py()]


CONVERT_RESULT = {"imageGetPixel": tuple, "imageMinSize": tuple, "getImage": pictures,
                  "music": lambda measures: measures.to_py()}


def bridged(name, invoke):
    convert = CONVERT_RESULT.get(name)

    def call(*args):
        try:
            result = invoke(name, *args)
        except JsException as error:
            raise getattr(builtins, error.name, RuntimeError)(error.message) from None
        return convert(result) if convert else result

    call.__name__ = call.__qualname__ = name
    return call


def install(args_json, host):
    hyperion = sys.modules["hyperion"] = types.ModuleType("hyperion")
    hyperion.args = json.loads(args_json)
    hyperion.ledCount = host.ledCount
    hyperion.latchTime = host.latchTime
    for name in host.functions:
        setattr(hyperion, name, bridged(name, host.invoke))

    block = host.block

    def sleep(seconds):
        if not seconds >= 0:
            raise ValueError("sleep length must be non-negative")
        # A stop wakes the script, so that it sees abort(). One that does not ask is ended here.
        if not block(float(seconds)):
            raise Stopped

    # Pyodide's own sleep spins, and its process time goes on while the script sleeps.
    time.sleep = sleep
    time.process_time = host.processTime
    random.seed()


def failure_of(error):
    lines = [line for frame, line in traceback.walk_tb(error.__traceback__)
             if frame.f_code.co_filename == FILE_NAME]
    detail = str(error)
    if isinstance(error, SyntaxError) and error.filename == FILE_NAME:
        lines, detail = [error.lineno], error.msg
    failure = {"text": type(error).__name__ + (": " + detail if detail else "")}
    return dict(failure, line=lines[-1]) if lines else failure


def play(source, args_json, host):
    install(args_json, host)
    namespace = {"__name__": "__main__"}
    failure = None
    try:
        exec(compile(source, FILE_NAME, "exec"), namespace)
    except SystemExit as error:
        failure = failure_of(error) if error.code else None
    except BaseException as error:
        failure = failure_of(error)
    # An unfinished line must not turn up in the next script's output.
    sys.stdout.flush()
    os.fsync(1)
    namespace.clear()
    gc.collect()
    return json.dumps(failure)


play
`;
