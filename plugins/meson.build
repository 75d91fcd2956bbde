lv2_dir = get_option('lv2dir') != '' ? get_option('lv2dir') : 'lib' / 'lv2'
bundle_dir = lv2_dir / 'twinstomp.lv2'

wrapper_lib = static_library(
  'wrapper',
  files('engine.c', 'ports.c', 'wiring.c'),
  # Without traps to keep, GCC can vectorise the clamp from float.
  c_args: dispatch_args + ['-fno-trapping-math'],
  dependencies: core_dep,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
wrapper_dep = declare_dependency(link_with: wrapper_lib, dependencies: [core_dep, lv2_dep])

plugin_module = {
  'name_prefix': '',
  'gnu_symbol_visibility': 'hidden',
  'link_args': '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  'link_depends': files('exports.map'),
  'install': true,
  'install_dir': bundle_dir,
}
bundle_files = [shared_module('twinstomp', 'plugin.c', dependencies: wrapper_dep, kwargs: plugin_module)]
