"""Prints when aubio, set up as LedFx sets it up, tells the beats and onsets of a rendering."""
import json
import sys

import aubio
import numpy

RATE, WINDOW, HOP = 30000, 4096, 500

file, file_rate = sys.argv[1], int(sys.argv[2])
mono = numpy.fromfile(file, "<i2").reshape(-1, 2).mean(axis=1) / 32768
length = len(mono) * RATE // file_rate
sound = (numpy.fft.irfft(numpy.fft.rfft(mono), length) * RATE / file_rate).astype("float32")

detectors = {
    "beats": aubio.tempo("default", WINDOW, HOP, RATE),
    "onsets": aubio.onset("hfc", WINDOW, HOP, RATE),
}
ends = range(HOP, length + 1, HOP)
print(json.dumps({
    name: [end / RATE for end in ends if detect(sound[end - HOP:end])[0]]
    for name, detect in detectors.items()
}))
