# POSIX.1-2008 with realpath(), for every part of the command.
posix_dep = declare_dependency(compile_args: '-D_XOPEN_SOURCE=700')

audio_deps = [core_dep, glib_dep, response_dep, sndfile_dep, soxr_dep, m_dep]
audio_lib = static_library(
  'audio',
  files('error.c', 'reader.c', 'staged_file.c', 'writer.c'),
  dependencies: [audio_deps, posix_dep],
)
audio_dep = declare_dependency(link_with: audio_lib, dependencies: audio_deps)
