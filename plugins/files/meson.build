bundle_files += shared_module(
  'twinstomp-files',
  files('deck.c', 'messages.c', 'plugin.c', 'state.c', 'take.c'),
  c_args: '-D_POSIX_C_SOURCE=200809L',
  dependencies: [wrapper_dep, response_dep, dependency('threads')],
  kwargs: plugin_module,
)
