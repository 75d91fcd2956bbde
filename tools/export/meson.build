export_lib = static_library(
  'export',
  files('assets.c', 'bundle.c', 'chain_text.c', 'fit.c', 'header.c', '../../firmware/panel/room.c'),
  dependencies: [sources_dep, response_dep, posix_dep],
)
export_dep = declare_dependency(link_with: export_lib, dependencies: [sources_dep, response_dep])
