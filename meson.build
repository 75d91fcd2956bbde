project(
  'twinstomp',
  'c',
  version: '0.1.0',
  license: 'ISC',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3', 'b_ndebug=if-release'],
)

fs = import('fs')
cc = meson.get_compiler('c')
root_include = include_directories('.')

# For every compiler, the cross compiler too.
strict_warnings = [
  '-Wcast-qual',
  '-Wconversion',
  '-Wdouble-promotion',
  '-Wformat=2',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wsign-conversion',
  '-Wstrict-prototypes',
  '-Wundef',
  '-Wvla',
]
add_project_arguments(strict_warnings, language: 'c')
add_project_arguments('-DTS_VERSION="@0@"'.format(meson.project_version()), language: 'c')

lv2_dep = dependency('lv2', version: '>=1.18')
m_dep = cc.find_library('m')
sndfile_dep = dependency('sndfile')
soxr_dep = dependency('soxr')

# The plugins need only the above. The command and the pedal each add more.
command_option = get_option('command')
glib_dep = dependency('gio-2.0', version: '>=2.68', required: command_option)
lilv_dep = dependency('lilv-0', version: '>=0.24.14', required: command_option)
xml_dep = dependency('libxml-2.0', include_type: 'system', required: command_option)
kissfft_dep = dependency('kissfft-float', required: command_option)
with_command = glib_dep.found() and lilv_dep.found() and xml_dep.found() and kissfft_dep.found()

pedal_option = get_option('pedal').require(with_command, error_message: 'it needs the command')
arm_gcc = find_program('arm-none-eabi-gcc', required: pedal_option)
unicorn_dep = dependency('unicorn', version: '>=2.0', required: pedal_option)
with_pedal = arm_gcc.found() and unicorn_dep.found()

tests_option = get_option('tests').require(with_command, error_message: 'they need the command')
cmocka_dep = dependency('cmocka', required: tests_option)

# Where the demo and the tests find real guitar, and the bundle as it was built.
location_args = [
  '-DTS_GUITAR_DIR="/usr/share/sonic-pi/samples"',
  '-DTS_LV2_DIR="@0@"'.format(meson.project_build_root() / 'lv2'),
]

subdir('common')
subdir('plugins')
if with_pedal
  subdir('firmware')
endif
subdir('tools/response')
subdir('plugins/files')
subdir('responses')
subdir('ttl')
subdir('tools')

if with_command
  subdir('chains')
  subdir('data')
endif

bundle = custom_target(
  'bundle',
  input: bundle_files,
  output: 'lv2',
  command: [files('plugins/assemble-bundle.sh'), '@OUTPUT@', '@INPUT@'],
  build_by_default: true,
)

if cmocka_dep.found()
  subdir('tests')
endif

summary({'command': with_command, 'pedal': with_pedal, 'tests': cmocka_dep.found()}, bool_yn: true)
