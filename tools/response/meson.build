# A plugin links this, so it does without GLib.
response_deps = [core_dep, sndfile_dep, soxr_dep, m_dep]
response_lib = static_library(
  'response',
  files('cut_short.c', 'read.c', 'recording.c', 'resample.c', 'response.c'),
  c_args: '-D_POSIX_C_SOURCE=200809L',
  dependencies: response_deps,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
response_dep = declare_dependency(link_with: response_lib, dependencies: response_deps)
