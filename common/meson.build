effect_names = []
effect_sources = []
foreach line : fs.read('effects/registry.def').split('\n')
  if line.startswith('TS_')
    name = line.split('(')[1].split(')')[0]
    effect_names += name
    effect_sources += files('effects' / name + '.c')
  endif
endforeach

subdir('dsp')

core_sources = dsp_sources + effect_sources + files(
  'effects/registry.c',
  'engine/arena.c',
  'engine/chain.c',
  'engine/control.c',
  'engine/dials.c',
  'engine/effect.c',
  'engine/glide.c',
  'engine/instance.c',
  'engine/mixer.c',
  'engine/preset.c',
  'engine/sync.c',
  'pedal/assignment.c',
  'pedal/bank.c',
  'pedal/proof.c',
  'pedal/tempo.c',
)

# The pedal runs these from flash, since only its main loop calls them.
planning_sources = files('pedal/cycles.c', 'pedal/room.c', 'pedal/travel.c')
switching_sources = files(
  'pedal/beat.c',
  'pedal/console.c',
  'pedal/crc.c',
  'pedal/editor.c',
  'pedal/footswitches.c',
  'pedal/midi.c',
  'pedal/midi_clock.c',
  'pedal/model_check.c',
  'pedal/packed.c',
  'pedal/packer.c',
  'pedal/remote.c',
  'pedal/result.c',
  'pedal/stage.c',
  'pedal/switcher.c',
  'pedal/sysex.c',
)

is_clang = cc.get_id() == 'clang'
is_checking = get_option('b_sanitize') != 'none' or get_option('optimization') in ['0', 'g']

# These follow a packager's own flags. With -O2, or optimised at link time, the signal loops are
# not vectorised and take twice as long.
signal_args = is_checking ? [] : ['-O3', '-fno-lto']
if is_clang and not is_checking
  # Each of these passes rewrites the loops into a form that Clang then cannot vectorise well.
  foreach option : ['-indvars-widen-indvars=false', '-enable-load-in-loop-pre=false', '-unroll-full-max-count=8']
    if cc.has_multi_arguments('-mllvm', option)
      signal_args += ['-mllvm', option]
    endif
  endforeach
  signal_args += '-Wno-pass-failed'
endif

# Choosing AVX2 at load time takes function clones and glibc's loader. A sanitised build goes
# without, and so tests the portable code.
dispatches = (
  host_machine.cpu_family() == 'x86_64'
  and cc.version().version_compare(is_clang ? '>=14' : '>=12')
  and cc.has_function_attribute('ifunc')
  and get_option('b_sanitize') == 'none'
)
dispatch_args = dispatches ? ['-DTS_DISPATCH_AVX2'] : []
signal_args += dispatch_args

# What plays sound is compiled a second time, for AVX2, and each instance picks a build.
avx2_build = []
if dispatches
  # GCC would move single numbers through vector registers, which lengthens every recursion.
  avx2_args = ['-mavx2', '-mbmi2', '-mlzcnt', '-fno-lto'] + (is_clang ? [] : ['-mno-stv', '-fno-tree-slp-vectorize'])
  avx2_lib = static_library(
    'core-avx2',
    core_sources + neural_sources,
    c_args: signal_args + avx2_args,
    include_directories: root_include,
    kwargs: plugin_part,
  )
  avx2_build = custom_target(
    input: avx2_lib,
    output: 'core-avx2.o',
    command: [
      [files('../scripts/join-avx2-build.sh'), '@OUTPUT@', find_program('objcopy'), '@INPUT@'],
      cc.cmd_array(),
    ],
  )
endif

core_lib = static_library(
  'core',
  core_sources + neural_sources + planning_sources + switching_sources,
  avx2_build,
  c_args: signal_args + (dispatches ? ['-DTS_HAS_AVX2_BUILD'] : []),
  include_directories: root_include,
  kwargs: plugin_part,
)
core_dep = declare_dependency(link_with: core_lib, include_directories: root_include)

# The image's bank and an Arduino sketch are compiled against the core's source.
if with_command
  data_folders += {'common': meson.current_source_dir()}
endif
