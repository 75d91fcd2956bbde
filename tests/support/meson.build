support_deps = [test_dep, host_dep, measure_dep]
support_lib = static_library(
  'support',
  files('check.c', 'model.c', 'rig.c', 'signals.c'),
  c_args: [
    '-DTS_GUITAR_DIR="@0@"'.format(guitar_dir),
    '-DTS_LV2_DIR="@0@"'.format(bundle.full_path()),
  ],
  dependencies: [support_deps, sndfile_dep, soxr_dep],
)
test_dep = declare_dependency(link_with: support_lib, dependencies: support_deps)
