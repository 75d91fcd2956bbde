image_lib = static_library(
  'image',
  'image.c',
  c_args: [
    '-DTS_CPU_ARGS="@0@"'.format('", "'.join(pedal_cpu_args)),
    '-DTS_KIT_DIR="@0@"'.format(pedal_kit_dir),
  ],
  include_directories: root_include,
  dependencies: sources_dep,
)
image_dep = declare_dependency(
  link_with: image_lib,
  sources: pedal_kit_stamp,
  include_directories: root_include,
  dependencies: sources_dep,
)
