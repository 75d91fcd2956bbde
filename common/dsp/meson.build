dsp_sources = files(
  'allpass.c',
  'biquad.c',
  'block.c',
  'fade.c',
  'lfo.c',
  'line.c',
  'lofi.c',
  'maths.c',
  'one_pole.c',
  'oversampler.c',
  'shaper.c',
  'value.c',
)
