# A sketch is the templates in sketch/ and a copy of the core.
arduino_kit_dir = get_option('datadir') / 'twinstomp' / 'arduino'
foreach folder : [meson.current_source_dir() / 'sketch', meson.project_source_root() / 'common']
  install_subdir(folder, install_dir: arduino_kit_dir, exclude_files: ['meson.build', 'dsp/meson.build'])
  run_command('ln', '-sfn', folder, meson.current_build_dir() / fs.name(folder), check: true)
endforeach

arduino_lib = static_library(
  'arduino',
  'sketch.c',
  c_args: '-DTS_KIT_DIR="@0@"'.format(arduino_kit_dir),
  dependencies: sources_dep,
)
arduino_dep = declare_dependency(link_with: arduino_lib, dependencies: sources_dep)
